title: A bid with the wrong sign is put right after the auction has closed
# Rates Annex 2.5: 60m is left after the Defaulter. BIRCH is 10m short of the winner and CEDAR 20m,
# so they bear it one to two.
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
  - {type: open_auction, default: D1, service: swapclear, auction: GBP, participants: {ALDER: {aip_ratio: 1}, BIRCH: {aip_ratio: 1}, CEDAR: {aip_ratio: 1}}}
  - {type: submit_bid, default: D1, auction: GBP, member: ALDER, price: -70000000}
  - {type: submit_bid, default: D1, auction: GBP, member: BIRCH, price: -80000000}
  - {id: bid, type: submit_bid, default: D1, auction: GBP, member: CEDAR, price: 90000000}
  - {type: close_auction, default: D1, auction: GBP, winner: ALDER, loss: 70000000}
  - {type: certify_default_loss, default: D1}
  - {type: issue_rule19_certificate, default: D1}
  - {type: attribute_losses, default: D1}
  - type: correct
    reason: CEDAR meant -90m
    replace:
      bid: {type: submit_bid, default: D1, auction: GBP, member: CEDAR, price: -90000000}
expect:
  defaults: {D1: {funds: {rates: {borne: {BIRCH: 20000000, CEDAR: 40000000}}}}}
