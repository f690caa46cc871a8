# The parameters of LCH Limited's Default Rules of January 2025. Each cites its rule.
edition: 2025-01
title: LCH Limited Default Rules, January 2025
revision: 2
calendar: GB-ENG

grounds:
  rule: 5
  value: [5(a), 5(b), 5(c), 5(d), 5(e), 5(f), 5(g), 5(h), 5(i),
          5(j), 5(k), 5(l), 5(m), 5(n), 5(o), 5(p), 5(q), 5(r)]

rules:
  default_notice: 3
  exchange: 6(o)
  loss: 8
  margin_cover: 15(a)
  defaulter_contribution: 15(b)
  agent_resource: 15(c)
  capped_amount: 15(d)
  insurance: 15(f)
  default_loss: 16(b)
  certificate: 19
  indemnity: 21

first_defaulter_months: {value: 3, rule: 22}
repayable_after_years: {value: 50, rule: 16(a)(v)}

accounts:
  paragraphs:
    net_sums: 9
    kinds_of_account: 11(b)
    treasury: 11(d)
    portfolios: Client Clearing Annex 2
    identification: Client Clearing Annex 4.3
    backup: Client Clearing Annex 4.4
    porting: Client Clearing Annex 6
    omnibus_porting: Client Clearing Annex 8
    close_out: Client Clearing Annex 9
    entitlement: Client Clearing Annex 9.1
    aggregate_entitlement: Client Clearing Annex 9.3
  porting_window:
    least_hours: {value: 24, rule: Client Clearing Annex 4.1}
    least_hours_if_reduced: {value: 12, rule: Client Clearing Annex 4.1(d)}
    reduction_trigger: {value: 0.5, rule: Client Clearing Annex 4.1(d)}
  same_client_set_off: {value: true, rule: 15(a)(ii)}
  unidentified_accounts_combine: {value: true, rule: "Client Clearing Annex 9.3, 9.4"}
  agents:
    repoclear: {indemnity: 19(a), buffer: 15(a)(iii)}

