title: A year that was keyed as 2052 is put right, and the fund is free again
# Rule 15(d): the Capped Amount meets the 500 that the contribution leaves.
commands:
  - {type: admit_member, at: 2025-06-02, member: DAMSON, services: [equities]}
  - {type: set_contribution, service: equities, member: DAMSON, amount: 1000000, paid: true}
  - {id: capped, type: set_capped_amount, at: 2052-06-03, fund: equities, amount: 1000}
  - type: correct
    reason: The year was 2025
    replace:
      capped: {type: set_capped_amount, at: 2025-06-03, fund: equities, amount: 1000}
  - {type: issue_default_notice, at: 2025-06-10, default: D1, member: DAMSON, ground: 5(f)}
  - {type: record_loss, default: D1, service: equities, amount: 1000500}
  - {type: certify_default_loss, default: D1}
  - {type: issue_rule19_certificate, default: D1}
  - {type: attribute_losses, default: D1}
expect:
  funds: {equities: {capped_amount: 500}}
