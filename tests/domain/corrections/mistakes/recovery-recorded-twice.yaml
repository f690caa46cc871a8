title: A recovery that was keyed twice is voided
# E11: 4m was recovered, and is shared equally.
commands:
  - {type: admit_member, at: 2025-06-02, member: ALDER, services: [equities]}
  - {type: admit_member, member: BIRCH, services: [equities]}
  - {type: admit_member, member: DAMSON, services: [equities]}
  - {type: set_contribution, service: equities, member: ALDER, amount: 10000000, paid: true}
  - {type: set_contribution, service: equities, member: BIRCH, amount: 10000000, paid: true}
  - {type: set_contribution, service: equities, member: DAMSON, amount: 2000000, paid: true}
  - {type: issue_default_notice, at: 2025-06-10, default: D1, member: DAMSON, ground: 5(f)}
  - {type: record_loss, default: D1, service: equities, amount: 12000000}
  - {type: certify_default_loss, default: D1}
  - {type: issue_rule19_certificate, default: D1}
  - {type: attribute_losses, default: D1}
  - {type: record_recovery, at: 2025-09-01, default: D1, fund: equities, amount: 4000000}
  - {id: again, type: record_recovery, at: 2025-09-02, default: D1, fund: equities, amount: 4000000}
  - {type: correct, reason: It was keyed twice, void: [again]}
expect:
  defaults: {D1: {funds: {equities: {recovered: {ALDER: 2000000, BIRCH: 2000000}}}}}
