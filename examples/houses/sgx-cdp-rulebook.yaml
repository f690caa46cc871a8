# The order of SGX's Central Depository, as amended on 31 October 2024. A model collected it from these pages:
#   https://rulebook.sgx.com/rulebook/79-order-application-contributions
#   https://rulebook.sgx.com/rulebook/710-top-clearing-members-contributions-event-default
# The collateralised contribution is `funded` here, and the contingent one `unfunded`.
# ASSUMED: that the two are equal, so that 3 x both is 6 x one; a day to pay; the grounds; rules not given by number.
# LEFT OUT: Rule 7.10.6, which qualifies the cap. The 30 days run from a notice, and do not roll. A later default resumes
#   where the last stopped (7.9.2) only while nothing is topped up: a refill is used in its own tier.
edition: sgx-cdp
title: SGX CDP's order for securities (an illustration)
calendar: SG
time_zone: Asia/Singapore
grounds: {rule: event of default, value: [missed payment, insolvency]}
rules:
  default_notice: event of default
  margin_cover: margin
  default_loss: loss
  defaulter_contribution: own contribution
  certificate: loss
  indemnity: 7.9.1
funds:
  clearing_fund:
    currency: SGD
    completion_rule: default management
    services:
      securities:
        contribution_rule: clearing fund
        unfunded:
          rule: 7.9.1(4)
          limit: {value: 1, rule: 7.10.4, note: The multiple is ASSUMED}
          period_limit: {value: 6, days: 30, counts_funded: true, rule: 7.10.5}
          business_days_to_pay: {value: 1, rule: 7.9.1(4), note: ASSUMED}
    waterfall:
      - {rule: 7.9.1(1), sources: [{pool: first_contribution}]}
      - {rule: 7.9.1(2), sources: [{pot: funded}]}
      - {rule: 7.9.1(3), sources: [{pool: second_contribution}]}
      - {rule: 7.9.1(4), sources: [{pot: unfunded}]}
