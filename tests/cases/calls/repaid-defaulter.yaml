title: A Defaulter's contribution stops reducing the fund once it is repaid
# F7(a). DAMSON's 20m is repaid on 12 June, so D2 leaves only BIRCH's 10m, or 10%.
# The expected 25% then sets the call: 25% x 70m = 17.5m.
commands:
  - {type: admit_member, at: 2025-06-02, member: ALDER, services: [forexclear]}
  - {type: admit_member, member: BIRCH, services: [forexclear]}
  - {type: admit_member, member: DAMSON, services: [forexclear]}
  - {type: set_contribution, service: forexclear, member: ALDER, amount: 70000000, paid: true}
  - {type: set_contribution, service: forexclear, member: BIRCH, amount: 10000000, paid: true}
  - {type: set_contribution, service: forexclear, member: DAMSON, amount: 20000000, paid: true}
  - {type: issue_default_notice, at: 2025-06-10, default: D1, member: DAMSON, ground: 5(f)}
  - {type: complete_default_management, at: 2025-06-12, default: D1, fund: forexclear}
  - {type: certify_net_sums, default: D1}
  - {type: return_surplus, default: D1}
  - {type: issue_default_notice, at: 2025-06-20, default: D2, member: BIRCH, ground: 5(f)}
  - {type: call_unfunded, default: D2, service: forexclear, expected_reduction: 0.25}
expect:
  services: {forexclear: {members: {ALDER: {due: 17500000}}}}