funds:
  forexclear:
    currency: USD
    completion_rule: F7(c)
    services:
      forexclear:
        contribution_rule: F5
        unfunded:
          rule: F8
          trigger: {value: 0.25, rule: F8}
          trigger_counts_defaulters: {value: true, rule: F8}
          window_closes_at_completion: {value: true, rule: F8(a)}
          call_follows_expectation: {value: true, rule: F8(b)}
          limit: {value: 1, rule: F8(c)}
          defaults_in_period: {value: 3, rule: F8(d)}
          period_months: {value: 6, rule: F8(d)}
          business_days_to_pay: {value: 1, rule: F8(e)}
    recourse:
      - tranches:
          - {pot: funded, service: forexclear, rule: ForexClear Annex 2.4(a)(i)}
          - {pot: unfunded, service: forexclear, rule: ForexClear Annex 2.4(a)(ii)}

  rates:
    currency: GBP
    completion_rule: CS7
    services:
      swapclear:
        contribution_rule: S5
        unfunded:
          rule: S8
          trigger: {value: 0.25, rule: S8}
          trigger_counts_defaulters: {value: true, rule: S8}
          window_closes_at_completion: {value: true, rule: S8(a)}
          call_follows_expectation: {value: true, rule: S8(b)}
          limit: {value: 1, rule: S8(c)}
          defaults_in_period: {value: 3, rule: S8(d)}
          period_months: {value: 6, rule: S8(d)}
          business_days_to_pay: {value: 1, rule: S8}
      listed_rates:
        contribution_rule: L5
        loss_kinds: [exchange, market, auction]
        unfunded:
          rule: L8
          trigger: {value: 0.25, rule: L8}
          trigger_counts_defaulters: {value: true, rule: L8}
          window_closes_at_completion: {value: true, rule: L8(a)}
          call_follows_expectation: {value: true, rule: L8(b)}
          limit: {value: 1, rule: L8(c)}
          defaults_in_period: {value: 3, rule: L8(d)}
          period_months: {value: 6, rule: L8(d)}
          business_days_to_pay: {value: 1, rule: L8(e)}
    recourse:
      - kinds: [market, auction]
        tranches:
          - {pot: funded, service: swapclear, rule: Rates Annex 2.5(a)(i)}
          - {pot: funded, service: listed_rates, members: joint, rule: Rates Annex 2.5(a)(ii)}
          - {pot: funded, service: listed_rates, members: sole, rule: Rates Annex 2.5(a)(iii)}
          - {pot: unfunded, service: swapclear, rule: Rates Annex 2.5(a)(iv)}
          - {pot: unfunded, service: listed_rates, members: joint, rule: Rates Annex 2.5(a)(v)}
          - {pot: unfunded, service: listed_rates, members: sole, rule: Rates Annex 2.5(a)(vi)}
      - kinds: [exchange]
        defaulter: sole
        tranches:
          - {pot: funded, service: listed_rates, rule: Rates Annex 2.9(a)(i)}
          - {pot: funded, service: swapclear, rule: Rates Annex 2.9(a)(ii)}
          - {pot: unfunded, service: listed_rates, rule: Rates Annex 2.9(a)(iii)}
          - {pot: unfunded, service: swapclear, rule: Rates Annex 2.9(a)(iv)}
      - kinds: [exchange]
        defaulter: joint
        tranches:
          - {pot: funded, service: listed_rates, members: joint, rule: Rates Annex 2.9(b)(i)}
          - {pot: funded, service: listed_rates, members: sole, rule: Rates Annex 2.9(b)(ii)}
          - {pot: funded, service: swapclear, rule: Rates Annex 2.9(b)(iii)}
          - {pot: unfunded, service: listed_rates, members: joint, rule: Rates Annex 2.9(b)(iv)}
          - {pot: unfunded, service: listed_rates, members: sole, rule: Rates Annex 2.9(b)(v)}
          - {pot: unfunded, service: swapclear, rule: Rates Annex 2.9(b)(vi)}

  repoclear:
    currency: GBP
    completion_rule: R8(c)
    services:
      repoclear:
        contribution_rule: R6
        unfunded:
          rule: R9
          measured_on_fund_amount: {value: true, rule: R9}
          spares_joiners: {value: true, rule: R9(b)}
          trigger: {value: 0.25, rule: R9}
          trigger_counts_defaulters: {value: false, rule: R9}
          window_closes_at_completion: {value: true, rule: R9(a)}
          call_follows_expectation: {value: false, rule: R9(b)}
          limit: {value: 1, rule: R9(c)}
          further_calls_follow_payment: {value: true, rule: R9(c)}
          defaults_in_period: {value: 3, rule: R9(d)}
          period_months: {value: 6, rule: R9(d)}
          business_days_to_pay: {value: 1, rule: R9(e)}
    recourse:
      - tranches:
          - {pot: funded, service: repoclear, rule: 21(b)}
          - {pot: unfunded, service: repoclear, rule: 21(b)}

  equities:
    currency: GBP
    completion_rule: E8(c)
    services:
      equities:
        contribution_rule: E7
        loss_kinds: [market, exchange]
        unfunded:
          rule: E9
          trigger: {value: 0.25, rule: E9}
          trigger_counts_defaulters: {value: true, rule: E9}
          window_closes_at_completion: {value: true, rule: E9(a)}
          call_follows_expectation: {value: true, rule: E9(b)}
          limit: {value: 1, rule: E9(c)}
          defaults_in_period: {value: 3, rule: E9(d)}
          period_months: {value: 6, rule: E9(d)}
          business_days_to_pay: {value: 1, rule: E9(e)}
    recourse:
      - tranches:
          - {pot: funded, service: equities, rule: 21(b)}
          - {pot: unfunded, service: equities, rule: 21(b)}

