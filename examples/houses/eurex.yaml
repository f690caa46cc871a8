title: "Eurex Clearing: the house's capital shares a loss with the fund, and then with the assessments"
# The pools' sizes are published. ASSUMED: the members, their contributions and the loss.
# Model-worked, in millions: 2,336 - DAMSON's 100 - first capital 143 = 2,093. Step 2 gives all its 943 + 57.
# Step 3 can give 2 x 943 + 300 = 2,186, of which 1,093 is half: assessments of 943, and 150 from the house.
commands:
  - {type: adopt_rulebook, at: 2025-06-02, file: eurex-rulebook.yaml}
  - {type: admit_member, member: ALDER, services: [listed]}
  - {type: admit_member, member: BIRCH, services: [listed]}
  - {type: admit_member, member: DAMSON, services: [listed]}
  - {type: set_contribution, service: listed, member: ALDER, amount: 600000000, paid: true}
  - {type: set_contribution, service: listed, member: BIRCH, amount: 343000000, paid: true}
  - {type: set_contribution, service: listed, member: DAMSON, amount: 100000000, paid: true}
  - {type: set_pool, pool: first_capital, currency: EUR, amount: 143000000}
  - {type: set_pool, pool: second_capital, currency: EUR, amount: 57000000}
  - {type: set_pool, pool: further_dedicated_amount, currency: EUR, amount: 300000000}
  - {type: set_pool, pool: remaining_equity, currency: EUR, amount: 600000000}
  - {type: issue_default_notice, at: 2025-06-10, default: D1, member: DAMSON, ground: missed call}
  - {type: record_loss, default: D1, service: listed, amount: 2336000000}
  - {type: certify_default_loss, default: D1}
  - {type: issue_rule19_certificate, default: D1}
  - {type: call_unfunded, default: D1, service: listed, amount: 943000000}
  - {type: settle_calls, at: 2025-06-11, service: listed}
  - {type: attribute_losses, default: D1}
expect:
  defaults:
    D1:
      funds:
        default_fund:
          uncovered: 0
          applied:
            first_capital: 143000000
            funded: 943000000
            second_capital: 57000000
            unfunded: 943000000
            further_dedicated_amount: 150000000
            remaining_equity: 0
          borne: {ALDER: 1200000000, BIRCH: 686000000}
