# The parameters of LCH.Clearnet Limited's Default Rules and Default Fund Rules of 2013. Each cites
# its rule. The text is undated, so the adopting command gives the date.
edition: 2013
title: LCH.Clearnet Limited Default Rules, 2013
revision: 2
calendar: GB-ENG

grounds:
  rule: 5
  value: [5(a), 5(b), 5(c), 5(d), 5(e), 5(f), 5(g), 5(h), 5(i),
          5(j), 5(k), 5(l), 5(m), 5(n), 5(o), 5(p), 5(q)]

rules:
  default_notice: 3
  exchange: 6(n)
  loss: 8
  margin_cover: 16(a)
  defaulter_contribution: 16(b)
  capped_amount: 16(c)
  insurance: 16(e)
  default_loss: 23(b)
  certificate: 26
  indemnity: 28

first_defaulter_months: {value: 3, rule: 29}
indemnity_closes_at_notice: {value: true, rule: 28}
repayable_after_years: {value: 50, rule: 23(a)(v)}
shared_capped_amount: {currency: GBP, value: 20000000, rule: 16(c)}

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

funds:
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

  repoclear:
    currency: EUR
    completion_rule: RepoClear Annex 1.3
    services:
      repoclear:
        contribution_rule: R5
        unfunded:
          rule: R8
          measured_on_fund_amount: {value: true, rule: R7}
          set_off_outlasts_repayment: {value: true, rule: R7}
          spares_joiners: {value: true, rule: R8(b)}
          trigger: {value: 0.25, rule: R8}
          trigger_counts_defaulters: {value: true, rule: R7}
          window_closes_at_completion: {value: true, rule: R8(a)}
          call_follows_expectation: {value: false, rule: R8(b)}
          limit: {value: 1, rule: R8(c)}
          further_calls_follow_payment: {value: true, rule: R8(c)}
          defaults_in_period: {value: 3, rule: R8(d)}
          period_months: {value: 6, rule: R8(d)}
          period_starts_with: {value: first_call, rule: R8(d)}
          business_days_to_pay: {value: 1, rule: R8}
    recourse:
      - tranches:
          - {pot: funded, service: repoclear, rule: 28}
          - {pot: unfunded, service: repoclear, rule: 28}

  commodities:
    currency: USD
    completion_rule: C7(b)
    services:
      commodities:
        contribution_rule: C5
        succeeds: exchange
        loss_kinds: [exchange, market]
        unfunded:
          rule: C6
          measured_on_fund_amount: {value: true, rule: C7(a)}
          set_off_outlasts_repayment: {value: true, rule: C7(a)}
          spares_joiners: {value: true, rule: C6(c)}
          trigger: {value: 0.25, rule: C6(a)}
          trigger_counts_defaulters: {value: false, rule: C6(a)}
          trigger_counts_other_defaulters: {value: true, rule: C6(a)}
          notice_on_business_days: {value: true, rule: C6(a)}
          window_closes_at_completion: {value: true, rule: C6(b)}
          call_follows_expectation: {value: true, rule: C6(c)}
          sum_at_discretion: {value: true, rule: C6(c)}
          limit: {value: 1, rule: C6(d)}
          further_calls_follow_payment: {value: true, rule: C6(d)}
          defaults_in_period: {value: 3, rule: C6(e)}
          period_months: {value: 6, rule: C6(e)}
          period_starts_with: {value: first_call, rule: C6(e)}
          business_days_to_pay: {value: 1, rule: C6(f)}
    recourse:
      - tranches:
          - {pot: funded, service: commodities, rule: 28}
          - {pot: unfunded, service: commodities, rule: 28}

  equities:
    currency: GBP
    completion_rule: E7(b)
    services:
      equities:
        contribution_rule: E5
        loss_kinds: [market, exchange]
        unfunded:
          rule: E6
          measured_on_fund_amount: {value: true, rule: E7(a)}
          set_off_outlasts_repayment: {value: true, rule: E7(a)}
          spares_joiners: {value: true, rule: E6(c)}
          trigger: {value: 0.25, rule: E6(a)}
          trigger_counts_defaulters: {value: false, rule: E6(a)}
          trigger_counts_other_defaulters: {value: true, rule: E6(a)}
          notice_on_business_days: {value: true, rule: E6(a)}
          window_closes_at_completion: {value: true, rule: E6(b)}
          call_follows_expectation: {value: true, rule: E6(c)}
          sum_at_discretion: {value: true, rule: E6(c)}
          limit: {value: 1, rule: E6(d)}
          further_calls_follow_payment: {value: true, rule: E6(d)}
          defaults_in_period: {value: 3, rule: E6(e)}
          period_months: {value: 6, rule: E6(e)}
          period_starts_with: {value: first_call, rule: E6(e)}
          business_days_to_pay: {value: 1, rule: E6(f)}
    recourse:
      - tranches:
          - {pot: funded, service: equities, rule: 28}
          - {pot: unfunded, service: equities, rule: 28}

  listed_rates:
    currency: GBP
    completion_rule: L7(b)
    services:
      listed_rates:
        contribution_rule: L5
        loss_kinds: [exchange, market]
        unfunded:
          rule: L6
          measured_on_fund_amount: {value: true, rule: L7(a)}
          set_off_outlasts_repayment: {value: true, rule: L7(a)}
          spares_joiners: {value: true, rule: L6(c)}
          trigger: {value: 0.25, rule: L6(a)}
          trigger_counts_defaulters: {value: false, rule: L6(a)}
          trigger_counts_other_defaulters: {value: true, rule: L6(a)}
          notice_on_business_days: {value: true, rule: L6(a)}
          window_closes_at_completion: {value: true, rule: L6(b)}
          call_follows_expectation: {value: true, rule: L6(c)}
          sum_at_discretion: {value: true, rule: L6(c)}
          limit: {value: 1, rule: L6(d)}
          further_calls_follow_payment: {value: true, rule: L6(d)}
          defaults_in_period: {value: 3, rule: L6(e)}
          period_months: {value: 6, rule: L6(e)}
          period_starts_with: {value: first_call, rule: L6(e)}
          business_days_to_pay: {value: 1, rule: L6(f)}
    recourse:
      - tranches:
          - {pot: funded, service: listed_rates, rule: 28}
          - {pot: unfunded, service: listed_rates, rule: 28}

