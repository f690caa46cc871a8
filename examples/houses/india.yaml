title: "India: the house, the exchange and the members share a tier, and a recovery repays the members first"
# ASSUMED: every amount, on a minimum corpus of 10bn.
# Model-worked, in millions: 7,700 - DAMSON's 500 - insurance 1,000 - 500 - 200 - 2,500 = 3,000.
# That is 40% of step 5's 7,500: 1,000 each from the house, the exchange and the members (600 and 400).
commands:
  - {type: adopt_rulebook, at: 2025-06-02, file: india-rulebook.yaml}
  - {type: admit_member, member: ALDER, services: [equity]}
  - {type: admit_member, member: BIRCH, services: [equity]}
  - {type: admit_member, member: DAMSON, services: [equity]}
  - {type: set_contribution, service: equity, member: ALDER, amount: 1500000000, paid: true}
  - {type: set_contribution, service: equity, member: BIRCH, amount: 1000000000, paid: true}
  - {type: set_contribution, service: equity, member: DAMSON, amount: 500000000, paid: true}
  - {type: set_pool, pool: house_first_loss, currency: INR, amount: 500000000}
  - {type: set_pool, pool: penalties, currency: INR, amount: 200000000, owner: core fund}
  - {type: set_pool, pool: house_first_share, currency: INR, amount: 2500000000}
  - {type: set_pool, pool: house_remaining_share, currency: INR, amount: 2500000000}
  - {type: set_pool, pool: exchange_share, currency: INR, amount: 2500000000, owner: exchange}
  - {type: set_pool, pool: house_other_resources, currency: INR, amount: 1000000000}
  - {type: set_pool, pool: house_in_other_segments, currency: INR, amount: 500000000}
  - {type: set_pool, pool: exchange_in_other_segments, currency: INR, amount: 300000000, owner: exchange}
  - {type: issue_default_notice, at: 2025-06-10, default: D1, member: DAMSON, ground: failed settlement}
  - {type: record_loss, default: D1, service: equity, amount: 7700000000}
  - {type: certify_default_loss, default: D1}
  - {type: issue_rule19_certificate, default: D1, insurance: {core: 1000000000}}
  - {type: attribute_losses, default: D1}
  - {type: record_recovery, at: 2025-09-01, default: D1, fund: core, amount: 500000000}
expect:
  defaults:
    D1:
      funds:
        core:
          uncovered: 0
          applied:
            insurance: 1000000000
            house_first_loss: 500000000
            penalties: 200000000
            house_first_share: 2500000000
            house_remaining_share: 1000000000
            exchange_share: 1000000000
            funded: 1000000000
            house_other_resources: 0
          borne: {ALDER: 600000000, BIRCH: 400000000}
          recovered: {ALDER: 300000000, BIRCH: 200000000}
