title: A Defaulter owes back a surplus that a correction shows was too large
# Model-worked from Rule 9, in millions. It was paid cover 50 - loss 30 + its contribution 20 = 40.
# The cover was 40, so 30 was its due. The cash has moved, and it owes 10.
commands:
  - {type: admit_member, at: 2025-06-02, member: ALDER, services: [equities]}
  - {type: admit_member, member: DAMSON, services: [equities]}
  - {type: set_contribution, service: equities, member: ALDER, amount: 60000000, paid: true}
  - {type: set_contribution, service: equities, member: DAMSON, amount: 20000000, paid: true}
  - {type: issue_default_notice, at: 2025-06-10, default: D1, member: DAMSON, ground: 5(a)}
  - {id: cover, type: record_margin_cover, default: D1, service: equities, amount: 50000000}
  - {type: record_loss, default: D1, service: equities, amount: 30000000}
  - {type: certify_default_loss, default: D1}
  - {type: complete_default_management, default: D1, fund: equities}
  - {type: return_surplus, default: D1}
  - type: correct
    reason: The cover was keyed wrongly
    replace:
      cover: {type: record_margin_cover, default: D1, service: equities, amount: 40000000}
expect:
  services: {equities: {members: {DAMSON: {funded: 0, due: 10000000}}}}
