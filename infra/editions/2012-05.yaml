# The parameters of LCH.Clearnet Limited's Default Rules and Default Fund Rules, as filed with the
# CFTC on 20 April 2012. Each cites its rule.
edition: 2012-05
title: LCH.Clearnet Limited Default Rules, May 2012
revision: 2
in_force_from: 2012-05-07
calendar: GB-ENG

grounds:
  rule: 5
  value: [5(a), 5(b), 5(c), 5(d), 5(e), 5(f), 5(g), 5(h), 5(i),
          5(j), 5(k), 5(l), 5(m), 5(n), 5(o), 5(p), 5(q)]

rules:
  default_notice: 3
  exchange: 6(n)
  loss: 8
  margin_cover: 16(1)
  defaulter_contribution: 16(2)
  capped_amount: 16(3)
  insurance: 16(5)
  default_loss: 23(b)
  certificate: 26
  indemnity: 28

first_defaulter_months: {value: 3, rule: 29}
indemnity_closes_at_notice: {value: true, rule: 28}
repayable_after_years: {value: 50, rule: 23(a)(v)}
shared_capped_amount: {currency: GBP, value: 20000000, rule: 16(3)}

accounts:
  paragraphs:
    net_sums: 9
    kinds_of_account: 10(b)
    entitlement: 10(b)
    aggregate_entitlement: 10(b)
    treasury: 10(d)
    porting: 6(g)
    omnibus_porting: 6(g)
  same_client_set_off: {value: false, rule: 10(a)}
  fcm_accounts_combine: {value: true, rule: 10(c)}
  fcm_clients_combine: {value: true, rule: 10(c)(iii)}

funds:
  general:
    currency: GBP
    completion_rule: 8
    pooled: {value: true, rule: 17}
    limit_at_certificate: {value: true, rule: 28(a)}
    house_bears_tail: {value: true, rule: 16(8)}
    services:
      exchange: {contribution_rule: 22, loss_kinds: [exchange, market]}
      equities: {contribution_rule: 22, loss_kinds: [market, exchange]}
      repoclear: {contribution_rule: 22, loss_kinds: [market]}
    recourse:
      - tranches:
          - {pot: funded, service: exchange, rule: 28}
          - {pot: funded, service: equities, rule: 28}
          - {pot: funded, service: repoclear, rule: 28}

  forexclear:
    currency: USD
    completion_rule: ForexClear Annex 1.4
    services:
      forexclear:
        contribution_rule: F5
        unfunded:
          rule: F8
          measured_on_fund_amount: {value: true, rule: F7}
          set_off_outlasts_repayment: {value: true, rule: F7}
          spares_joiners: {value: true, rule: F8(b)}
          trigger: {value: 0.25, rule: F8}
          trigger_counts_defaulters: {value: true, rule: F7}
          window_closes_at_completion: {value: true, rule: F8(a)}
          call_follows_expectation: {value: false, rule: F8(b)}
          limit: {value: 1, rule: F8(c)}
          defaults_in_period: {value: 3, rule: F8(d)}
          period_months: {value: 6, rule: F8(d)}
          period_starts_with: {value: first_call, rule: F8(d)}
          business_days_to_pay: {value: 1, rule: F8}
    recourse:
      - tranches:
          - {pot: funded, service: forexclear, rule: 28}
          - {pot: unfunded, service: forexclear, rule: 28}

  swapclear:
    currency: GBP
    completion_rule: SwapClear Annex 1.4
    services:
      swapclear:
        contribution_rule: S5
        unfunded:
          rule: S8
          measured_on_fund_amount: {value: true, rule: S7}
          set_off_outlasts_repayment: {value: true, rule: S7}
          spares_joiners: {value: true, rule: S8(b)}
          trigger: {value: 0.25, rule: S8}
          trigger_counts_defaulters: {value: true, rule: S7}
          window_closes_at_completion: {value: true, rule: S8(a)}
          call_follows_expectation: {value: false, rule: S8(b)}
          limit: {value: 1, rule: S8(c)}
          defaults_in_period: {value: 3, rule: S8(d)}
          period_months: {value: 6, rule: S8(d)}
          period_starts_with: {value: first_call, rule: S8(d)}
          business_days_to_pay: {value: 1, rule: S8}
    recourse:
      - tranches:
          - {pot: funded, service: swapclear, rule: 28}
          - {pot: unfunded, service: swapclear, rule: 28}

