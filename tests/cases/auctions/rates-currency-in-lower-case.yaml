title: A currency is the same in either case, and a member's risk may be given again
# Rates Annex 1.6, 2.7(b)(i). CEDAR has GBP swaps and does not bid, so it bears 70m - 10m = 60m.
commands:
  - {type: admit_member, at: 2025-06-02, member: ALDER, services: [swapclear]}
  - {type: admit_member, member: BIRCH, services: [swapclear]}
  - {type: admit_member, member: CEDAR, services: [swapclear]}
  - {type: admit_member, member: DAMSON, services: [swapclear]}
  - {type: set_contribution, service: swapclear, member: ALDER, amount: 100000000, paid: true}
  - {type: set_contribution, service: swapclear, member: BIRCH, amount: 100000000, paid: true}
  - {type: set_contribution, service: swapclear, member: CEDAR, amount: 100000000, paid: true}
  - {type: set_contribution, service: swapclear, member: DAMSON, amount: 10000000, paid: true}
  - {type: issue_default_notice, at: 2025-06-10, default: D1, member: DAMSON, ground: 5(f)}
  - {type: record_member_risks, default: D1, service: swapclear, risks: {ALDER: [{currency: GBP, product: irs, amount: 1000000}], BIRCH: [{currency: GBP, product: irs, amount: 1000000}], CEDAR: [{currency: gbp, product: irs, amount: 1000000}]}}
  - {type: form_portfolio, default: D1, service: swapclear, portfolio: P, currency: GBP, product: irs}
  - {type: open_auction, default: D1, service: swapclear, auction: P}
  - {type: record_member_risks, default: D1, service: swapclear, risks: {CEDAR: [{currency: GBP, product: irs, amount: 1000000}]}}
  - {type: submit_bid, default: D1, auction: P, member: ALDER, price: -70000000}
  - {type: submit_bid, default: D1, auction: P, member: BIRCH, price: -80000000}
  - {type: close_auction, default: D1, auction: P, winner: ALDER, loss: 70000000}
  - {type: certify_default_loss, default: D1}
  - {type: issue_rule19_certificate, default: D1}
  - {type: attribute_losses, default: D1}
expect:
  defaults: {D1: {funds: {rates: {borne: {BIRCH: 0, CEDAR: 60000000}}}}}
