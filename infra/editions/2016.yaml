# LCH.Clearnet Limited's Default Rules in 2016, while Listed Interest Rates had a fund of its own.
# The filing of 8 June 2016 with the CFTC prints that fund's supplement (Schedule 10) whole, and of
# the rest only the contents page. All that it does not give is borrowed, as `borrows` says.
edition: 2016
title: LCH.Clearnet Limited Default Rules, 2016, before the Rates fund
revision: 2
calendar: GB-ENG

borrows:
  - edition: 2013
    parts: [grounds, rules, first_defaulter_months, shared_capped_amount, accounts,
            indemnity_closes_at_notice, repayable_after_years,
            "*.swapclear", "*.forexclear", "*.repoclear", "*.commodities", "*.equities"]
    # Schedule 10 cites the new Rules 15, 19, 21 and 25. The others are numbered as in 2025-01.
    renumber: {16: 15, 23: 16, 24: 17, 26: 19, 27: 20, 28: 21, 29: 22, 30: 23, 31: 24,
               33: 25, 34: 26, 35: 27, 36: 28}
    note: The filing gives no figure for these, so they stand as in the last full text before it.

funds:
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
          - {pot: funded, service: listed_rates, rule: 21}
          - {pot: unfunded, service: listed_rates, rule: 21}

sizing:
  listed_rates:
    rule: L2(c)
    cover_two:
      look_back: {months: 3, rule: L2(b)}
      buffer: {value: 0.1, rule: L2(c)(i)}
      former_members_count: {value: true, rule: L2(b)}
    floor: {value: 1500000, rule: L2(c)(ii)}
    cap:
      {value: 500000000, adjustable: true, adjustable_from: 500000000,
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
      rule: L2(c)(v)
      minimum_rule: L7(d)
      exceptional_dates: {most: 3, months: 6, rule: L7(g)}
    supplementary: {value: fund_amount, shares_as_at: default, business_days_to_pay: 2, rule: L7(b)}
    late_payment_rule: 5(h)
    leaving: {uncertified_losses: 24, notice: 25, continuing_member: 26, liability: 27}

loss_distribution:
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
  listed_rates:
    method: {value: reduce_claims, rule: L10}
    close_out_days: {value: 1, rule: L10(b)}
    repays_distribution: {value: true, rule: L10(c)}

recoveries:
  listed_rates:
    order: {value: [[loss_distribution], [voluntary], [insurance], [contributions]], rule: L9}
