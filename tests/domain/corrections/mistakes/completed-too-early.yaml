title: A completion that came too early is voided, and the call can then be made
# E9(b): all 22m is gone, so each survivor is called for its whole contribution.
commands:
  - {type: admit_member, at: 2025-06-02, member: ALDER, services: [equities]}
  - {type: admit_member, member: BIRCH, services: [equities]}
  - {type: admit_member, member: DAMSON, services: [equities]}
  - {type: set_contribution, service: equities, member: ALDER, amount: 10000000, paid: true}
  - {type: set_contribution, service: equities, member: BIRCH, amount: 10000000, paid: true}
  - {type: set_contribution, service: equities, member: DAMSON, amount: 2000000, paid: true}
  - {type: issue_default_notice, at: 2025-06-10, default: D1, member: DAMSON, ground: 5(f)}
  - {type: record_loss, default: D1, service: equities, amount: 40000000}
  - {id: completion, type: complete_default_management, default: D1, fund: equities}
  - {type: certify_default_loss, default: D1}
  - {type: issue_rule19_certificate, default: D1}
  - {type: attribute_losses, default: D1}
  - {type: correct, reason: The default is still being managed, void: [completion]}
  - {type: call_unfunded, default: D1, service: equities}
expect:
  services: {equities: {members: {ALDER: {funded: 0, due: 10000000}, BIRCH: {funded: 0, due: 10000000}}}}