sizing:
  forexclear:
    rule: F1(d)
    cover_two:
      look_back: {business_days: 30, rule: F1(c)}
      buffer: {value: 0.1, rule: F1(a)}
      additional_margin: {value: true, rule: F1(a)}
      additional_margin_repaid: {value: 4, rule: F1(a), note: Taken to be as in R6}
      former_members_count: {value: true, rule: F3(a)}
    floor: {value: 70000000, rule: F1(d)}
    services:
      forexclear:
        rule: F2(e)
        weights: {value: [largest_loss], rule: F2(b)(i)}
        look_back: {business_days: 30, rule: F1(a)}
        minimum: {value: 5000000, rule: F2(b)(ii)}
        tolerance:
          method: {value: opt_in, rule: F2(d)}
          added_to_fund: {value: true, rule: F1(d)(ii)}
          minimum: {value: 10000000, rule: F2(d)}
        round_up_to: {value: 1000, rule: F3(b)}
        new_member: {value: 5000000, rule: F4}
        new_members_apart: {value: true, rule: F3(c)}
        interest_rule: F6
        accelerated_resignation: {value: 4, rule: F3(d)}
    business_days_to_pay: {value: 4, rule: F3(d), note: The Contribution Payment Date}
    recalculation: {method: discretion, rule: F1(f)}
    suspension: {method: default_period, calendar_days: 30, rule: F1(e)}
    supplementary:
      {value: held, shares_as_at: last_determination, business_days_to_pay: 2, rule: F7(c),
       raises_indemnity: {value: true, rule: 21(a)}}
    late_payment_rule: 5(h)
    leaving: {uncertified_losses: 24, notice: 25, continuing_member: 26, liability: 27}

  rates:
    rule: CS1(d)
    cover_two:
      look_back: {business_days: 60, rule: CS1(c)}
      buffer: {value: 0.1, rule: CS1(a)}
      additional_margin: {value: true, rule: CS1(a)}
      additional_margin_repaid: {value: 4, rule: CS1(a), note: Taken to be as in R6}
      former_members_count: {value: true, rule: S3(a)}
    floor: {value: 1000000000, rule: CS1(d)}
    cap: {value: 6000000000, rule: CS1(d)}
    services:
      swapclear:
        rule: S2(e)
        weights: {value: [largest_loss], rule: S2(b)(i)}
        look_back: {business_days: 20, rule: S1}
        minimum: {value: 10000000, rule: S2(b)(ii)}
        excess: [{over: amount, repeated: true, rule: S2(c)(iii)}]
        tolerance:
          method: {value: by_use, rule: S2(d)}
          added_to_fund: {value: true, rule: CS1(d)(ii)}
          minimum: {value: 4000000, rule: S2(d)(i)}
          maximum: {value: 30000000, rule: S2(d)(ii)}
          look_back: {business_days: 20, rule: S1}
        round_up_to: {value: 1000, rule: S3(b)}
        new_member: {value: 14000000, rule: S4}
        new_members_apart: {value: true, rule: S3(c)}
        interest_rule: S6
        accelerated_resignation: {value: 4, rule: S3(d)}
      listed_rates:
        rule: L2(c)
        split:
          rule: CS2
          floor: {value: 10000000, rule: CS2(a)}
          floor_per_member: {value: 2000000, rule: CS2(a)}
        weights: {value: [largest_loss], rule: L2(b)(i)}
        look_back: {business_days: 20, rule: L1}
        least_measure: {value: 2000000, rule: L1, note: The least Initial Amount}
        minimum: {value: 2000000, rule: L2(b)(ii)}
        excess: [{over: amount, repeated: true, rule: L2(c)(iii)}]
        round_up_to: {value: 1000, rule: L3(b)}
        new_member: {value: 2000000, rule: L4}
        new_members_apart: {value: true, rule: L3(c)}
        interest_rule: L6
        accelerated_resignation: {value: 4, rule: L3(d)}
    business_days_to_pay: {value: 4, rule: S3(d), note: The Contribution Payment Date}
    recalculation: {method: discretion, rule: CS1(f)}
    suspension: {method: default_period, calendar_days: 30, rule: CS1(e)}
    supplementary:
      {value: held, shares_as_at: last_determination, business_days_to_pay: 2, rule: CS7,
       raises_indemnity: {value: true, rule: 21(a)}}
    late_payment_rule: 5(h)
    leaving: {uncertified_losses: 24, notice: 25, continuing_member: 26, liability: 27}

  repoclear:
    rule: R1(d)
    cover_two:
      look_back: {months: 1, business_days: 20, rule: R1(c)}
      buffer: {value: 0.1, rule: R1(a)}
      additional_margin: {value: true, rule: R1(a)}
      additional_margin_repaid: {value: 4, rule: R6}
      former_members_count: {value: true, rule: R3(a)}
    floor: {value: 500000000, rule: R1(d)}
    cap: {value: 2500000000, rule: R1(d)}
    services:
      repoclear:
        rule: R2(c)
        weights: {value: [end_of_day, peak], rule: R2(b)}
        look_back: {months: 1, business_days: 20, rule: R2(b)}
        minimum: {value: 2000000, rule: R2(b)}
        excess: [{over: amount, repeated: true, rule: R2(c)(iii)}]
        round_up_to: {value: 1000, rule: R3(b)}
        new_member: {value: 2000000, rule: R4}
        interest_rule: R7
        accelerated_resignation: {value: 4, rule: R3(d)}
    business_days_to_pay: {value: 4, rule: R3(d), note: The Contribution Payment Date}
    recalculation: {method: discretion, rule: R1(f)}
    suspension: {method: default_period, calendar_days: 30, rule: R1(e)}
    supplementary:
      {value: fund_amount, shares_as_at: default, rule: R8(c),
       raises_indemnity: {value: true, rule: 21(a)}}
    late_payment_rule: 5(h)
    leaving: {uncertified_losses: 24, notice: 25, continuing_member: 26, liability: 27}

  equities:
    rule: E1(d)
    cover_two:
      look_back: {months: 3, rule: E1(c)}
      buffer: {value: 0.1, rule: E1(a)}
      additional_margin: {value: true, rule: E1(a)}
      additional_margin_repaid: {value: 4, rule: E1(a), note: Taken to be as in R6}
      former_members_count: {value: true, rule: E3(a)}
    floor: {value: 1500000, adjustable: true, rule: E1(d)}
    cap: {adjustable: true, rule: E1(d), note: The Risk Committee sets it}
    services:
      equities:
        rule: E2(c)
        weights: {value: [end_of_day, peak], rule: E2(b)}
        look_back: {months: 3, rule: E2(b)}
        minimum: {value: 500000, rule: E2(b)}
        excess: [{over: amount, repeated: true, rule: E2(c)(iii)}]
        round_up_to: {value: 1000, rule: E3(b)}
        new_member: {value: 500000, rule: E4}
        interest_rule: E6
        accelerated_resignation: {value: 4, rule: E3(d)}
        lapses_with_any_default: {value: true, rule: E3(d)(iv)}
    business_days_to_pay: {value: 4, rule: E3(d), note: The Contribution Payment Date}
    recalculation: {method: discretion, rule: E1(f)}
    suspension: {method: default_period, calendar_days: 30, rule: E1(e)}
    supplementary:
      {value: held, shares_as_at: last_determination, business_days_to_pay: 2, rule: E8(c),
       raises_indemnity: {value: true, rule: 21(a)}}
    co_operating_houses_rule: E5
    late_payment_rule: 5(h)
    leaving: {uncertified_losses: 24, notice: 25, continuing_member: 26, liability: 27}

