title: A First Defaulter shares by its leftover when the loss falls
# Model-worked from Rules 21(b) and 22, in millions. 47 - ELM's 25 = 22, shared 60 to 40 to DAMSON's leftover 10.
commands:
  - {type: adopt_rulebook, edition: 2025-01, at: 2025-06-02}
  - {type: admit_member, member: ALDER, services: [equities]}
  - {type: admit_member, member: BIRCH, services: [equities]}
  - {type: admit_member, member: DAMSON, services: [equities]}
  - {type: admit_member, member: ELM, services: [equities]}
  - {type: set_contribution, service: equities, member: ALDER, amount: 60000000, paid: true}
  - {type: set_contribution, service: equities, member: BIRCH, amount: 40000000, paid: true}
  - {type: set_contribution, service: equities, member: DAMSON, amount: 20000000, paid: true}
  - {type: set_contribution, service: equities, member: ELM, amount: 25000000, paid: true}
  - {type: issue_default_notice, default: D1, member: DAMSON, ground: 5(a), at: 2025-06-10}
  - {type: issue_default_notice, default: D2, member: ELM, ground: 5(a), at: 2025-06-11}
  - {type: record_loss, default: D1, service: equities, amount: 10000000}
  - {type: certify_default_loss, default: D1}
  - {type: issue_rule19_certificate, default: D1}
  - {type: attribute_losses, default: D1}
  - {type: record_loss, default: D2, service: equities, amount: 80000000}
  - {type: certify_default_loss, default: D2}
  - {type: issue_rule19_certificate, default: D2}
  - {type: attribute_losses, default: D2, first_defaulters: [DAMSON]}
  - {type: revise_loss, default: D2, loss: 1, amount: 47000000}
expect:
  defaults: {D2: {funds: {equities: {borne: {ALDER: 12000000, BIRCH: 8000000, DAMSON: 2000000}}}}}
