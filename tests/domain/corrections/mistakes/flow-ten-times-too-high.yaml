title: A flow that was keyed ten times too high is replaced
# F9: the resources are 20m + 100m + 100m, so 260m of gains are cut by 40m.
commands:
  - {type: admit_member, at: 2025-06-02, member: ALDER, services: [forexclear]}
  - {type: admit_member, member: BIRCH, services: [forexclear]}
  - {type: admit_member, member: CEDAR, services: [forexclear]}
  - {type: admit_member, member: DAMSON, services: [forexclear]}
  - {type: set_contribution, service: forexclear, member: ALDER, amount: 50000000, paid: true}
  - {type: set_contribution, service: forexclear, member: BIRCH, amount: 30000000, paid: true}
  - {type: set_contribution, service: forexclear, member: CEDAR, amount: 20000000, paid: true}
  - {type: set_contribution, service: forexclear, member: DAMSON, amount: 20000000, paid: true}
  - {type: issue_default_notice, at: 2025-06-10, default: D1, member: DAMSON, ground: 5(f)}
  - {type: record_loss, default: D1, service: forexclear, amount: 260000000}
  - {type: certify_default_loss, default: D1}
  - {type: issue_rule19_certificate, default: D1}
  - {type: attribute_losses, default: D1}
  - {type: call_unfunded, default: D1, service: forexclear}
  - {type: settle_calls, at: 2025-06-11, service: forexclear}
  - {type: attribute_losses, default: D1}
  - {type: start_loss_distribution, default: D1, fund: forexclear}
  - {id: flows, type: record_cash_flows, default: D1, fund: forexclear, day: 2025-06-11, flows: [{member: ALDER, amount: 2600000000}]}
  - type: correct
    reason: 2,600m was keyed for 260m
    replace:
      flows: {type: record_cash_flows, default: D1, fund: forexclear, day: 2025-06-11, flows: [{member: ALDER, amount: 260000000}]}
expect:
  defaults: {D1: {funds: {forexclear: {haircuts: {ALDER: 40000000}}}}}
