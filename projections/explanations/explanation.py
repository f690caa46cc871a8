"""A member's figures, each as the sum of the events that moved it.

The movements are found from the postings and not from a list of known events, so none can be left
out. Their sums are then checked against the ledger.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from domain.core.errors import Damaged
from domain.core.money import Money, readable
from domain.model.fund.contributions import ContributionSet
from domain.record import Record
from projections.balances import BALANCES
from projections.explanations.context import Context, Events, Movement, name_of, tell
from projections.explanations.corrections import CorrectionOfMember
from projections.explanations.figures import Key, Topic, figures_of
from projections.explanations.lazy import naming
from projections.explanations.tallies import held_tallies, tallied
from projections.funds import MemberRow
from projections.views import Views


@dataclass(frozen=True)
class Figure:
    """`amount` is the ledger's, and `movements` add up to it."""

    name: str
    topic: Topic
    title: str
    default: str | None
    fund: str | None
    service: str | None
    currency: str
    amount: Money
    movements: list[Movement]


@dataclass(frozen=True)
class Explanation:
    member: str
    position: int
    hash: str
    figures: list[Figure]
    # The movements are those of the corrected history. These say how it came to be corrected.
    corrections: list[CorrectionOfMember] = field(default_factory=list)


def figures(
    member: str,
    row: MemberRow,
    views: Views,
    records: Iterable[Record[Any]],
    events: Events,
    *,
    discreet: bool,
) -> list[Figure]:
    """`records` must hold every event that moves one of the member's figures."""
    moved: dict[tuple[Key, str], list[Movement]] = {}
    for record in records:
        for (key, currency), amount in _changes(record, member, row.default, moved):
            movements = moved.setdefault((key, currency), [])
            context = Context(member, key, record, amount, events, discreet)
            movements.append(_movement(context, _balance(movements) + amount))
    _reconcile(moved, member, row, views)
    return [
        Figure(x.name, x.topic, x.title, x.default, x.fund, x.service, ccy, _balance(its), its)
        for (x, ccy), its in sorted(moved.items(), key=lambda each: each[0][0].order)
    ]


def _changes(
    record: Record[Any],
    member: str,
    own_default: str | None,
    moved: dict[tuple[Key, str], list[Movement]],
) -> Iterator[tuple[tuple[Key, str], int]]:
    event = record.data
    for key, currency, amount in tallied(event, member, lambda *x: _balance(moved.get(x, []))):
        # A determination is told even if it changes nothing.
        if amount or isinstance(event, ContributionSet):
            yield (key, currency), amount
    changes: Counter[tuple[Key, str]] = Counter()
    for posting in naming(event, "postings", *filter(None, (member, own_default))):
        for account, side in ((posting.source, -1), (posting.target, 1)):
            for key, sign in figures_of(account, member, own_default):
                changes[key, posting.currency] += side * sign * posting.amount
    yield from ((figure, amount) for figure, amount in changes.items() if amount)


def _movement(context: Context, balance: int) -> Movement:
    record = context.record
    says, steps = tell(record.data, context)
    return Movement(
        position=record.position,
        time=record.time,
        event=name_of(record),
        hash=record.hash,
        rule=record.data.rule,
        says=says,
        amount=context.amount,
        balance=balance,
        steps=[step for step in steps if step],
    )


def _balance(movements: list[Movement]) -> int:
    return movements[-1].balance if movements else 0


def _reconcile(
    moved: dict[tuple[Key, str], list[Movement]], member: str, row: MemberRow, views: Views
) -> None:
    told: Counter[Key] = Counter()
    for (key, _), movements in moved.items():
        told[key] += _balance(movements)
    held = Counter(dict(held_tallies(views, member)))
    for account, amount in views.scan(BALANCES):
        for key, sign in figures_of(account, member, row.default):
            held[key] += sign * amount
    for key in (*held, *told):
        if told[key] != held[key]:
            raise Damaged(
                f"{key.title}: the events of {member} add up to {readable(told[key])}, but the "
                f"read models hold {readable(held[key])}; run `backstop verify`"
            )
