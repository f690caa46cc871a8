title: Returning unused Unfunded Contributions does not shrink an Auction Incentive Pool
# Model-worked from Rates Annex 2.7, in millions. 390 - cover 10 - DAMSON's 10 - funded 300 = 70.
# The Non-Bidder CEDAR bears half of the 100 that it was called for, and the Short Bidder BIRCH the other 20.
commands:
  - {type: adopt_rulebook, edition: 2025-01, at: 2025-06-02}
  - {type: admit_member, member: ALDER, services: [swapclear]}
  - {type: admit_member, member: BIRCH, services: [swapclear]}
  - {type: admit_member, member: CEDAR, services: [swapclear]}
  - {type: admit_member, member: DAMSON, services: [swapclear]}
  - {type: set_contribution, service: swapclear, member: ALDER, amount: 100000000, paid: true}
  - {type: set_contribution, service: swapclear, member: BIRCH, amount: 100000000, paid: true}
  - {type: set_contribution, service: swapclear, member: CEDAR, amount: 100000000, paid: true}
  - {type: set_contribution, service: swapclear, member: DAMSON, amount: 10000000, paid: true}
  - {type: issue_default_notice, default: D1, member: DAMSON, ground: 5(a), at: 2025-06-10}
  - {type: open_auction, default: D1, service: swapclear, auction: GBP, participants: {ALDER: {aip_ratio: 0.5}, BIRCH: {aip_ratio: 0.5}, CEDAR: {aip_ratio: 0.5}}}
  - {type: submit_bid, default: D1, auction: GBP, member: ALDER, price: -70000000}
  - {type: submit_bid, default: D1, auction: GBP, member: BIRCH, price: -80000000}
  - {type: close_auction, default: D1, auction: GBP, winner: ALDER, loss: 390000000}
  - {type: certify_default_loss, default: D1}
  - {type: issue_rule19_certificate, default: D1}
  - {type: attribute_losses, default: D1}
  - {type: call_unfunded, default: D1, service: swapclear}
  - {type: settle_calls, service: swapclear}
  - {type: attribute_losses, default: D1}
  - {type: complete_default_management, default: D1, fund: rates}
  - {type: return_unfunded, default: D1, service: swapclear, paid: true}
  - {type: record_margin_cover, default: D1, service: swapclear, amount: 10000000}
  - {type: certify_default_loss, default: D1}
  - {type: issue_rule19_certificate, default: D1}
  - {type: attribute_losses, default: D1}
expect:
  defaults: {D1: {funds: {rates: {borne: {ALDER: 100000000, BIRCH: 120000000, CEDAR: 150000000}}}}}
