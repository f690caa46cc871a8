title: A member that defaults in its turn keeps its share of the unfunded loss
# Model-worked from Rule 21(b), in millions. 170 - DAMSON's 20 - late cover 25 = 125, shared 60 to 40.
commands:
  - {type: adopt_rulebook, edition: 2025-01, at: 2025-06-02}
  - {type: admit_member, member: ALDER, services: [equities]}
  - {type: admit_member, member: DAMSON, services: [equities]}
  - {type: admit_member, member: ELM, services: [equities]}
  - {type: set_contribution, service: equities, member: ALDER, amount: 60000000, paid: true}
  - {type: set_contribution, service: equities, member: ELM, amount: 40000000, paid: true}
  - {type: set_contribution, service: equities, member: DAMSON, amount: 20000000, paid: true}
  - {type: issue_default_notice, default: D1, member: DAMSON, ground: 5(a), at: 2025-06-10}
  - {type: record_loss, default: D1, service: equities, amount: 170000000}
  - {type: certify_default_loss, default: D1}
  - {type: issue_rule19_certificate, default: D1}
  - {type: attribute_losses, default: D1}
  - {type: call_unfunded, default: D1, service: equities}
  - {type: settle_calls, service: equities, at: 2025-06-11}
  - {type: attribute_losses, default: D1}
  - {type: issue_default_notice, default: D2, member: ELM, ground: 5(a), at: 2025-06-12}
  - {type: record_margin_cover, default: D1, service: equities, amount: 25000000}
  - {type: certify_default_loss, default: D1}
  - {type: issue_rule19_certificate, default: D1}
  - {type: attribute_losses, default: D1}
expect:
  defaults: {D1: {funds: {equities: {borne: {ALDER: 75000000, ELM: 50000000}}}}}
