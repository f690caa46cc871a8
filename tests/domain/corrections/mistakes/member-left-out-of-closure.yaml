title: A member that was left out of the final account is put in
# F11: the claims are 300m net, as is the loss that the 220m of resources leave, so the cuts meet it.
commands:
  - {type: admit_member, at: 2025-06-02, member: ALDER, services: [forexclear]}
  - {type: admit_member, member: BIRCH, services: [forexclear]}
  - {type: admit_member, member: CEDAR, services: [forexclear]}
  - {type: admit_member, member: DAMSON, services: [forexclear]}
  - {type: set_contribution, service: forexclear, member: ALDER, amount: 50000000, paid: true}
  - {type: set_contribution, service: forexclear, member: BIRCH, amount: 30000000, paid: true}
  - {type: set_contribution, service: forexclear, member: CEDAR, amount: 20000000, paid: true}
  - {type: set_contribution, service: forexclear, member: DAMSON, amount: 20000000, paid: true}
  - {type: issue_default_notice, at: 2025-06-10, default: D1, member: DAMSON, ground: 5(f)}
  - {type: record_loss, default: D1, service: forexclear, amount: 520000000}
  - {type: certify_default_loss, default: D1}
  - {type: issue_rule19_certificate, default: D1}
  - {type: attribute_losses, default: D1}
  - {type: call_unfunded, default: D1, service: forexclear}
  - {type: settle_calls, at: 2025-06-11, service: forexclear}
  - {type: attribute_losses, default: D1}
  - {type: invite_voluntary_payments, default: D1, fund: forexclear}
  - {type: determine_insufficient_resources, at: 2025-06-12, default: D1, fund: forexclear}
  - {id: closure, type: close_service, at: 2025-06-13, default: D1, fund: forexclear, accounts: [{member: ALDER, close_out: 250000000, cash_margin: 100000000}, {member: CEDAR, close_out: -200000000, cash_margin: 300000000}]}
  - type: correct
    reason: BIRCH was left out
    replace:
      closure:
        type: close_service
        default: D1
        fund: forexclear
        accounts:
          - {member: ALDER, close_out: 250000000, cash_margin: 100000000}
          - {member: BIRCH, close_out: 250000000, cash_margin: 100000000}
          - {member: CEDAR, close_out: -200000000, cash_margin: 300000000}
expect:
  defaults: {D1: {funds: {forexclear: {applied: {closure: 300000000}, uncovered: 0}}}}
