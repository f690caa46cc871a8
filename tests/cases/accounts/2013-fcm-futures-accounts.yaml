title: An FCM's omnibus futures accounts are one account
# 2013 Rule 10(c)(vi). Combined, 40m of cover meets the 40m loss, and no member pays.
commands:
  - {type: adopt_rulebook, at: 2013-07-01, edition: "2013"}
  - {type: admit_member, member: ALDER, services: [listed_rates]}
  - {type: admit_member, member: DAMSON, services: [listed_rates]}
  - {type: set_contribution, service: listed_rates, member: ALDER, amount: 50000000, paid: true}
  - {type: set_contribution, service: listed_rates, member: DAMSON, amount: 1000000, paid: true}
  - {type: issue_default_notice, at: 2013-07-10, default: D1, member: DAMSON, ground: 5(f)}
  - {type: register_account, default: D1, account: F1, service: listed_rates, kind: fcm_futures}
  - {type: register_account, default: D1, account: F2, service: listed_rates, kind: fcm_futures}
  - {type: record_margin_cover, default: D1, service: listed_rates, account: F1, amount: 40000000}
  - {type: record_loss, default: D1, service: listed_rates, account: F2, amount: 40000000}
  - {type: certify_default_loss, default: D1}
  - {type: issue_rule19_certificate, default: D1}
  - {type: attribute_losses, default: D1}
expect:
  defaults: {D1: {funds: {listed_rates: {applied: {margin_cover: 40000000, funded: 0}}}}}
