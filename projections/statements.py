"""Member statements: every movement on a member's contributions, with its cause."""

from dataclasses import dataclass
from datetime import datetime

from domain.core.event import Event
from domain.core.ledger import parts_of, path
from domain.core.money import Money
from domain.record import Record
from projections.views import Table, Views, on

_COLUMNS = ("funded", "unfunded", "due")


@dataclass(slots=True)
class StatementLine:
    """The changes that one event made to a member's position in one service."""

    position: int
    time: datetime
    event: str
    rule: str | None
    default: str | None
    service: str
    currency: str
    funded: Money = 0
    unfunded: Money = 0
    due: Money = 0


# By member, then position, service and currency.
STATEMENTS: Table[StatementLine] = Table("statements", StatementLine, history=True)


@on(Event, history=True)
def _note(views: Views, record: Record[Event]) -> None:
    lines: dict[str, StatementLine] = {}
    for posting in record.data.postings:
        for account, amount in (
            (posting.source, -posting.amount),
            (posting.target, posting.amount),
        ):
            match parts_of(account):
                case ["fund", _, service, member, column] if column in _COLUMNS:
                    key = path(member, record.sequence, service, posting.currency)
                    if key not in lines:
                        lines[key] = _blank_line(record, service, posting.currency)
                    setattr(lines[key], column, getattr(lines[key], column) + amount)
    for key, line in lines.items():
        views.put(STATEMENTS, key, line)


def _blank_line(record: Record[Event], service: str, currency: str) -> StatementLine:
    event, default = record.type.split(".")[1], vars(record.data).get("default")
    return StatementLine(
        record.position, record.time, event, record.data.rule, default, service, currency
    )


def statement(views: Views, member: str) -> list[StatementLine]:
    return [line for _, line in views.scan(STATEMENTS, f"{path(member)}/")]
