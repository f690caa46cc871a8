commands:
  - {type: admit_member, at: 2025-06-02, member: A, services: [equities]}
  - {type: set_contribution, service: equities, member: A, amount: 300000000, paid: true}
  - {type: admit_member, member: D, services: [equities]}
  - {type: set_contribution, service: equities, member: D, amount: 200000000, paid: true}
  - {type: issue_default_notice, default: D1, member: D, ground: 5(a)}
  - {type: complete_default_management, default: D1, fund: equities}
  - {type: admit_member, member: N, services: [equities]}
  - {type: set_contribution, service: equities, member: N, amount: 100000000, paid: true}
  - {type: call_supplementary, default: D1, fund: equities, floor: 500000000}