auctions:
  rates:
    service: swapclear
    paragraphs:
      portfolios: Rates Annex 2.1
      auction: Rates Annex 2.4(a)
      bids: Rates Annex 2.4(d)
      acceptance: Rates Annex 2.4(e)
      further_auction: Rates Annex 2.4(f)
    hedging_costs: {value: market, rule: Rates Annex 2.2, note: "Market Losses, as 1.6 defines them"}
    pools:
      rule: Rates Annex 2.6
      one_for_each: currency_and_category
      products: {irs: irs, inflation: inflation}
      counts_as: {portfolio_margined: {product: irs, currency: USD}}
      short_bidders_excess: {value: by_distance, rule: Rates Annex 2.7(b)(ii)}
      rejected_bid_is_no_bid: {value: true, rule: Rates Annex 1.6}
    orders:
      standard:  # an OTC Auction Portfolio
        steps:
          - {rule: Rates Annex 2.7(b)(i), pot: funded, borne_by: non_bidders, standing: expected}
          - {rule: Rates Annex 2.7(b)(ii), pot: funded, borne_by: short_bidders, standing: expected}
          - {rule: Rates Annex 2.7(b)(iii), pot: funded, borne_by: winners}
          - {rule: Rates Annex 2.7(c), pot: funded, borne_by: members}
          - {rule: Rates Annex 2.7(d), pot: funded, borne_by: joint_members, service: listed_rates}
          - {rule: Rates Annex 2.7(e), pot: funded, borne_by: sole_members, service: listed_rates}
          - {rule: Rates Annex 2.7(f)(i), pot: unfunded, borne_by: non_bidders, standing: expected}
          - {rule: Rates Annex 2.7(f)(ii), pot: unfunded, borne_by: short_bidders, standing: expected}
          - {rule: Rates Annex 2.7(f)(iii), pot: unfunded, borne_by: winners}
          - {rule: Rates Annex 2.7(g), pot: unfunded, borne_by: members}
          - {rule: Rates Annex 2.7(h), pot: unfunded, borne_by: joint_members, service: listed_rates}
          - {rule: Rates Annex 2.7(i), pot: unfunded, borne_by: sole_members, service: listed_rates}
      basis:
        bidders: joint_members
        pool_of: irs
        steps:
          - {rule: Rates Annex 2.8(b)(i), pot: funded, borne_by: non_bidders}
          - {rule: Rates Annex 2.8(b)(ii), pot: funded, borne_by: short_bidders}
          - {rule: Rates Annex 2.8(b)(iii), pot: funded, borne_by: winners}
          - {rule: Rates Annex 2.8(c), pot: funded, borne_by: members}
          - {rule: Rates Annex 2.8(d), pot: funded, borne_by: joint_members, service: listed_rates}
          - {rule: Rates Annex 2.8(e), pot: funded, borne_by: sole_members, service: listed_rates}
          - {rule: Rates Annex 2.8(f)(i), pot: unfunded, borne_by: non_bidders}
          - {rule: Rates Annex 2.8(f)(ii), pot: unfunded, borne_by: short_bidders}
          - {rule: Rates Annex 2.8(f)(iii), pot: unfunded, borne_by: winners}
          - {rule: Rates Annex 2.8(g), pot: unfunded, borne_by: members}
          - {rule: Rates Annex 2.8(h), pot: unfunded, borne_by: joint_members, service: listed_rates}
          - {rule: Rates Annex 2.8(i), pot: unfunded, borne_by: sole_members, service: listed_rates}
    gains:
      - {rule: Rates Annex 2.10(a)(A), pot: unfunded, losses: market}
      - {rule: Rates Annex 2.10(a)(B), pot: unfunded, losses: auction, service: swapclear}
      - {rule: Rates Annex 2.10(a)(C), pot: funded, losses: market}
      - {rule: Rates Annex 2.10(a)(D), pot: funded, losses: auction, service: swapclear}

  forexclear:
    service: forexclear
    paragraphs:
      portfolios: ForexClear Annex 2.1
      auction: ForexClear Annex 2.3(a)
      bids: ForexClear Annex 2.3(d)
      acceptance: ForexClear Annex 2.3(e)
      further_auction: ForexClear Annex 2.3(f)
    hedging_costs: {value: market, rule: ForexClear Annex 2.2, note: "Market Losses, as 1.4 defines them"}
    pools:
      rule: ForexClear Annex 2.5
      one_for_each: currency
      products:
        ndf: non_deliverable
        ndo: non_deliverable
        deliverable_forward: deliverable
        option: deliverable
        spot: deliverable
        swap: deliverable
      short_bidders_excess: {value: by_distance, rule: ForexClear Annex 2.6(b)(ii)}
      rejected_bid_is_no_bid: {value: true, rule: ForexClear Annex 1.4}
    orders:
      standard:
        steps:
          - {rule: ForexClear Annex 2.6(b)(i), pot: funded, borne_by: non_bidders, standing: aligned}
          - {rule: ForexClear Annex 2.6(b)(ii), pot: funded, borne_by: short_bidders, standing: aligned}
          - {rule: ForexClear Annex 2.6(b)(iii), pot: funded, borne_by: winners, standing: aligned}
          - {rule: ForexClear Annex 2.6(b)(iv), pot: funded, borne_by: non_bidders, standing: expected}
          - {rule: ForexClear Annex 2.6(b)(v), pot: funded, borne_by: short_bidders, standing: expected}
          - {rule: ForexClear Annex 2.6(b)(vi), pot: funded, borne_by: winners, standing: expected}
          - {rule: ForexClear Annex 2.6(b)(vii), pot: funded, borne_by: non_bidders, standing: other}
          - {rule: ForexClear Annex 2.6(b)(viii), pot: funded, borne_by: short_bidders, standing: other}
          - {rule: ForexClear Annex 2.6(b)(ix), pot: funded, borne_by: winners, standing: other}
          - {rule: ForexClear Annex 2.6(c), pot: funded, borne_by: members}
          - {rule: ForexClear Annex 2.6(d)(i), pot: unfunded, borne_by: non_bidders, standing: aligned}
          - {rule: ForexClear Annex 2.6(d)(ii), pot: unfunded, borne_by: short_bidders, standing: aligned}
          - {rule: ForexClear Annex 2.6(d)(iii), pot: unfunded, borne_by: winners, standing: aligned}
          - {rule: ForexClear Annex 2.6(d)(iv), pot: unfunded, borne_by: non_bidders, standing: expected}
          - {rule: ForexClear Annex 2.6(d)(v), pot: unfunded, borne_by: short_bidders, standing: expected}
          - {rule: ForexClear Annex 2.6(d)(vi), pot: unfunded, borne_by: winners, standing: expected}
          - {rule: ForexClear Annex 2.6(d)(vii), pot: unfunded, borne_by: non_bidders, standing: other}
          - {rule: ForexClear Annex 2.6(d)(viii), pot: unfunded, borne_by: short_bidders, standing: other}
          - {rule: ForexClear Annex 2.6(d)(ix), pot: unfunded, borne_by: winners, standing: other}
          - {rule: ForexClear Annex 2.6(e), pot: unfunded, borne_by: members}
    gains:
      - {rule: ForexClear Annex 2.7(a)(i), pot: unfunded, losses: market}
      - {rule: ForexClear Annex 2.7(a)(ii), pot: unfunded, losses: auction}
      - {rule: ForexClear Annex 2.7(a)(iii), pot: funded, losses: market}
      - {rule: ForexClear Annex 2.7(a)(iv), pot: funded, losses: auction}

  repoclear:
    service: repoclear
    paragraphs:
      portfolios: RepoClear Annex 2.1
      auction: RepoClear Annex 2.3(a)
      bids: RepoClear Annex 2.3(e)
      acceptance: RepoClear Annex 2.3(f)
      further_auction: RepoClear Annex 2.3(g)
    hedging_costs: {value: auction, rule: RepoClear Annex 2.2}
    invited_bidders: {value: 15, rule: RepoClear Annex 2.3(a)}
    part_bids: {value: true, rule: RepoClear Annex 2.3(e)}
    direct_sale: {value: true, rule: RepoClear Annex 2.3(i)}
    portfolios_combine: {value: true, rule: RepoClear Annex 2.1}
    initial_resources_by_risk: {value: true, rule: RepoClear Annex 2.4(b)}
    attributed_together: {value: true, rule: RepoClear Annex 2.5(a)}
    orders:
      standard:
        steps:
          - {rule: RepoClear Annex 2.5(c), pot: funded, borne_by: members}
          - {rule: RepoClear Annex 2.5(d), pot: unfunded, borne_by: members}

  equities:
    service: equities
    paragraphs:
      portfolios: E10(g)
      auction: E10(g)
      bids: E10(g)(iii)
      acceptance: E10(g)(iv)
      further_auction: E10(g)(v)
    during_loss_distribution: {value: true, rule: E10(g)}
    hedging_costs: {value: market, rule: 6(l)}
    part_bids: {value: true, rule: E10(g)(iii)}
    direct_sale: {value: true, rule: "E10(g)(vi), (h)"}
    orders:
      standard:
        steps:
          - {rule: 21(b), pot: funded, borne_by: members}
          - {rule: 21(b), pot: unfunded, borne_by: members}