sizing:
  general:
    rule: 32
    services:
      exchange:
        rule: 19
        part: {value: 310000000, rule: 15}
        weights: {value: [end_of_day, volume], rule: 19(c)}
        look_back: {quarter_ends: [1, 4, 7, 10], rule: 20(a)}
        minimum: {value: 100000, rule: 19(e)}
        excess: [{over: amount, repeated: false, rule: 19(h)}]
        round_up_to: {value: 1000, rule: 20(d)}
        must_round_up: true
        new_member: {value: 100000, rule: 21}
        new_members_keep_first: {value: first_determination, rule: 21}
        interest_rule: 24
      equities:
        rule: 19B
        part: {value: 100000000, rule: 15}
        share_of_margin: {value: 0.1, rule: 19A, note: Until the EquityClear Transition Date}
        weights: {value: [end_of_day], rule: 19B(a)}
        look_back: {quarter_ends: [1, 4, 7, 10], rule: 20(a)}
        minimum: {value: 1000000, rule: 19B(c)}
        excess: [{over: amount, repeated: false, rule: 19B(f)}]
        round_up_to: {value: 1000, rule: 20(d)}
        must_round_up: true
        new_member: {value: 1000000, rule: 21}
        new_members_keep_first: {value: first_determination, rule: 21}
        interest_rule: 24
      repoclear:
        rule: 19C
        part: {value: 105000000, rule: 15}
        weights: {value: [end_of_day], rule: 19C(a)}
        look_back: {quarter_ends: [1, 4, 7, 10], rule: 20(a)}
        minimum: {value: 1000000, rule: 19C(c)}
        excess: [{over: amount, repeated: false, rule: 19C(f)}]
        round_up_to: {value: 1000, rule: 20(d)}
        must_round_up: true
        new_member: {value: 1000000, rule: 21}
        new_members_keep_first: {value: first_determination, rule: 21}
        interest_rule: 24
    recalculation: {method: discretion, rule: 18}
    late_payment_rule: 5(h)
    leaving:
      {uncertified_losses: 31, notice: 33, continuing_member: 34, liability: 35,
       continues_only_retirers: {value: true, rule: 34}}

  forexclear:
    rule: F2(c)
    cover_two:
      look_back: {business_days: 30, rule: F2(b)}
      buffer: {value: 0.1, rule: F2(c)}
      former_members_count: {value: true, rule: F2(b)}
    floor: {value: 70000000, rule: F2(c)}
    services:
      forexclear:
        rule: F2
        weights: {value: [end_of_day], rule: F2(d)}
        look_back: {business_days: 30, rule: F2(d)}
        minimum: {value: 5000000, rule: F2(f)}
        round_up_to: {value: 1000, rule: F3(b)}
        must_round_up: true
        new_member: {value: 5000000, rule: F4}
        new_members_keep_first: {value: joining_day, rule: F4}
        interest_rule: F6
    recalculation: {method: on_change, deviation: 0.25, rule: F2(g)}
    suspension: {method: to_close_of_business, calendar_days: 30, rule: F2(a)}
    late_payment_rule: 5(h)
    leaving:
      {uncertified_losses: 31, notice: 33, continuing_member: 34, liability: 35,
       continues_only_retirers: {value: true, rule: 34}, keeps_cover: {value: false, rule: 31}}

  swapclear:
    rule: S2(b)
    cover_two:
      look_back: {business_days: 60, rule: S1}
      buffer: {value: 0.1, rule: S2(b)}
      former_members_count: {value: true, rule: S1}
    floor: {per_member: 10000000, rule: S2(b)}
    cap: {value: 5000000000, rule: S2(b)}
    services:
      swapclear:
        rule: S2(j)
        weights: {value: [end_of_day], rule: S2(c)}
        look_back: {business_days: 20, rule: S2(c)}
        minimum: {value: 10000000, rule: S2(e)}
        excess: [{over: cap, repeated: false, rule: S2(j)}]
        round_up_to: {value: 1000, rule: S3(b)}
        must_round_up: true
        new_member: {value: 10000000, rule: S4}
        new_members_keep_first: {value: joining_day, rule: S4}
        interest_rule: S6
    recalculation: {method: on_change, deviation: 0.25, rule: S2(k)}
    suspension: {method: to_close_of_business, calendar_days: 30, rule: S2(a)}
    late_payment_rule: 5(h)
    leaving:
      {uncertified_losses: 31, notice: 33, continuing_member: 34, liability: 35,
       continues_only_retirers: {value: true, rule: 34}, keeps_cover: {value: false, rule: 31}}

