title: A determination on the morning of the default does not set the unfunded call
# F8(b), (c): the base is that of 2 June. 50% of it is 5m for ALDER and 15m for BIRCH.
commands:
  - {type: admit_member, at: 2025-06-02, member: ALDER, services: [forexclear]}
  - {type: admit_member, member: BIRCH, services: [forexclear]}
  - {type: admit_member, member: DAMSON, services: [forexclear]}
  - {type: set_contribution, service: forexclear, member: ALDER, amount: 10000000, paid: true}
  - {type: set_contribution, service: forexclear, member: BIRCH, amount: 30000000, paid: true}
  - {type: set_contribution, service: forexclear, member: DAMSON, amount: 40000000, paid: true}
  - {type: set_contribution, at: "2025-07-01T08:00:00", service: forexclear, member: ALDER, amount: 30000000, paid: true}
  - {type: set_contribution, service: forexclear, member: BIRCH, amount: 10000000, paid: true}
  - {type: issue_default_notice, at: "2025-07-01T15:00:00", default: D1, member: DAMSON, ground: 5(f)}
  - {type: call_unfunded, default: D1, service: forexclear}
  - {type: settle_calls, at: 2025-07-02, service: forexclear}
expect:
  services: {forexclear: {members: {ALDER: {unfunded: 5000000}, BIRCH: {unfunded: 15000000}}}}
