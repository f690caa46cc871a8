"""What a correction does to each member's figures."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime

from domain.core.ledger import parts_of
from domain.core.money import Money, readable
from domain.model.corrections import BalanceChange
from domain.model.fund.contributions import CashKept
from projections.balances import BALANCES
from projections.defaults import DEFAULTS
from projections.explanations.context import Context, Reasoning, tell
from projections.explanations.figures import Key, figures_of
from projections.views import Views


@dataclass(frozen=True)
class CorrectedFigure:
    """`other_reasons` is the part of the change that comes of rules put right since."""

    figure: str
    title: str
    default: str | None
    fund: str | None
    service: str | None
    currency: str
    before: Money
    after: Money
    other_reasons: Money


@dataclass(frozen=True)
class CorrectedMember:
    """`falls_due` is what it must pay because of the correction or, if negative, be paid."""

    member: str
    currency: str
    falls_due: Money
    figures: list[CorrectedFigure]


@dataclass(frozen=True)
class CorrectionOfMember:
    """A reason may tell of other members, so the form for a member's own eyes leaves it out."""

    correction: int
    position: int
    recorded: datetime
    by: str | None
    approver: str | None
    reason: str | None
    figures: list[CorrectedFigure]


def corrected_members(before: Views, changes: Iterable[BalanceChange]) -> list[CorrectedMember]:
    defaulters = {name: row.member for name, row in before.scan(DEFAULTS)}
    by, other = Counter[tuple[str, str, Key]](), Counter[tuple[str, str, Key]]()
    for change in changes:
        for member, key, sign in _figures(change.account, defaulters):
            by[member, change.currency, key] += sign * change.by
            other[member, change.currency, key] += sign * change.other_reasons
    held = Counter[tuple[str, Key]]()
    for account, amount in before.scan(BALANCES):
        for member, key, sign in _figures(account, defaulters):
            held[member, key] += sign * amount
    figures: dict[tuple[str, str], list[CorrectedFigure]] = {}
    for place in sorted(by, key=lambda each: (*each[:2], each[2].order)):
        member, currency, x = place
        if by[place] or other[place]:
            was = held[member, x]
            figure = CorrectedFigure(
                x.name,
                x.title,
                x.default,
                x.fund,
                x.service,
                currency,
                was,
                was + by[place],
                other[place],
            )
            figures.setdefault((member, currency), []).append(figure)
    return [
        CorrectedMember(*whose, sum(x.after - x.before for x in its if x.figure == "due"), its)
        for whose, its in figures.items()
    ]


def concerns(changes: Iterable[BalanceChange], member: str, own_default: str | None) -> bool:
    return any(any(figures_of(each.account, member, own_default)) for each in changes)


def _figures(account: str, defaulters: dict[str, str]) -> Iterator[tuple[str, Key, int]]:
    """An account can count only towards a member that it names, or the Defaulter."""
    parts = parts_of(account)
    default = parts[1] if len(parts) > 1 else ""
    for member in {*parts, defaulters.get(default, "")}:
        own_default = default if defaulters.get(default) == member else None
        yield from ((member, key, sign) for key, sign in figures_of(account, member, own_default))


@tell.register
def _kept(event: CashKept, context: Context) -> Reasoning:
    amount = f"{event.currency} {readable(abs(event.kept.amount))}"
    if event.kept.amount > 0:
        return f"By the corrected figures it paid {amount} too much, or was paid too little", []
    return f"By the corrected figures it was paid {amount} too much, or paid too little", []
