title: "Korea Exchange: two funds share one reserve, and every share is a whole won"
# An older page puts the whole reserve at 400bn. ASSUMED: its split, the members, their contributions and the losses.
# Model-worked, in billions. After DAMSON's own money the funds lack 60 and 240, so the junior 100 goes 20 and 80.
# Securities: 40 in three equal shares, with the odd won to ALDER. Derivatives: the members' 75, and 85 of the senior part.
commands:
  - {type: adopt_rulebook, at: 2025-06-02, file: krx-rulebook.yaml}
  - {type: admit_member, member: ALDER, services: [shares, futures]}
  - {type: admit_member, member: BIRCH, services: [shares, futures]}
  - {type: admit_member, member: CEDAR, services: [shares]}
  - {type: admit_member, member: DAMSON, services: [shares, futures]}
  - {type: set_contribution, service: shares, member: ALDER, amount: 30000000000, paid: true}
  - {type: set_contribution, service: shares, member: BIRCH, amount: 30000000000, paid: true}
  - {type: set_contribution, service: shares, member: CEDAR, amount: 30000000000, paid: true}
  - {type: set_contribution, service: shares, member: DAMSON, amount: 10000000000, paid: true}
  - {type: set_contribution, service: futures, member: ALDER, amount: 50000000000, paid: true}
  - {type: set_contribution, service: futures, member: BIRCH, amount: 25000000000, paid: true}
  - {type: set_contribution, service: futures, member: DAMSON, amount: 20000000000, paid: true}
  - {type: set_pool, pool: junior_reserve, currency: KRW, amount: 100000000000}
  - {type: set_pool, pool: senior_reserve, currency: KRW, amount: 300000000000}
  - {type: issue_default_notice, at: 2025-06-10, default: D1, member: DAMSON, ground: failed settlement}
  - {type: record_loss, default: D1, service: shares, amount: 70000000000}
  - {type: record_loss, default: D1, service: futures, amount: 260000000000}
  - {type: certify_default_loss, default: D1}
  - {type: issue_rule19_certificate, default: D1}
  - {type: attribute_losses, default: D1}
expect:
  defaults:
    D1:
      funds:
        securities:
          applied: {junior_reserve: 20000000000, funded: 40000000000, senior_reserve: 0}
          borne: {ALDER: 13333333334, BIRCH: 13333333333, CEDAR: 13333333333}
        derivatives:
          uncovered: 0
          applied: {junior_reserve: 80000000000, funded: 75000000000, senior_reserve: 85000000000}
