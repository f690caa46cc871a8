# CME Clearing's published order. A model collected it from this page, which may have changed:
#   https://www.cmegroup.com/articles/brochures-and-handbooks/101-overview-cme-clearing-financial-safeguards-waterfalls.html
# ASSUMED: 275% for one default; a cooling-off of five business days after each; a day to pay; the grounds.
#   Apart from 802.G, the rules are labels, not its numbers.
# LEFT OUT: the Base fund's tranches by product, and IRS assessments, which follow the third and fourth largest losses.
edition: cme
title: CME Clearing's Base and IRS waterfalls (an illustration)
calendar: US
time_zone: America/Chicago
grounds: {rule: default, value: [missed call, insolvency]}
rules:
  default_notice: default
  margin_cover: performance bond
  default_loss: loss
  defaulter_contribution: own deposit
  certificate: loss
  indemnity: guaranty fund
funds:
  base:
    currency: USD
    completion_rule: default management
    services:
      futures:
        contribution_rule: guaranty fund
        unfunded:
          rule: assessments
          limit: {value: 2.75, rule: assessments, note: ASSUMED}
          # The day of the notice, and five more.
          period_limit: {value: 5.5, business_days: 6, extends: true, rule: 802.G, note: The length is ASSUMED}
          business_days_to_pay: {value: 1, rule: assessments, note: ASSUMED}
    waterfall:
      - {rule: step 1, sources: [{pool: base_contribution}]}
      - {rule: step 2, sources: [{pot: funded}]}
      - {rule: step 3, sources: [{pot: unfunded}]}
  irs:
    currency: USD
    completion_rule: default management
    services:
      swaps: {contribution_rule: guaranty fund}
    waterfall:
      - {rule: step 1, sources: [{pool: irs_contribution}]}
      - {rule: step 2, sources: [{pot: funded}]}
