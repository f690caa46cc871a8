title: "SGX CDP: a second default resumes where the first stopped"
# ASSUMED: every amount, since none was published with the order.
# Model-worked, in millions. D1: 55 - DAMSON's 5 - CDP's first 30 = 20, which is half of the others' 40.
# D2: 45 - CEDAR's remaining 5 - the others' remaining 15 - CDP's second 10 = 15, called as 10 and 5.
commands:
  - {type: adopt_rulebook, at: 2025-06-02, file: sgx-cdp-rulebook.yaml}
  - {type: admit_member, member: ALDER, services: [securities]}
  - {type: admit_member, member: BIRCH, services: [securities]}
  - {type: admit_member, member: CEDAR, services: [securities]}
  - {type: admit_member, member: DAMSON, services: [securities]}
  - {type: set_contribution, service: securities, member: ALDER, amount: 20000000, paid: true}
  - {type: set_contribution, service: securities, member: BIRCH, amount: 10000000, paid: true}
  - {type: set_contribution, service: securities, member: CEDAR, amount: 10000000, paid: true}
  - {type: set_contribution, service: securities, member: DAMSON, amount: 5000000, paid: true}
  - {type: set_pool, pool: first_contribution, currency: SGD, amount: 30000000}
  - {type: set_pool, pool: second_contribution, currency: SGD, amount: 10000000}
  - {type: issue_default_notice, at: 2025-06-10, default: D1, member: DAMSON, ground: missed payment}
  - {type: record_loss, default: D1, service: securities, amount: 55000000}
  - {type: certify_default_loss, default: D1}
  - {type: issue_rule19_certificate, default: D1}
  - {type: attribute_losses, default: D1}
  - {type: complete_default_management, default: D1, fund: clearing_fund}
  - {type: issue_default_notice, at: 2025-06-19, default: D2, member: CEDAR, ground: insolvency}
  - {type: record_loss, default: D2, service: securities, amount: 45000000}
  - {type: certify_default_loss, default: D2}
  - {type: issue_rule19_certificate, default: D2}
  - {type: call_unfunded, default: D2, service: securities, amount: 15000000}
  - {type: settle_calls, at: 2025-06-20, service: securities}
  - {type: attribute_losses, default: D2}
expect:
  defaults:
    D1:
      funds:
        clearing_fund:
          applied: {first_contribution: 30000000, funded: 20000000, second_contribution: 0}
          borne: {ALDER: 10000000, BIRCH: 5000000, CEDAR: 5000000}
    D2:
      funds:
        clearing_fund:
          uncovered: 0
          applied: {first_contribution: 0, funded: 15000000, second_contribution: 10000000, unfunded: 15000000}
          borne: {ALDER: 20000000, BIRCH: 10000000}
