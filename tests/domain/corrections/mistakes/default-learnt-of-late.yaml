title: A default that is learnt of late is dated back, and a member that has since retired shares in it
# Rules 4, 27: BIRCH was still a member on 9 June, so the 8m after the Defaulter is shared equally.
commands:
  - {type: admit_member, at: 2025-06-02, member: ALDER, services: [equities]}
  - {type: admit_member, member: BIRCH, services: [equities]}
  - {type: admit_member, member: DAMSON, services: [equities]}
  - {type: set_contribution, service: equities, member: ALDER, amount: 10000000, paid: true}
  - {type: set_contribution, service: equities, member: BIRCH, amount: 10000000, paid: true}
  - {type: set_contribution, service: equities, member: DAMSON, amount: 2000000, paid: true}
  - {type: retire_member, member: BIRCH, effective_on: 2025-06-10}
  - {type: repay_contribution, at: 2025-06-10, service: equities, member: BIRCH, due_on: 2025-06-16}
  - {id: notice, type: issue_default_notice, at: 2025-06-11, default: D1, member: DAMSON, ground: 5(m)}
  - {type: record_loss, default: D1, service: equities, amount: 10000000}
  - {type: certify_default_loss, default: D1}
  - {type: issue_rule19_certificate, default: D1}
  - {type: attribute_losses, default: D1}
  - type: correct
    reason: The termination was on 9 June
    replace:
      notice: {type: issue_default_notice, at: "2025-06-09T22:00:00", default: D1, member: DAMSON, ground: 5(m)}
expect:
  defaults: {D1: {funds: {equities: {borne: {ALDER: 4000000, BIRCH: 4000000}}}}}
