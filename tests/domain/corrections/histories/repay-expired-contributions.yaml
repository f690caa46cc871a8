commands:
  - {type: admit_member, at: 1975-06-02, member: A, services: [equities]}
  - {type: set_contribution, service: equities, member: A, amount: 10000000, paid: true}
  - {type: admit_member, member: B, services: [equities]}
  - {type: set_contribution, service: equities, member: B, amount: 10000000, paid: true}
  - {type: set_contribution, at: 1990-01-02, service: equities, member: A, amount: 7000000, paid: true}
  - {type: set_contribution, at: 2000-01-04, service: equities, member: A, amount: 12000000, paid: true}
  - {type: repay_expired_contributions, at: 2025-06-02, service: equities}
