# The 2016 rules once the SwapClear and Listed Interest Rates funds had become one Rates fund. The
# filing of 8 June 2016 dates the merger, and prints none of the new fund's rules.
edition: 2016-05
title: LCH.Clearnet Limited Default Rules, 2016, with the Rates fund
revision: 2
in_force_from: 2016-05-23
calendar: GB-ENG

borrows:
  - edition: 2016
    parts: [grounds, rules, first_defaulter_months, shared_capped_amount, accounts,
            indemnity_closes_at_notice, repayable_after_years,
            "*.forexclear", "*.repoclear", "*.commodities", "*.equities"]
    note: The merger left these as they were. Edition 2016 takes them from 2013.
  - edition: 2025-01
    parts: ["*.rates"]
    note: The filing gives no figure for the Rates fund, so it stands as in the next full text.
