"""The Monthly DFAM that is unpaid or held, and the days on which it is due."""

from collections.abc import Iterator
from dataclasses import replace

from domain.core.ledger import path
from domain.core.money import written
from domain.model.dfam import Dfam, DfamChanged
from domain.record import Record
from projections.deadlines import Deadline, payment, source
from projections.funds import MEMBERS
from projections.views import Table, Views, on

# By member, then fund and number.
DFAM: Table[Dfam] = Table("dfam", Dfam)


@on(DfamChanged)
def _change(views: Views, record: Record[DfamChanged]) -> None:
    for each in record.data.sums:
        key = path(each.member, each.fund, str(each.number))
        views.put(DFAM, key, each if each.unpaid or each.held else None)


def dfam_of(views: Views, member: str) -> list[Dfam]:
    sums = (each for _, each in views.scan(DFAM, f"{path(member)}/"))
    return sorted(sums, key=lambda each: (each.fund, each.number))


@source
def _payments(views: Views) -> Iterator[Deadline]:
    for _, each in views.scan(DFAM):
        member = views.get(MEMBERS, each.member)
        due = Deadline(
            what="Pay Monthly DFAM",
            rule=each.rule,
            due_on=each.due_on,
            fund=each.fund,
            currency=each.currency,
            amount=each.unpaid,
            command="record_dfam_payment",
            fields={"amount": written(each.unpaid)},
        )
        if member and member.default:
            if each.held:
                what = "Realise the Defaulter's Monthly DFAM"
                due = replace(due, due_on=None, default=member.default, amount=each.held)
                yield replace(due, what=what, command="realise_dfam")
        elif each.unpaid:
            yield payment(views, each.member, due)
        elif each.repay_on:
            due = replace(due, due_on=each.repay_on, payee=each.member, amount=each.held)
            yield replace(due, what="Repay Monthly DFAM", command="repay_dfam")
