title: RepoClear measures the fall on its Fund Amount, and does not call a joiner
# R5, R9(b). A joiner leaves the Fund Amount at 500m. The fall is 100m + 200m, or 60%.
# ALDER is called for 60% x 400m = 240m, and ELM for nothing.
commands:
  - {type: admit_member, at: 2025-06-02, member: ALDER, services: [repoclear]}
  - {type: admit_member, member: DAMSON, services: [repoclear]}
  - {type: set_contribution, service: repoclear, member: ALDER, amount: 400000000, paid: true}
  - {type: set_contribution, service: repoclear, member: DAMSON, amount: 100000000, paid: true}
  - {type: admit_member, at: 2025-06-05, member: ELM, services: [repoclear]}
  - {type: call_first_contribution, service: repoclear, member: ELM, supplementary_sum: 98000000}
  - {type: settle_calls, service: repoclear}
  - {type: issue_default_notice, at: 2025-06-10, default: D1, member: DAMSON, ground: 5(f)}
  - {type: record_loss, default: D1, service: repoclear, amount: 300000000}
  - {type: certify_default_loss, default: D1}
  - {type: issue_rule19_certificate, default: D1}
  - {type: attribute_losses, default: D1}
  - {type: call_unfunded, default: D1, service: repoclear}
expect:
  funds: {repoclear: {amount: 500000000}}
  services: {repoclear: {members: {ALDER: {due: 240000000}, ELM: {due: 0}}}}
