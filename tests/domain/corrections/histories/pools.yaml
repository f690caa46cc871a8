commands:
  - type: adopt_rulebook
    at: 2025-06-02
    rulebook:
      edition: pooled
      title: A house with a pool of its own capital
      calendar: DE
      grounds: {rule: 1, value: [missed call]}
      rules: {default_notice: 1, margin_cover: 2, default_loss: 2, defaulter_contribution: 3, certificate: 4, indemnity: 5}
      funds:
        main:
          currency: EUR
          completion_rule: 8
          services: {listed: {contribution_rule: 9}}
          waterfall: [{rule: 5, sources: [{pot: funded}, {pool: capital}]}]
  - {type: admit_member, member: A, services: [listed]}
  - {type: admit_member, member: D, services: [listed]}
  - {type: set_contribution, service: listed, member: A, amount: 90000000, paid: true}
  - {type: set_pool, pool: capital, currency: EUR, amount: 10000000}
  - {type: issue_default_notice, at: 2025-06-10, default: D1, member: D, ground: missed call}
  - {type: record_loss, default: D1, service: listed, amount: 50000000}
  - {type: certify_default_loss, default: D1}
  - {type: issue_rule19_certificate, default: D1}
  - {type: attribute_losses, default: D1}
