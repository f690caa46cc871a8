title: settle_calls leaves a repayment that Rule 24(a) has postponed
# ALDER's 4m is put off to 1 August, so on 11 June the fund still holds its 10m.
commands:
  - {type: admit_member, at: 2025-06-02, member: ALDER, services: [equities]}
  - {type: admit_member, member: BIRCH, services: [equities]}
  - {type: admit_member, member: DAMSON, services: [equities]}
  - {type: set_contribution, service: equities, member: ALDER, amount: 10000000, paid: true}
  - {type: set_contribution, service: equities, member: BIRCH, amount: 10000000, paid: true}
  - {type: set_contribution, service: equities, member: DAMSON, amount: 2000000, paid: true}
  - {type: set_contribution, at: 2025-06-09, service: equities, member: ALDER, amount: 6000000, due_on: 2025-06-13}
  - {type: issue_default_notice, at: 2025-06-10, default: D1, member: DAMSON, ground: 5(f)}
  - {type: postpone_adjustment, default: D1, fund: equities, until: 2025-08-01}
  - {type: call_unfunded, default: D1, service: equities, expected_reduction: 0.5}
  - {type: settle_calls, at: 2025-06-11, service: equities}
expect:
  services: {equities: {members: {ALDER: {funded: 10000000, due: -4000000}}}}
