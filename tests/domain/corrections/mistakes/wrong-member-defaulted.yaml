title: A member that was declared in default by mistake is a member again
# Rule 21(b): the 4m after the Defaulter is shared equally.
commands:
  - {type: admit_member, at: 2025-06-02, member: ALDER, services: [equities]}
  - {type: admit_member, member: BIRCH, services: [equities]}
  - {type: admit_member, member: DAMSON, services: [equities]}
  - {type: set_contribution, service: equities, member: ALDER, amount: 10000000, paid: true}
  - {type: set_contribution, service: equities, member: BIRCH, amount: 10000000, paid: true}
  - {type: set_contribution, service: equities, member: DAMSON, amount: 2000000, paid: true}
  - {id: notice, type: issue_default_notice, at: 2025-06-10, default: D0, member: BIRCH, ground: 5(f)}
  - {id: completion, type: complete_default_management, default: D0, fund: equities}
  - {type: issue_default_notice, at: 2025-07-02, default: D1, member: DAMSON, ground: 5(f)}
  - {type: record_loss, default: D1, service: equities, amount: 6000000}
  - {type: certify_default_loss, default: D1}
  - {type: issue_rule19_certificate, default: D1}
  - {type: attribute_losses, default: D1}
  - {type: correct, reason: BIRCH never defaulted, void: [notice, completion]}
expect:
  defaults: {D1: {funds: {equities: {borne: {ALDER: 2000000, BIRCH: 2000000}}}}}