sizing:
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
       continues_only_retirers: {value: true, rule: 34}}

  swapclear:
    rule: S2(b)
    cover_two:
      look_back: {business_days: 60, rule: S1}
      buffer: {value: 0.1, rule: S2(b)}
      former_members_count: {value: true, rule: S1}
    floor: {value: 1000000000, rule: S2(b)}
    cap: {value: 5000000000, rule: S2(b)}
    services:
      swapclear:
        rule: S2(i)
        weights: {value: [end_of_day], rule: S2(g)}
        look_back: {business_days: 20, rule: S2(g)}
        minimum: {value: 10000000, rule: S2(j), note: The Minimum SwapClear Contribution}
        excess:
          - {over: amount, repeated: true, rule: S2(j)}
          - {over: cap, repeated: false, rule: S2(o)}
        tolerance:
          method: {value: by_use, rule: S2(e)}
          added_to_fund: {value: false, rule: S2(c)}
          minimum: {value: 3000000, rule: S2(e)}
          maximum: {value: 30000000, rule: S2(e)}
          look_back: {business_days: 20, rule: S2(d)}
          new_members_count: {value: true, rule: S2(e)}
        round_up_to: {value: 1000, rule: S3(b)}
        must_round_up: true
        new_member: {value: 13000000, rule: S4}
        new_members_apart: {value: true, rule: S2(i)}
        interest_rule: S6
    recalculation:
      {method: on_change, deviation: 0.25, rule: S2(p), ignores_joiners: {value: true, rule: S2(a)}}
    suspension: {method: to_close_of_business, calendar_days: 30, rule: S2(a)}
    late_payment_rule: 5(h)
    leaving:
      {uncertified_losses: 31, notice: 33, continuing_member: 34, liability: 35,
       continues_only_retirers: {value: true, rule: 34}}

  repoclear:
    rule: R2(b)
    cover_two:
      look_back: {business_days: 20, rule: R1}
      buffer: {value: 0.1, rule: R2(b)}
      former_members_count: {value: false, rule: R3(a)}
      concentration: {value: 0.45, rule: R2(k)}
    floor: {value: 500000000, adjustable: true, adjustable_from: 500000000, rule: R2(b)}
    cap:
      {value: 620000000, adjustable: true, adjustable_from: 620000000, adjustable_to: 1500000000,
       rule: R2(b), note: The RepoClear Fund Current Maximum Amount}
    services:
      repoclear:
        rule: R2(j)
        weights: {value: [end_of_day], rule: R2(c)}
        look_back: {business_days: 20, rule: R2(c)}
        minimum: {value: 2500000, rule: R2(e)}
        excess: [{over: cap, repeated: false, rule: R2(j)}]
        new_member: {value: 2500000, rule: R4}
        new_members_keep_first: {value: joining_day, rule: R4}
        accelerated_resignation: {value: 0, rule: R3(d)}
        accelerated_notice_days: {value: 0, rule: R3(d)}
        interest_rule: R6
    recalculation: {method: on_change, rule: R2(a)}
    suspension: {method: to_close_of_business, calendar_days: 30, rule: R2(a)}
    late_payment_rule: 5(h)
    leaving:
      {uncertified_losses: 31, notice: 33, continuing_member: 34, liability: 35,
       continues_only_retirers: {value: true, rule: 34}}

  commodities:
    rule: C2(c)
    cover_two:
      look_back: {months: 3, rule: C2(b)}
      buffer: {value: 0.1, rule: C2(c)(i)}
      former_members_count: {value: true, rule: C2(b)}
    floor: {value: 2250000, rule: C2(c)(ii)}
    cap:
      {value: 1500000000, adjustable: true, adjustable_from: 1500000000, adjustable_to: 2500000000,
       rule: C2(c)(iii)}
    services:
      commodities:
        rule: C3(b)
        weights: {value: [end_of_day, peak], rule: C3(b)(iii)}
        look_back: {months: 3, rule: C3(b)(iv)}
        minimum: {value: 750000, rule: C3(b)(y)}
        excess: [{over: cap, repeated: true, rule: C3(b)(x)}]
        round_up_to: {value: 1000, rule: C3(b)(vi)}
        must_round_up: true
        new_member: {value: 750000, rule: C3(c)}
        new_members_keep_first: {value: first_determination, rule: C3(c)}
        accelerated_resignation: {value: 0, rule: C7(e)}
        accelerated_notice_days: {value: 2, rule: C7(e)}
        interest_rule: C4
    recalculation: {method: discretion, rule: C3(d)}
    suspension:
      method: cooling_off
      calendar_days: 30
      rule: C2(c)(iv)
      minimum_rule: C7(d)
      exceptional_dates: {most: 3, months: 6, rule: C7(g)}
    supplementary: {value: fund_amount, shares_as_at: default, business_days_to_pay: 2, rule: C7(b)}
    late_payment_rule: 5(h)
    leaving:
      {uncertified_losses: 31, notice: 33, continuing_member: 34, liability: 35,
       continues_only_retirers: {value: true, rule: 34}}

  equities:
    rule: E2(c)
    cover_two:
      look_back: {months: 3, rule: E2(b)}
      buffer: {value: 0.1, rule: E2(c)(i)}
      former_members_count: {value: true, rule: E2(b)}
    floor: {value: 1500000, rule: E2(c)(ii)}
    cap:
      {value: 150000000, adjustable: true, adjustable_from: 150000000, adjustable_to: 500000000,
       rule: E2(c)(iii)}
    services:
      equities:
        rule: E3(b)
        weights: {value: [end_of_day, peak], rule: E3(b)(iii)}
        look_back: {months: 3, rule: E3(b)(iv)}
        minimum: {value: 500000, rule: E3(b)(y)}
        excess: [{over: cap, repeated: true, rule: E3(b)(x)}]
        round_up_to: {value: 1000, rule: E3(b)(vi)}
        must_round_up: true
        new_member: {value: 500000, rule: E3(c)}
        new_members_keep_first: {value: first_determination, rule: E3(c)}
        accelerated_resignation: {value: 0, rule: E7(e)}
        accelerated_notice_days: {value: 2, rule: E7(e)}
        interest_rule: E4
    recalculation: {method: discretion, rule: E3(d)}
    suspension:
      method: cooling_off
      calendar_days: 30
      rule: E2(c)(iv)
      minimum_rule: E7(d)
      exceptional_dates: {most: 3, months: 6, rule: E7(g)}
    supplementary: {value: fund_amount, shares_as_at: default, business_days_to_pay: 2, rule: E7(b)}
    co_operating_houses_rule: E3(e)
    late_payment_rule: 5(h)
    leaving:
      {uncertified_losses: 31, notice: 33, continuing_member: 34, liability: 35,
       continues_only_retirers: {value: true, rule: 34}}

  listed_rates:
    rule: L2(c)
    cover_two:
      look_back: {months: 3, rule: L2(b)}
      buffer: {value: 0.1, rule: L2(c)(i)}
      former_members_count: {value: true, rule: L2(b)}
    floor: {value: 1500000, rule: L2(c)(ii)}
    cap:
      {value: 500000000, adjustable: true, adjustable_from: 500000000, adjustable_to: 1500000000,
       rule: L2(c)(iii)}
    services:
      listed_rates:
        rule: L3(b)
        weights: {value: [end_of_day, peak], rule: L3(b)(iii)}
        look_back: {months: 3, rule: L3(b)(iv)}
        minimum: {value: 500000, rule: L3(b)(y)}
        excess: [{over: cap, repeated: true, rule: L3(b)(x)}]
        round_up_to: {value: 1000, rule: L3(b)(vi)}
        must_round_up: true
        new_member: {value: 500000, rule: L3(c)}
        new_members_keep_first: {value: first_determination, rule: L3(c)}
        accelerated_resignation: {value: 0, rule: L7(e)}
        accelerated_notice_days: {value: 2, rule: L7(e)}
        interest_rule: L4
    recalculation: {method: discretion, rule: L3(d)}
    suspension:
      method: cooling_off
      calendar_days: 30
      rule: L2(c)(iv)
      minimum_rule: L7(d)
      exceptional_dates: {most: 3, months: 6, rule: L7(g)}
    supplementary: {value: fund_amount, shares_as_at: default, business_days_to_pay: 2, rule: L7(b)}
    late_payment_rule: 5(h)
    leaving:
      {uncertified_losses: 31, notice: 33, continuing_member: 34, liability: 35,
       continues_only_retirers: {value: true, rule: 34}}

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
      short_bidders_excess: {value: by_bid, rule: SwapClear Annex 2.5.3(b)}
      rejected_bid_is_no_bid: {value: false, rule: SwapClear Annex 2.5.3(b)}
      earlier_unfunded_is_original: {value: true, rule: SwapClear Annex 2.5.3}
    orders:
      standard:
        steps:
          - {rule: SwapClear Annex 2.5.3(a), pot: funded, borne_by: non_bidders}
          - {rule: SwapClear Annex 2.5.3(b), pot: funded, borne_by: short_bidders}
          - {rule: SwapClear Annex 2.5.3(c), pot: funded, borne_by: winners}
          - {rule: "SwapClear Annex 2.5.3(a), other pools", pot: funded, borne_by: non_bidders, pool: same_currency}
          - {rule: "SwapClear Annex 2.5.3(b), other pools", pot: funded, borne_by: short_bidders, pool: same_currency}
          - {rule: "SwapClear Annex 2.5.3(c), other pools", pot: funded, borne_by: winners, pool: same_currency}
          - {rule: SwapClear Annex 2.5.4, pot: funded, borne_by: losing_currencies}
          - {rule: SwapClear Annex 2.5.5, pot: funded, borne_by: members}
          - {rule: SwapClear Annex 2.5.6(a), pot: unfunded, borne_by: non_bidders}
          - {rule: SwapClear Annex 2.5.6(b), pot: unfunded, borne_by: short_bidders}
          - {rule: SwapClear Annex 2.5.6(c), pot: unfunded, borne_by: winners}
          - {rule: "SwapClear Annex 2.5.6(a), other pools", pot: unfunded, borne_by: non_bidders, pool: same_currency}
          - {rule: "SwapClear Annex 2.5.6(b), other pools", pot: unfunded, borne_by: short_bidders, pool: same_currency}
          - {rule: "SwapClear Annex 2.5.6(c), other pools", pot: unfunded, borne_by: winners, pool: same_currency}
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
      short_bidders_excess: {value: by_bid, rule: ForexClear Annex 2.5.3(b)}
      rejected_bid_is_no_bid: {value: false, rule: ForexClear Annex 2.5.3(b)}
      earlier_unfunded_is_original: {value: true, rule: ForexClear Annex 2.5.3}
    orders:
      standard:
        steps:
          - {rule: ForexClear Annex 2.5.3(a), pot: funded, borne_by: non_bidders}
          - {rule: ForexClear Annex 2.5.3(b), pot: funded, borne_by: short_bidders}
          - {rule: ForexClear Annex 2.5.3(c), pot: funded, borne_by: winners}
          - {rule: "ForexClear Annex 2.5.3(a), other pools", pot: funded, borne_by: non_bidders, pool: same_currency}
          - {rule: "ForexClear Annex 2.5.3(b), other pools", pot: funded, borne_by: short_bidders, pool: same_currency}
          - {rule: "ForexClear Annex 2.5.3(c), other pools", pot: funded, borne_by: winners, pool: same_currency}
          - {rule: ForexClear Annex 2.5.4, pot: funded, borne_by: losing_currencies}
          - {rule: ForexClear Annex 2.5.5, pot: funded, borne_by: members}
          - {rule: ForexClear Annex 2.5.6(a), pot: unfunded, borne_by: non_bidders}
          - {rule: ForexClear Annex 2.5.6(b), pot: unfunded, borne_by: short_bidders}
          - {rule: ForexClear Annex 2.5.6(c), pot: unfunded, borne_by: winners}
          - {rule: "ForexClear Annex 2.5.6(a), other pools", pot: unfunded, borne_by: non_bidders, pool: same_currency}
          - {rule: "ForexClear Annex 2.5.6(b), other pools", pot: unfunded, borne_by: short_bidders, pool: same_currency}
          - {rule: "ForexClear Annex 2.5.6(c), other pools", pot: unfunded, borne_by: winners, pool: same_currency}
          - {rule: ForexClear Annex 2.5.7, pot: unfunded, borne_by: losing_currencies}
          - {rule: ForexClear Annex 2.5.8, pot: unfunded, borne_by: members}

  repoclear:
    service: repoclear
    paragraphs:
      portfolios: RepoClear Annex 2.1
      auction: RepoClear Annex 2.3.1
      bids: RepoClear Annex 2.3.5
      acceptance: RepoClear Annex 2.3.6
      further_auction: RepoClear Annex 2.3.7
    portfolios_combine: {value: true, rule: RepoClear Annex 2.1}
    hedging_costs: {value: auction, rule: RepoClear Annex 2.2}
    invited_bidders: {value: 15, rule: RepoClear Annex 2.3.1}
    part_bids: {value: true, rule: RepoClear Annex 2.3.5}
    direct_sale: {value: true, rule: RepoClear Annex 2.3.9}
    initial_resources_by_risk: {value: true, rule: RepoClear Annex 2.4.2}
    attributed_together: {value: true, rule: RepoClear Annex 2.5.1}
    orders:
      standard:
        steps:
          - {rule: RepoClear Annex 2.5.3, pot: funded, borne_by: members}
          - {rule: RepoClear Annex 2.5.4, pot: unfunded, borne_by: members}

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
  repoclear:
    method: {value: cash_charge, rule: R9}
    limit:
      effect: {value: cap, rule: R9(b)}
      multiple: {value: 1, rule: R9(a)}
    ballot:
      test: {value: unopposed, rule: R10}
      effect: {value: repeat, rule: R10}
      quorum: {value: 0.95, rule: R10}
  commodities:
    method: {value: loss_charge, rule: C8}
    limit:
      effect: {value: cap, rule: C8(c)(i)}
      multiple: {value: 1, rule: C8(c)(i)}
    ballot:
      test: {value: unopposed, rule: C8(f)}
      effect: {value: raise, rule: C8(f)}
      quorum: {value: 0.95, rule: C8(f)}
      turnout_step: {value: 0.05, rule: C8(f)}
      small_below: {value: 20, rule: C8(f)}
      beyond_caps: {value: true, rule: C8(f)}
  equities:
    method: {value: loss_charge, rule: E8}
    liquidity_amounts: {value: true, rule: E8(c)(i)}
    limit:
      effect: {value: cap, rule: E8(c)(i)}
      multiple: {value: 1, rule: E8(c)(i)}
    ballot:
      test: {value: unopposed, rule: E8(f)}
      effect: {value: raise, rule: E8(f)}
      quorum: {value: 0.95, rule: E8(f)}
      turnout_step: {value: 0.05, rule: E8(f)}
      small_below: {value: 20, rule: E8(f)}
      beyond_caps: {value: true, rule: E8(f)}
  listed_rates:
    method: {value: loss_charge, rule: L8}
    liquidity_amounts: {value: true, rule: L8(c)(i)}
    limit:
      effect: {value: cap, rule: L8(c)(i)}
      multiple: {value: 1, rule: L8(c)(i)}
    ballot:
      test: {value: unopposed, rule: L8(f)}
      effect: {value: raise, rule: L8(f)}
      quorum: {value: 0.95, rule: L8(f)}
      turnout_step: {value: 0.05, rule: L8(f)}
      small_below: {value: 20, rule: L8(f)}
      beyond_caps: {value: true, rule: L8(f)}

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
  repoclear:
    method: {value: by_margin, rule: R11}
    close_out_days: {value: 1, rule: R11(a)}
    after_distribution: {value: true, rule: R11}
    house_bears_rest: {value: true, rule: 16(i)}
  commodities:
    method: {value: reduce_claims, rule: C10}
    close_out_days: {value: 1, rule: C10(b)}
    repays_distribution: {value: true, rule: C10(c)}
  equities:
    method: {value: reduce_claims, rule: E10}
    close_out_days: {value: 1, rule: E10(b)}
    repays_distribution: {value: true, rule: E10(c)}
  listed_rates:
    method: {value: reduce_claims, rule: L10}
    close_out_days: {value: 1, rule: L10(b)}
    repays_distribution: {value: true, rule: L10(c)}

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
  repoclear:
    order: {value: [[contributions]], rule: 36}
    after_distribution:
      value: [[closure], [loss_distribution, voluntary, contributions, capped_amount]]
      rule: R9(e)
      note: Service Closure Payments come back first under R11(e).
  commodities:
    order: {value: [[loss_distribution], [voluntary], [insurance], [contributions]], rule: C9}
  equities:
    order: {value: [[loss_distribution], [voluntary], [insurance], [contributions]], rule: E9}
  listed_rates:
    order: {value: [[loss_distribution], [voluntary], [insurance], [contributions]], rule: L9}
