title: "CME Clearing: two defaults in one cooling-off period take assessments to their cap"
# The pools' sizes are published. ASSUMED: the members, their contributions and the losses.
# Model-worked, in millions. D1: 4,800 - DAMSON's 200 - CME's 100 - the fund's 1,200 = 3,300, which is 275% of 1,200.
# D2: CEDAR's deposit, CME's layer and the fund are spent. A second 275% of 1,000 makes 550%, and leaves 250 of 3,000.
# The IRS layer is not touched.
commands:
  - {type: adopt_rulebook, at: 2025-06-02, file: cme-rulebook.yaml}
  - {type: admit_member, member: ALDER, services: [futures]}
  - {type: admit_member, member: BIRCH, services: [futures]}
  - {type: admit_member, member: CEDAR, services: [futures]}
  - {type: admit_member, member: DAMSON, services: [futures]}
  - {type: set_contribution, service: futures, member: ALDER, amount: 600000000, paid: true}
  - {type: set_contribution, service: futures, member: BIRCH, amount: 400000000, paid: true}
  - {type: set_contribution, service: futures, member: CEDAR, amount: 200000000, paid: true}
  - {type: set_contribution, service: futures, member: DAMSON, amount: 200000000, paid: true}
  - {type: set_pool, pool: base_contribution, currency: USD, amount: 100000000}
  - {type: set_pool, pool: irs_contribution, currency: USD, amount: 150000000}
  - {type: issue_default_notice, at: 2025-06-09, default: D1, member: DAMSON, ground: missed call}
  - {type: record_loss, default: D1, service: futures, amount: 4800000000}
  - {type: certify_default_loss, default: D1}
  - {type: issue_rule19_certificate, default: D1}
  - {type: call_unfunded, default: D1, service: futures, amount: 3300000000}
  - {type: settle_calls, at: 2025-06-10, service: futures}
  - {type: attribute_losses, default: D1}
  - {type: issue_default_notice, at: 2025-06-12, default: D2, member: CEDAR, ground: insolvency}
  - {type: record_loss, default: D2, service: futures, amount: 3000000000}
  - {type: certify_default_loss, default: D2}
  - {type: issue_rule19_certificate, default: D2}
  - {type: call_unfunded, default: D2, service: futures, amount: 2750000000}
  - {type: settle_calls, at: 2025-06-13, service: futures}
  - {type: attribute_losses, default: D2}
expect:
  funds:
    irs: {pools: {irs_contribution: 150000000}}
  defaults:
    D1:
      funds:
        base:
          uncovered: 0
          applied: {base_contribution: 100000000, funded: 1200000000, unfunded: 3300000000}
          borne: {ALDER: 2250000000, BIRCH: 1500000000, CEDAR: 750000000}
    D2:
      funds:
        base:
          uncovered: 250000000
          borne: {ALDER: 1650000000, BIRCH: 1100000000}
