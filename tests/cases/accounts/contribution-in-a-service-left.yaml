title: A contribution still held in a service that the Defaulter has left is set off
# Rules 15(b)(ii), 16(b): DAMSON's 8m in RepoClear is still held at its notice.
# 10m - 2m - 8m leaves nothing for ALDER, and settle_calls has nothing to pay out.
commands:
  - {type: admit_member, at: 2025-06-02, member: ALDER, services: [equities, repoclear]}
  - {type: admit_member, member: DAMSON, services: [equities, repoclear]}
  - {type: set_contribution, service: equities, member: ALDER, amount: 20000000, paid: true}
  - {type: set_contribution, service: repoclear, member: ALDER, amount: 20000000, paid: true}
  - {type: set_contribution, service: equities, member: DAMSON, amount: 2000000, paid: true}
  - {type: set_contribution, service: repoclear, member: DAMSON, amount: 8000000, paid: true}
  - {type: resign_from_service, service: repoclear, member: DAMSON, effective_on: 2025-06-09}
  - {type: repay_contribution, at: 2025-06-09, service: repoclear, member: DAMSON, due_on: 2025-06-13}
  - {type: issue_default_notice, at: 2025-06-10, default: D1, member: DAMSON, ground: 5(f)}
  - {type: record_loss, default: D1, service: equities, amount: 10000000}
  - {type: certify_default_loss, default: D1}
  - {type: issue_rule19_certificate, default: D1}
  - {type: attribute_losses, default: D1}
  - {type: settle_calls, at: 2025-06-13, service: repoclear}
expect:
  services: {equities: {members: {ALDER: {funded: 20000000}}}}
  defaults: {D1: {funds: {equities: {applied: {funded: 0}}}}}
