title: A call that a member defaults on is set off in its net sum
# Rules 8(a)(i), 15(a), E9(e). D1 needs 42m - 2m - 20m = 20m unfunded, or 10m from each.
# BIRCH's call fell due before its own default, so its house sum is 30m - 10m.
commands:
  - {type: admit_member, at: 2025-06-02, member: ALDER, services: [equities]}
  - {type: admit_member, member: BIRCH, services: [equities]}
  - {type: admit_member, member: DAMSON, services: [equities]}
  - {type: set_contribution, service: equities, member: ALDER, amount: 10000000, paid: true}
  - {type: set_contribution, service: equities, member: BIRCH, amount: 10000000, paid: true}
  - {type: set_contribution, service: equities, member: DAMSON, amount: 2000000, paid: true}
  - {type: issue_default_notice, at: 2025-06-10, default: D1, member: DAMSON, ground: 5(f)}
  - {type: record_loss, default: D1, service: equities, amount: 42000000}
  - {type: certify_default_loss, default: D1}
  - {type: issue_rule19_certificate, default: D1}
  - {type: attribute_losses, default: D1}
  - {type: call_unfunded, default: D1, service: equities}
  - {type: record_payment, at: 2025-06-11, service: equities, member: ALDER, amount: 10000000}
  - {type: issue_default_notice, at: 2025-06-12, default: D2, member: BIRCH, ground: 5(f)}
  - {type: record_margin_cover, default: D2, service: equities, amount: 30000000}
  - {type: certify_default_loss, default: D2}
  - {type: certify_net_sums, default: D2}
  - {type: attribute_losses, default: D1, first_defaulters: [BIRCH]}
expect:
  defaults:
    D1: {funds: {equities: {uncovered: 0, borne: {ALDER: 20000000, BIRCH: 20000000}}}}
    D2: {funds: {equities: {surplus: 20000000}}}