loss_distribution:
  rates:
    method: {value: gains_haircut, rule: CS4}
    exchange_losses: {value: true, rule: CS4(a)}
    cut_off_days: {value: 10, rule: CS4(a)}
    limit:
      effect: {value: trigger, rule: CS4(a)}
      multiple: {value: 2, rule: CS4(a)}
      floor: {value: 200000000, rule: CS4(a)}
    ballot:
      test: {value: requisite, rule: CS4(d)(iv)}
      effect: {value: raise, rule: CS4(d)(ii)}
      quorum: {value: 0.5, rule: CS4(d)(iv)}
      majority: {value: 0.75, rule: CS4(a)}
      extension_days: {value: 10, rule: CS4(d)(ii)}
      max_increase: {value: 1, rule: CS4(d)(ii)}
      max_revisions: {value: 5, rule: CS4(d)(iv)}
  forexclear:
    method: {value: gains_haircut, rule: F9}
    cut_off_days: {value: 10, rule: F9(a)}
    limit:
      effect: {value: trigger, rule: F9(a)}
      multiple: {value: 2, rule: F9(a)}
      floor: {value: 200000000, rule: F9(a)}
    ballot:
      test: {value: requisite, rule: F9(f)}
      effect: {value: raise, rule: F9(d)}
      quorum: {value: 0.5, rule: F9(f)}
      majority: {value: 0.75, rule: F9(a)}
      extension_days: {value: 10, rule: F9(d)}
      max_increase: {value: 1, rule: F9(d)}
      max_revisions: {value: 5, rule: F9(f)}
  repoclear:
    method: {value: cash_charge, rule: R10}
    cut_off_days: {value: 10, rule: R10(a)}
    limit:
      effect:
        value: cap
        rule: R10(b)
        note: The Cap Amount is not defined, and is read as the Trigger Amount.
      multiple: {value: 2, rule: R10(a)}
    ballot:
      test: {value: requisite, rule: R10(c)(iv)}
      effect: {value: raise, rule: R10(c)(ii)}
      quorum: {value: 0.5, rule: R10(c)(iv)}
      majority: {value: 0.75, rule: R10(a)}
      extension_days: {value: 10, rule: R10(c)(ii)}
      max_increase: {value: 1, rule: R10(c)(ii)}
      max_revisions: {value: 5, rule: R10(c)(iv)}
  equities:
    method: {value: loss_charge, rule: E10}
    liquidity_amounts: {value: true, rule: E10(c)(i)}
    cut_off_days: {value: 10, rule: E10(b)}
    limit:
      effect: {value: trigger, rule: E10(b)}
      multiple: {value: 2, rule: E10(b)}
    ballot:
      test: {value: requisite, rule: E10(d)(iv)}
      effect: {value: raise, rule: E10(d)(ii)}
      quorum: {value: 0.5, rule: E10(d)(iv)}
      majority: {value: 0.75, rule: E10(b)}
      extension_days: {value: 10, rule: E10(d)(ii)}
      max_increase: {value: 1, rule: E10(d)(ii)}
      max_revisions: {value: 5, rule: E10(d)(iv)}

