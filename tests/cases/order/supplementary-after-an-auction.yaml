title: Replenishing the fund does not change who bore an Auction Loss
# Model-worked from ForexClear Annex 2.6, in millions. 60 - DAMSON's 30 = 30: the Non-Bidder BIRCH 20, and ALDER 10.
commands:
  - {type: adopt_rulebook, edition: 2025-01, at: 2025-06-02}
  - {type: admit_member, member: ALDER, services: [forexclear]}
  - {type: admit_member, member: BIRCH, services: [forexclear]}
  - {type: admit_member, member: DAMSON, services: [forexclear]}
  - {type: set_contribution, service: forexclear, member: ALDER, amount: 20000000, paid: true}
  - {type: set_contribution, service: forexclear, member: BIRCH, amount: 20000000, paid: true}
  - {type: set_contribution, service: forexclear, member: DAMSON, amount: 30000000, paid: true}
  - {type: issue_default_notice, default: D1, member: DAMSON, ground: 5(a), at: 2025-06-10}
  - {type: open_auction, default: D1, service: forexclear, auction: NDF, participants: {ALDER: {aip_ratio: 1}, BIRCH: {aip_ratio: 1}}}
  - {type: submit_bid, default: D1, auction: NDF, member: ALDER, price: -60000000}
  - {type: close_auction, default: D1, auction: NDF, winner: ALDER, loss: 60000000}
  - {type: certify_default_loss, default: D1}
  - {type: issue_rule19_certificate, default: D1}
  - {type: attribute_losses, default: D1}
  - {type: complete_default_management, default: D1, fund: forexclear}
  - {type: call_supplementary, default: D1, fund: forexclear}
  - {type: settle_calls, service: forexclear, at: 2025-06-16}
  - {type: attribute_losses, default: D1}
expect:
  defaults: {D1: {funds: {forexclear: {borne: {ALDER: 10000000, BIRCH: 20000000}}}}}
