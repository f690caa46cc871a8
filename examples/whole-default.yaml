title: "A whole default: porting, auctions, unfunded calls, haircuts, ballots, closure and a recovery"
# Every name and amount is invented. The figures are model-worked from the January 2025 rules, in
# millions. DAMSON fails in two funds. The Rates fund (GBP) survives it; ForexClear (USD) does not.
commands:
  - {type: admit_member, at: 2025-06-02, member: ALDER, services: [swapclear, forexclear]}
  - {type: admit_member, member: BIRCH, services: [swapclear, forexclear]}
  - {type: admit_member, member: CEDAR, services: [swapclear, forexclear]}
  - {type: admit_member, member: DAMSON, services: [swapclear, forexclear]}
  - {type: set_contribution, service: swapclear, member: ALDER, amount: 200000000, paid: true}
  - {type: set_contribution, service: swapclear, member: BIRCH, amount: 120000000, paid: true}
  - {type: set_contribution, service: swapclear, member: CEDAR, amount: 80000000, paid: true}
  - {type: set_contribution, service: swapclear, member: DAMSON, amount: 100000000, paid: true}
  - {type: set_contribution, service: forexclear, member: ALDER, amount: 50000000, paid: true}
  - {type: set_contribution, service: forexclear, member: BIRCH, amount: 30000000, paid: true}
  - {type: set_contribution, service: forexclear, member: CEDAR, amount: 20000000, paid: true}
  - {type: set_contribution, service: forexclear, member: DAMSON, amount: 20000000, paid: true}
  - {type: set_capped_amount, fund: rates, amount: 40000000}
  - {type: set_capped_amount, fund: forexclear, amount: 10000000}
  - {type: set_fx_rate, base: GBP, quote: USD, rate: 1.25}

  # The notice. Two clients clear swaps through DAMSON, and the house book is hedged.
  - {type: issue_default_notice, at: 2025-06-10, default: D1, member: DAMSON, ground: 5(f)}
  - {type: register_account, default: D1, service: swapclear, account: PENSION}
  - {type: register_account, default: D1, service: swapclear, account: CHARITY}
  - {type: set_porting_window, default: D1, service: swapclear, until: "2025-06-11T17:00"}
  - {type: record_margin_cover, default: D1, service: swapclear, amount: 300000000}
  - {type: record_margin_cover, default: D1, service: swapclear, account: PENSION, amount: 60000000}
  - {type: record_margin_cover, default: D1, service: swapclear, account: CHARITY, amount: 50000000}
  - {type: record_margin_cover, default: D1, service: forexclear, amount: 70000000}
  - {type: form_portfolio, default: D1, service: swapclear, portfolio: SWAPS}
  - {type: record_hedging_cost, default: D1, portfolio: SWAPS, amount: 100000000}

  # PENSION ports with its 60. CHARITY finds no backup, and closing it out costs 30 of its 50.
  - {type: appoint_backup_member, at: 2025-06-11, default: D1, account: PENSION, backup: ALDER}
  - {type: port_account, default: D1, account: PENSION}
  - {type: close_out_account, at: "2025-06-11T17:30", default: D1, account: CHARITY}
  - {type: record_loss, default: D1, service: swapclear, account: CHARITY, amount: 30000000}

  # The first auction fails. In the second ALDER wins, BIRCH bids short and CEDAR does not bid.
  - {type: open_auction, at: 2025-06-12, default: D1, service: swapclear, auction: FIRST, portfolio: SWAPS,
     participants: {ALDER: {aip_ratio: 0.5}, BIRCH: {aip_ratio: 0.5}, CEDAR: {aip_ratio: 0.5}}}
  - {type: submit_bid, default: D1, auction: FIRST, member: BIRCH, price: -900000000}
  - {type: fail_auction, default: D1, auction: FIRST}
  - {type: open_auction, at: "2025-06-12T13:00", default: D1, service: swapclear, auction: SECOND, portfolio: SWAPS}
  - {type: submit_bid, default: D1, auction: SECOND, member: ALDER, price: -470000000}
  - {type: submit_bid, default: D1, auction: SECOND, member: BIRCH, price: -500000000}
  - {type: close_auction, default: D1, auction: SECOND, winner: ALDER, loss: 470000000}

  # Rates: 100 + 470 - cover 300 - DAMSON's 100 - the house's 40 = 130. Half of each contribution
  # is at stake in the auction, so CEDAR loses 40, BIRCH 60, and the winner the last 30.
  # ForexClear: 450 - 70 - 20 - 10 - the members' 100 = 250 uncovered.
  - {type: record_loss, default: D1, service: forexclear, amount: 450000000}
  - {type: certify_default_loss, default: D1}
  - {type: issue_rule19_certificate, default: D1}
  - {type: attribute_losses, default: D1}
  - {type: certify_net_sums, default: D1, accounts: [CHARITY]}
  - {type: return_client_entitlement, default: D1, account: CHARITY}

  # SwapClear is down by (100 + 130) / 500 = 46%, and ForexClear by all of it.
  - {type: call_unfunded, default: D1, service: swapclear}
  - {type: call_unfunded, default: D1, service: forexclear}
  - {type: settle_calls, at: 2025-06-13, service: swapclear}
  - {type: settle_calls, service: forexclear}
  - {type: attribute_losses, default: D1}

  # ForexClear's resources are 300. Each member's Trigger Amount is 200.
  #   day   ALDER  BIRCH  CEDAR   beyond 300   haircuts
  #   13th    400    100    -50          150   120 and 30
  #   16th    650    -50    -50          250   250, and BIRCH has its 30 back
  #   17th    800    200   -100          600   480 and 120
  - {type: start_loss_distribution, default: D1, fund: forexclear}
  - {type: record_cash_flows, default: D1, fund: forexclear, day: 2025-06-13, flows: [
      {member: ALDER, amount: 400000000}, {member: BIRCH, amount: 100000000}, {member: CEDAR, amount: -50000000}]}
  - {type: record_loss, at: 2025-06-16, default: D1, service: forexclear, amount: 100000000}
  - {type: certify_default_loss, default: D1}
  - {type: issue_rule19_certificate, default: D1}
  - {type: record_cash_flows, default: D1, fund: forexclear, day: 2025-06-16, flows: [
      {member: ALDER, amount: 250000000}, {member: BIRCH, amount: -150000000}]}

  # ALDER is past its Trigger Amount. Members with 80% of the fund vote to double the triggers.
  - {type: open_ballot, default: D1, fund: forexclear}
  - {type: cast_vote, default: D1, fund: forexclear, member: ALDER, in_favour: true}
  - {type: cast_vote, default: D1, fund: forexclear, member: BIRCH, in_favour: true}
  - {type: cast_vote, default: D1, fund: forexclear, member: CEDAR, in_favour: false}
  - {type: close_ballot, default: D1, fund: forexclear}
  - {type: record_loss, at: 2025-06-17, default: D1, service: forexclear, amount: 350000000}
  - {type: certify_default_loss, default: D1}
  - {type: issue_rule19_certificate, default: D1}
  - {type: record_cash_flows, default: D1, fund: forexclear, day: 2025-06-17, flows: [
      {member: ALDER, amount: 150000000}, {member: BIRCH, amount: 250000000}, {member: CEDAR, amount: -50000000}]}

  # It is past the new one too, and votes against. The haircuts end, and the loss still grows.
  - {type: open_ballot, at: 2025-06-18, default: D1, fund: forexclear}
  - {type: cast_vote, default: D1, fund: forexclear, member: ALDER, in_favour: false}
  - {type: cast_vote, default: D1, fund: forexclear, member: BIRCH, in_favour: true}
  - {type: cast_vote, default: D1, fund: forexclear, member: CEDAR, in_favour: true}
  - {type: close_ballot, default: D1, fund: forexclear}
  - {type: record_loss, default: D1, service: forexclear, amount: 100000000}
  - {type: certify_default_loss, default: D1}
  - {type: issue_rule19_certificate, default: D1}
  - {type: invite_voluntary_payments, default: D1, fund: forexclear}
  - {type: record_voluntary_payment, at: 2025-06-19, default: D1, fund: forexclear, member: BIRCH, amount: 20000000}
  - {type: determine_insufficient_resources, default: D1, fund: forexclear}

  # With their haircuts, ALDER claims 600 and BIRCH 200. There is only the 120 that CEDAR owes, so
  # the claims are cut by 510 and 170. With cash margin the net sums are 390, 180 and -20.
  - type: close_service
    at: 2025-06-20
    default: D1
    fund: forexclear
    accounts:
      - {member: ALDER, close_out: 120000000, cash_margin: 300000000}
      - {member: BIRCH, close_out: 80000000, cash_margin: 150000000}
      - {member: CEDAR, close_out: -120000000, cash_margin: 100000000}
  - {type: pay_closure_instalment, fund: forexclear}
  - {type: record_closure_payment, at: 2025-06-23, fund: forexclear, member: CEDAR}
  - {type: pay_closure_instalment, fund: forexclear}
  - {type: complete_default_management, default: D1, fund: forexclear}
  - {type: complete_default_management, default: D1, fund: rates}
  - {type: return_unfunded, default: D1, service: swapclear, paid: true}

  # The estate pays USD 714. Rates lacks GBP 130, which is USD 162.5, and ForexClear 730, so each has
  # 80%. In ForexClear, 584 repays the 85% of the haircuts that the closure cut (408 and 102),
  # BIRCH's 20, and 54 of the contributions.
  - {type: record_recovery, at: 2026-11-02, default: D1, fund: forexclear, amount: 714000000}
expect:
  services:
    swapclear:
      members:
        ALDER: {funded: 170000000, unfunded: 0, due: 0}
        BIRCH: {funded: 60000000, unfunded: 0, due: 0}
        CEDAR: {funded: 40000000, unfunded: 0, due: 0}
  defaults:
    D1:
      funds:
        rates:
          loss: 600000000
          uncovered: 0
          applied: {margin_cover: 330000000, defaulter_contribution: 100000000, capped_amount: 40000000,
                    funded: 130000000, unfunded: 0}
          borne: {ALDER: 30000000, BIRCH: 60000000, CEDAR: 40000000}
          recovered: {ALDER: 24000000, BIRCH: 48000000, CEDAR: 32000000}
        forexclear:
          loss: 1000000000
          uncovered: 0
          applied: {margin_cover: 70000000, defaulter_contribution: 20000000, capped_amount: 10000000,
                    funded: 100000000, unfunded: 100000000, voluntary: 20000000, loss_distribution: 0,
                    closure: 680000000}
          borne: {ALDER: 100000000, BIRCH: 60000000, CEDAR: 40000000}
          recovered: {ALDER: 435000000, BIRCH: 138200000, CEDAR: 10800000}