closure:
  rates:
    method: {value: reduce_claims, rule: CS6}
    voluntary_days: {value: 1, rule: CS5}
    close_out_days: {value: 1, rule: CS6(a)}
    repays_distribution: {value: true, rule: CS6(b)}
  forexclear:
    method: {value: reduce_claims, rule: F11}
    voluntary_days: {value: 1, rule: F10}
    close_out_days: {value: 1, rule: F11(a)}
    repays_distribution: {value: true, rule: F11(b)}
  repoclear:
    method: {value: by_contribution, rule: R12}
    voluntary_days: {value: 1, rule: R11}
    account_days: {value: 1, rule: R10(a)}
    after_distribution: {value: true, rule: R12}
  equities:
    method: {value: reduce_claims, rule: E12}
    close_out_days: {value: 1, rule: E12(b)}
    repays_distribution: {value: true, rule: E12(c)}

recoveries:
  rates:
    order: {value: [[loss_distribution], [voluntary], [contributions]], rule: CS8}
  forexclear:
    order: {value: [[loss_distribution], [voluntary], [contributions]], rule: F12}
  repoclear:
    order:
      value: [[closure], [loss_distribution], [voluntary], [contributions]]
      rule: R13
      note: Service Closure Payments come back first under R12(g). R13 is followed over R10(f).
  equities:
    order: {value: [[loss_distribution], [voluntary], [contributions]], rule: E11}
