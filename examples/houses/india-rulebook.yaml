# SEBI's order, which NSE Clearing follows. A model collected it from these summaries, and not from the circulars:
#   http://www.thehindubusinessline.com/markets/member-margins-to-be-used-first/article6357365.ece
#   https://www.scconline.com/blog/post/2020/01/04/amendments-made-to-guidelines-pertaining-to-core-settlement-guarantee-fund-default-waterfall-for-clearing-corporations/
# ASSUMED: that step 4 comes from the house's share; a day to pay; the grounds. The rules are labels.
# LEFT OUT: step 9, a cut in payouts, for which `loss_distribution` would serve; the second cap on a call, of 10% of the
#   core fund; and the limit of one call and one top-up in the 30 days.
edition: india
title: SEBI's default waterfall for an equity segment (an illustration)
calendar: IN
time_zone: Asia/Kolkata
grounds: {rule: default, value: [failed settlement]}
rules:
  default_notice: default
  margin_cover: own monies
  default_loss: loss
  defaulter_contribution: own monies
  certificate: loss
  insurance: step 1
  indemnity: core fund
funds:
  core:
    currency: INR
    completion_rule: default management
    services:
      equity:
        contribution_rule: core fund
        unfunded:
          rule: step 8
          period_limit: {value: 2, days: 30, rule: step 8}
          business_days_to_pay: {value: 1, rule: step 8, note: ASSUMED}
    waterfall:
      - {rule: step 1, sources: [{layer: insurance}]}
      - {rule: step 2, sources: [{pool: house_first_loss}]}
      - {rule: step 3, sources: [{pool: penalties}]}
      - {rule: step 4, sources: [{pool: house_first_share}]}
      - {rule: step 5, sources: [{pool: house_remaining_share}, {pool: exchange_share}, {pot: funded}]}
      - {rule: step 6, sources: [{pool: house_other_resources}]}
      - {rule: step 7, sources: [{pool: house_in_other_segments}, {pool: exchange_in_other_segments}]}
      - {rule: step 8, sources: [{pot: unfunded}]}
