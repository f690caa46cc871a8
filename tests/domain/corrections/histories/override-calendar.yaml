commands:
  - {type: admit_member, at: 2025-06-02, member: A, services: [swapclear]}
  - {type: set_contribution, service: swapclear, member: A, amount: 50, paid: true}
  - {type: admit_member, member: X, services: [swapclear]}
  - {type: set_contribution, service: swapclear, member: X, amount: 50, paid: true}
  - {type: issue_default_notice, default: D1, member: X, ground: 5(a)}
  - {type: override_calendar, holidays: [2025-06-11], business_days: [2025-08-25]}
  - {type: call_unfunded, at: 2025-06-10, default: D1, service: swapclear}
  - {type: override_calendar, business_days: [2025-06-11]}
  - {type: call_unfunded, at: 2025-08-22, default: D1, service: swapclear, expected_reduction: 1}
