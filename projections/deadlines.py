"""What is due next: from whom, by when, and under which rule.

A read model adds its own dates with `@source`.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from typing import Any

from domain.core.money import Money
from projections.funds import MEMBERS
from projections.views import Views, all_tables


@dataclass(frozen=True, kw_only=True)
class Deadline:
    what: str
    rule: str | None
    # None where the rules fix no day, as for "as soon as practicable".
    due_on: date | None = None
    # Where the rules fix a moment of that day.
    until: datetime | None = None
    # Who must act: a member, or else the clearing house. `party` names anyone else.
    member: str | None = None
    party: str | None = None
    # The member that the clearing house must pay.
    payee: str | None = None
    default: str | None = None
    fund: str | None = None
    currency: str | None = None
    amount: Money | None = None
    # The command that meets it.
    command: str | None = None
    # Those of its fields that are known, and why it would be refused now, if it would.
    fields: dict[str, Any] = field(default_factory=dict)
    blocked: str | None = None
    # Other commands that meet it or lead to it. They take the same fields.
    others: tuple[str, ...] = ()
    # A chance that lapses, and so is never overdue.
    optional: bool = False
    overdue: bool = False
    # What may follow once it is overdue.
    if_missed: str | None = None


Source = Callable[[Views], Iterable[Deadline]]
_SOURCES: list[Source] = []
_STAFF_SOURCES: set[Source] = set()


def source(find: Source) -> Source:
    _SOURCES.append(find)
    return find


def staff_source(find: Source) -> Source:
    """One that gives nothing due from a member or to it, so that a member need not wait for it."""
    _STAFF_SOURCES.add(find)
    return source(find)


def payment(views: Views, member: str, deadline: Deadline) -> Deadline:
    """A sum due from a member or, if its amount is negative, to it."""
    if (deadline.amount or 0) < 0:
        return replace(deadline, payee=member, amount=-(deadline.amount or 0))
    row = views.get(MEMBERS, member)
    if_missed = None if row and row.default else "issue_default_notice"
    return replace(deadline, member=member, if_missed=if_missed)


def deadlines(views: Views, today: date, member: str | None = None) -> list[Deadline]:
    """Soonest first, and those with no day last. With `member`, what is due from it or to it."""
    all_tables()  # Each source is defined beside its table.
    found = [
        replace(each, overdue=each.due_on is not None and each.due_on < today)
        for find in _SOURCES
        if member is None or find not in _STAFF_SOURCES
        for each in find(views)
        if member is None or member in (each.member, each.payee)
    ]
    return sorted(
        (each for each in found if not (each.overdue and each.optional)),
        key=lambda x: (x.due_on or date.max, x.default or "", x.what, x.member or x.payee or ""),
    )
