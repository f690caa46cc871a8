title: Cover that was keyed to a misspelt account is moved to the house account
# Rule 15(a), (b): 8m of cover and the 2m contribution meet the whole 10m.
commands:
  - {type: admit_member, at: 2025-06-02, member: ALDER, services: [equities]}
  - {type: admit_member, member: BIRCH, services: [equities]}
  - {type: admit_member, member: DAMSON, services: [equities]}
  - {type: set_contribution, service: equities, member: ALDER, amount: 10000000, paid: true}
  - {type: set_contribution, service: equities, member: BIRCH, amount: 10000000, paid: true}
  - {type: set_contribution, service: equities, member: DAMSON, amount: 2000000, paid: true}
  - {type: issue_default_notice, at: 2025-06-10, default: D1, member: DAMSON, ground: 5(f)}
  - {id: cover, type: record_margin_cover, default: D1, service: equities, amount: 8000000, account: House}
  - {type: record_loss, default: D1, service: equities, amount: 10000000}
  - {type: certify_default_loss, default: D1}
  - {type: issue_rule19_certificate, default: D1}
  - {type: attribute_losses, default: D1}
  - type: correct
    reason: House was keyed for house
    replace:
      cover: {type: record_margin_cover, default: D1, service: equities, amount: 8000000}
expect:
  defaults: {D1: {funds: {equities: {applied: {margin_cover: 8000000, defaulter_contribution: 2000000, funded: 0}}}}}
  services: {equities: {members: {ALDER: {funded: 10000000, due: 0}}}}
