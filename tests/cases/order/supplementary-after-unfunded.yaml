title: Supplementary Contributions do not take the place of Unfunded Contributions
# Model-worked from Rule 15(e) and E8, in millions. 170 - DAMSON's 20 = funded 100 and unfunded 50.
commands:
  - {type: adopt_rulebook, edition: 2025-01, at: 2025-06-02}
  - {type: admit_member, member: ALDER, services: [equities]}
  - {type: admit_member, member: BIRCH, services: [equities]}
  - {type: admit_member, member: DAMSON, services: [equities]}
  - {type: set_contribution, service: equities, member: ALDER, amount: 60000000, paid: true}
  - {type: set_contribution, service: equities, member: BIRCH, amount: 40000000, paid: true}
  - {type: set_contribution, service: equities, member: DAMSON, amount: 20000000, paid: true}
  - {type: issue_default_notice, default: D1, member: DAMSON, ground: 5(a), at: 2025-06-10}
  - {type: record_loss, default: D1, service: equities, amount: 170000000}
  - {type: certify_default_loss, default: D1}
  - {type: issue_rule19_certificate, default: D1}
  - {type: attribute_losses, default: D1}
  - {type: call_unfunded, default: D1, service: equities}
  - {type: settle_calls, service: equities, at: 2025-06-11}
  - {type: attribute_losses, default: D1}
  - {type: complete_default_management, default: D1, fund: equities}
  - {type: call_supplementary, default: D1, fund: equities, floor: 100000000}
  - {type: settle_calls, service: equities, at: 2025-06-16}
  - {type: attribute_losses, default: D1}
expect:
  defaults: {D1: {funds: {equities: {applied: {funded: 100000000, unfunded: 50000000}}}}}