auctions:
  swapclear:
    service: swapclear
    paragraphs:
      portfolios: SwapClear Annex 2.1
      auction: SwapClear Annex 2.3.1
      bids: SwapClear Annex 2.3.4
      acceptance: SwapClear Annex 2.3.5
      further_auction: SwapClear Annex 2.3.6
    hedging_costs: {value: market, rule: SwapClear Annex 2.2}
    first_equal_bid_wins: {value: true, rule: SwapClear Annex 2.3.5}
    initial_resources_by_risk: {value: true, rule: SwapClear Annex 2.4.2}
    attributed_together: {value: true, rule: SwapClear Annex 2.5.1}
    pools:
      rule: SwapClear Annex 2.4
      one_for_each: currency
      short_bidders_excess: {value: by_bid, rule: SwapClear Annex 2.5.3(ii)}
      rejected_bid_is_no_bid: {value: false, rule: SwapClear Annex 2.5.3(ii)}
      earlier_unfunded_is_original: {value: true, rule: SwapClear Annex 2.5.3}
    orders:
      standard:
        steps:
          - {rule: SwapClear Annex 2.5.3(i), pot: funded, borne_by: non_bidders}
          - {rule: SwapClear Annex 2.5.3(ii), pot: funded, borne_by: short_bidders}
          - {rule: SwapClear Annex 2.5.3(iii), pot: funded, borne_by: winners}
          - {rule: "SwapClear Annex 2.5.3(i), other pools", pot: funded, borne_by: non_bidders, pool: same_currency}
          - {rule: "SwapClear Annex 2.5.3(ii), other pools", pot: funded, borne_by: short_bidders, pool: same_currency}
          - {rule: "SwapClear Annex 2.5.3(iii), other pools", pot: funded, borne_by: winners, pool: same_currency}
          - {rule: SwapClear Annex 2.5.4, pot: funded, borne_by: losing_currencies}
          - {rule: SwapClear Annex 2.5.5, pot: funded, borne_by: members}
          - {rule: SwapClear Annex 2.5.6(i), pot: unfunded, borne_by: non_bidders}
          - {rule: SwapClear Annex 2.5.6(ii), pot: unfunded, borne_by: short_bidders}
          - {rule: SwapClear Annex 2.5.6(iii), pot: unfunded, borne_by: winners}
          - {rule: "SwapClear Annex 2.5.6(i), other pools", pot: unfunded, borne_by: non_bidders, pool: same_currency}
          - {rule: "SwapClear Annex 2.5.6(ii), other pools", pot: unfunded, borne_by: short_bidders, pool: same_currency}
          - {rule: "SwapClear Annex 2.5.6(iii), other pools", pot: unfunded, borne_by: winners, pool: same_currency}
          - {rule: SwapClear Annex 2.5.7, pot: unfunded, borne_by: losing_currencies}
          - {rule: SwapClear Annex 2.5.8, pot: unfunded, borne_by: members}

  forexclear:
    service: forexclear
    paragraphs:
      portfolios: ForexClear Annex 2.1
      auction: ForexClear Annex 2.3.1
      bids: ForexClear Annex 2.3.4
      acceptance: ForexClear Annex 2.3.5
      further_auction: ForexClear Annex 2.3.6
    hedging_costs: {value: market, rule: ForexClear Annex 2.2}
    first_equal_bid_wins: {value: true, rule: ForexClear Annex 2.3.5}
    initial_resources_by_risk: {value: true, rule: ForexClear Annex 2.4.2}
    attributed_together: {value: true, rule: ForexClear Annex 2.5.1}
    pools:
      rule: ForexClear Annex 2.4
      one_for_each: currency
      short_bidders_excess: {value: by_bid, rule: ForexClear Annex 2.5.3(ii)}
      rejected_bid_is_no_bid: {value: false, rule: ForexClear Annex 2.5.3(ii)}
      earlier_unfunded_is_original: {value: true, rule: ForexClear Annex 2.5.3}
    orders:
      standard:
        steps:
          - {rule: ForexClear Annex 2.5.3(i), pot: funded, borne_by: non_bidders}
          - {rule: ForexClear Annex 2.5.3(ii), pot: funded, borne_by: short_bidders}
          - {rule: ForexClear Annex 2.5.3(iii), pot: funded, borne_by: winners}
          - {rule: "ForexClear Annex 2.5.3(i), other pools", pot: funded, borne_by: non_bidders, pool: same_currency}
          - {rule: "ForexClear Annex 2.5.3(ii), other pools", pot: funded, borne_by: short_bidders, pool: same_currency}
          - {rule: "ForexClear Annex 2.5.3(iii), other pools", pot: funded, borne_by: winners, pool: same_currency}
          - {rule: ForexClear Annex 2.5.4, pot: funded, borne_by: losing_currencies}
          - {rule: ForexClear Annex 2.5.5, pot: funded, borne_by: members}
          - {rule: ForexClear Annex 2.5.6(i), pot: unfunded, borne_by: non_bidders}
          - {rule: ForexClear Annex 2.5.6(ii), pot: unfunded, borne_by: short_bidders}
          - {rule: ForexClear Annex 2.5.6(iii), pot: unfunded, borne_by: winners}
          - {rule: "ForexClear Annex 2.5.6(i), other pools", pot: unfunded, borne_by: non_bidders, pool: same_currency}
          - {rule: "ForexClear Annex 2.5.6(ii), other pools", pot: unfunded, borne_by: short_bidders, pool: same_currency}
          - {rule: "ForexClear Annex 2.5.6(iii), other pools", pot: unfunded, borne_by: winners, pool: same_currency}
          - {rule: ForexClear Annex 2.5.7, pot: unfunded, borne_by: losing_currencies}
          - {rule: ForexClear Annex 2.5.8, pot: unfunded, borne_by: members}

