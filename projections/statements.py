"""Member statements: every movement on a member's contributions, with its cause."""

from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache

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
    lines: dict[tuple[str, str, str], StatementLine] = {}
    for posting in record.data.postings:
        for account, amount in (
            (posting.source, -posting.amount),
            (posting.target, posting.amount),
        ):
            if place := _place_of(account):
                member, service, column = place
                if (line := lines.get(key := (member, service, posting.currency))) is None:
                    line = lines[key] = _blank_line(record, service, posting.currency)
                    views.put(STATEMENTS, path(member, record.sequence, *key[1:]), line)
                setattr(line, column, getattr(line, column) + amount)


@lru_cache(maxsize=4096)
def _place_of(account: str) -> tuple[str, str, str] | None:
    match parts_of(account):
        case ["fund", _, service, member, column] if column in _COLUMNS:
            return member, service, column
    return None


def _blank_line(record: Record[Event], service: str, currency: str) -> StatementLine:
    event, default = record.type.split(".")[1], vars(record.data).get("default")
    return StatementLine(
        record.position, record.time, event, record.data.rule, default, service, currency
    )


def statement(views: Views, member: str) -> list[StatementLine]:
    return [line for _, line in views.scan(STATEMENTS, f"{path(member)}/")]
