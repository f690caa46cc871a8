# Eurex Clearing's published order. A model collected it from these pages, which may have changed:
#   https://www.eurexchange.com/ec-en/services/risk-management/default-waterfall/contribution-of-eurex_clearing
#   https://www.eurexchange.com/ec-en/services/risk-management/default-waterfall/assessments-and-replenishment
# ASSUMED: that the second layer shares pro rata; a day to pay; the grounds. The rules are labels, not its numbers.
# LEFT OUT: liquidation groups, the juniorising of poor bidders, a capped period's early end, and the parent's
#   comfort letter, which gives members no rights. The last two pools are not prefunded, but a disclosure counts them.
edition: eurex
title: Eurex Clearing's default waterfall (an illustration)
calendar: DE
time_zone: Europe/Berlin
grounds: {rule: termination, value: [missed call, insolvency]}
rules:
  default_notice: termination
  margin_cover: margin
  default_loss: difference claim
  defaulter_contribution: own contribution
  certificate: realisation
  indemnity: default fund
funds:
  default_fund:
    currency: EUR
    completion_rule: default management
    services:
      listed:
        contribution_rule: default fund
        unfunded:
          rule: assessments
          period_limit: {value: 2, business_days: 20, extends: true, max_months: 3, rule: capped period}
          business_days_to_pay: {value: 1, rule: assessments, note: ASSUMED}
    waterfall:
      - {rule: step 1, sources: [{pool: first_capital}]}
      - {rule: step 2, sources: [{pot: funded}, {pool: second_capital}]}
      - {rule: step 3, sources: [{pot: unfunded}, {pool: further_dedicated_amount}]}
      - {rule: step 4, sources: [{pool: remaining_equity}]}
