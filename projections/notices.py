"""The standing notices to leave a service, and the repayments that they will make due."""

from collections.abc import Iterator

from domain.core.ledger import path
from domain.model.tenure import NoticeChanged
from domain.record import Record
from projections.deadlines import Deadline, source
from projections.funds import MEMBERS
from projections.views import Table, Views, on

# By service, then member: the last change to each.
NOTICES: Table[NoticeChanged] = Table("notices_to_leave", NoticeChanged)


@on(NoticeChanged)
def _change(views: Views, record: Record[NoticeChanged]) -> None:
    event = record.data
    views.put(NOTICES, path(event.service, event.member), event if event.notice else None)


@source
def _repayments(views: Views) -> Iterator[Deadline]:
    for _, each in views.scan(NOTICES):
        member = views.get(MEMBERS, each.member)
        if each.notice and not (member and member.default):
            yield Deadline(
                what=f"Repay the contribution of a member leaving {each.service}",
                rule=each.rule,
                due_on=each.notice.or_retirement(each.notice.effective_on),
                payee=each.member,
                command="repay_contribution",
                fields={"service": each.service},
            )