loss_distribution:
  forexclear:
    method: {value: gains_haircut, rule: F9}
    limit:
      effect: {value: stop, rule: F9(a)}
      multiple: {value: 1, rule: F9(a)}
      floor: {value: 100000000, rule: F9(a)}
    ballot:
      test: {value: unanimous, rule: F9(d)}
      effect: {value: raise, rule: F9(d)}
  swapclear:
    method: {value: gains_haircut, rule: S9}
    limit:
      effect: {value: stop, rule: S9(a)}
      multiple: {value: 1, rule: S9(a)}
      floor: {value: 100000000, rule: S9(a)}
    ballot:
      test: {value: unanimous, rule: S9(d)}
      effect: {value: raise, rule: S9(d)}

closure:
  forexclear:
    method: {value: reduce_claims, rule: F11}
    voluntary_days: {value: 1, rule: F10}
    close_out_days: {value: 1, rule: F11(a)}
    repays_distribution: {value: true, rule: F11(b)}
  swapclear:
    method: {value: reduce_claims, rule: S11}
    voluntary_days: {value: 1, rule: S10}
    close_out_days: {value: 1, rule: S11(a)}
    repays_distribution: {value: true, rule: S11(b)}

recoveries:
  forexclear:
    order: {value: [[contributions]], rule: 36}
    after_distribution:
      value: [[loss_distribution, voluntary, contributions, capped_amount]]
      rule: F9(f)
  swapclear:
    order: {value: [[contributions]], rule: 36}
    after_distribution:
      value: [[loss_distribution, voluntary, contributions, capped_amount]]
      rule: S9(f)
  general:
    order: {value: [[contributions]], rule: 36}
