commands:
  - {type: admit_member, at: 2025-06-02, member: A, services: [swapclear]}
  - {type: set_contribution, service: swapclear, member: A, amount: 100, paid: true}
  - {type: set_contribution, service: swapclear, member: A, amount: 160}
  - {type: record_payment, service: swapclear, member: A, amount: 25}
