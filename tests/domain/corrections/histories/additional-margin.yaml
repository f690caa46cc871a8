commands:
  - {type: admit_member, at: 2025-06-02, member: A, services: [forexclear]}
  - {type: admit_member, member: B, services: [forexclear]}
  - {type: admit_member, member: C, services: [forexclear]}
  - {type: admit_member, member: D, services: [forexclear]}
  - {type: record_stress_losses, service: forexclear, file: ../../../cases/sizing/quiet-days.csv}
  - type: record_stress_losses
    service: forexclear
    rows:
      - {day: 2025-05-30, scenario: S1, member: A, loss: 100000000}
      - {day: 2025-05-30, scenario: S1, member: B, loss: 60000000}
  - {type: determine_contributions, fund: forexclear, dfam: {A: 20000000}}
  - {type: record_dfam_payment, fund: forexclear, member: A, amount: 15000000}
  - {type: determine_contributions, fund: forexclear, dfam: {A: 10000000}}
  - {type: record_dfam_payment, fund: forexclear, member: A, amount: 10000000}
  - {type: repay_dfam, at: 2025-06-16, fund: forexclear}
  - {type: issue_default_notice, default: D1, member: A, ground: 5(a)}
  - {type: realise_dfam, default: D1, fund: forexclear}
