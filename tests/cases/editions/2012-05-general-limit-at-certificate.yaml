title: The General indemnity is limited by the contribution at the Rule 26 Certificate
# 2012 Rule 28(a). The Quarter Day of 31 July raises both contributions to 70m.
# 170m - 10m - 20m = 140m, and half of that is within each limit.
commands:
  - {type: adopt_rulebook, at: 2012-05-08, edition: 2012-05}
  - {type: admit_member, member: ALDER, services: [exchange]}
  - {type: admit_member, member: BIRCH, services: [exchange]}
  - {type: admit_member, member: DAMSON, services: [exchange]}
  - {type: set_contribution, service: exchange, member: ALDER, amount: 50000000, paid: true}
  - {type: set_contribution, service: exchange, member: BIRCH, amount: 50000000, paid: true}
  - {type: set_contribution, service: exchange, member: DAMSON, amount: 10000000, paid: true}
  - {type: issue_default_notice, at: 2012-07-25, default: D1, member: DAMSON, ground: 5(f)}
  - {type: set_contribution, at: 2012-08-01, service: exchange, member: ALDER, amount: 70000000, paid: true}
  - {type: set_contribution, service: exchange, member: BIRCH, amount: 70000000, paid: true}
  - {type: record_loss, at: 2012-08-10, default: D1, service: exchange, amount: 170000000}
  - {type: certify_default_loss, default: D1}
  - {type: issue_rule19_certificate, default: D1}
  - {type: attribute_losses, default: D1}
expect:
  defaults: {D1: {funds: {general: {applied: {funded: 140000000}, borne: {ALDER: 70000000, BIRCH: 70000000}}}}}
