title: A loss that is revised down and back leaves a later Defaulter its share
# Model-worked from the end of Rule 15, in millions. ELM had borne 20 of 70 - 20 = 50 before its own notice.
commands:
  - {type: adopt_rulebook, edition: 2025-01, at: 2025-06-02}
  - {type: admit_member, member: ALDER, services: [equities]}
  - {type: admit_member, member: DAMSON, services: [equities]}
  - {type: admit_member, member: ELM, services: [equities]}
  - {type: set_contribution, service: equities, member: ALDER, amount: 60000000, paid: true}
  - {type: set_contribution, service: equities, member: ELM, amount: 40000000, paid: true}
  - {type: set_contribution, service: equities, member: DAMSON, amount: 20000000, paid: true}
  - {type: issue_default_notice, default: D1, member: DAMSON, ground: 5(a), at: 2025-06-10}
  - {type: record_loss, default: D1, service: equities, amount: 70000000}
  - {type: certify_default_loss, default: D1}
  - {type: issue_rule19_certificate, default: D1}
  - {type: attribute_losses, default: D1}
  - {type: complete_default_management, default: D1, fund: equities}
  - {type: issue_default_notice, default: D2, member: ELM, ground: 5(a), at: 2025-06-12}
  - {type: revise_loss, default: D1, loss: 1, amount: 25000000}
  - {type: revise_loss, default: D1, loss: 1, amount: 70000000}
  - {type: certify_default_loss, default: D1}
  - {type: issue_rule19_certificate, default: D1}
  - {type: attribute_losses, default: D1}
expect:
  defaults: {D1: {funds: {equities: {borne: {ALDER: 30000000, ELM: 20000000}}}}}
