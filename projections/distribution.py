"""Each loss distribution: its days, its ballots, and how near each member is to its limit."""

from dataclasses import dataclass, field
from datetime import date

from domain.core.ledger import path
from domain.core.money import Money
from domain.core.tallies import minus, plus
from domain.model.distribution.ballots import BallotClosed, BallotOpened, Count, VoteCast
from domain.model.distribution.days import (
    ChargesLevied,
    ChargesPaid,
    GainsHaircut,
    LimitReached,
    UncoveredLoss,
    UncoveredLossDetermined,
)
from domain.model.distribution.events import (
    DistributionReturned,
    LiquidityReturned,
    LossDistributionEnded,
    LossDistributionExtended,
    LossDistributionStarted,
)
from domain.model.distribution.state import PeriodEvent
from domain.record import Record
from domain.rulebook.distribution import LimitEffect, Method
from projections.views import Table, Views, on


@dataclass
class DayRow:
    day: date
    terms: UncoveredLoss
    uncovered_loss: Money
    cash_gains: Money | None = None
    # What each member was haircut or charged. A refund is negative.
    members: dict[str, Money] = field(default_factory=dict)


@dataclass
class BallotRow:
    number: int
    rule: str | None
    closes_on: date | None
    cut_off: date | None
    limits: dict[str, Money]
    votes: dict[str, bool] = field(default_factory=dict)
    count: Count | None = None
    carried: bool | None = None
    why_lost: str | None = None


@dataclass
class DistributionRow:
    fund: str
    currency: str
    defaults: list[str]
    method: Method
    rule: str | None
    started_on: date
    cut_off: date | None
    limit_effect: LimitEffect
    limits: dict[str, Money]
    counted: dict[str, Money] = field(default_factory=dict)
    # Since when some member has been at its limit, and the rule that says so.
    limit_reached: tuple[date, str | None] | None = None
    paid: dict[str, Money] = field(default_factory=dict)
    # Charges and liquidity amounts that are not yet paid, and the day of each member's oldest.
    owed: dict[str, Money] = field(default_factory=dict)
    liquidity_owed: dict[str, Money] = field(default_factory=dict)
    owed_since: dict[str, date] = field(default_factory=dict)
    ended_on: date | None = None
    days: list[DayRow] = field(default_factory=list)
    ballots: list[BallotRow] = field(default_factory=list)

    @property
    def unpaid(self) -> dict[str, int]:
        return plus(self.owed, self.liquidity_owed)


# By the default that began it, then fund.
DISTRIBUTIONS: Table[DistributionRow] = Table("distributions", DistributionRow)


def _row(views: Views, event: PeriodEvent) -> DistributionRow:
    return views.edit(DISTRIBUTIONS, path(event.default, event.fund))


@on(LossDistributionStarted)
def _start(views: Views, record: Record[LossDistributionStarted]) -> None:
    event = record.data
    row = DistributionRow(
        fund=event.fund,
        currency=event.currency,
        defaults=[event.default],
        method=event.method,
        rule=event.rule,
        started_on=event.day,
        cut_off=event.cut_off,
        limit_effect=event.limit_effect,
        limits=event.limits,
    )
    views.put(DISTRIBUTIONS, path(event.default, event.fund), row)


@on(LossDistributionExtended)
def _extend(views: Views, record: Record[LossDistributionExtended]) -> None:
    _row(views, record.data).defaults.append(record.data.to_default)


@on(LossDistributionEnded)
def _end(views: Views, record: Record[LossDistributionEnded]) -> None:
    _row(views, record.data).ended_on = record.data.day


@on(UncoveredLossDetermined)
def _day(views: Views, record: Record[UncoveredLossDetermined]) -> None:
    event = record.data
    _row(views, event).days.append(DayRow(event.day, event.terms, event.amount))


@on(GainsHaircut)
def _haircut(views: Views, record: Record[GainsHaircut]) -> None:
    event, row = record.data, _row(views, record.data)
    row.days[-1].cash_gains, row.days[-1].members = event.cash_gains, event.by_member
    row.paid, row.counted = plus(row.paid, event.by_member), event.counted


@on(ChargesLevied)
def _charge(views: Views, record: Record[ChargesLevied]) -> None:
    event, row = record.data, _row(views, record.data)
    earlier = {member: row.owed_since[member] for member in row.unpaid}
    row.days[-1].members = event.charges
    row.counted, row.owed = plus(row.counted, event.charges), plus(row.owed, event.charges)
    row.liquidity_owed = plus(row.liquidity_owed, event.liquidity)
    row.owed_since = dict.fromkeys(row.unpaid, event.day) | earlier


@on(ChargesPaid)
def _pay(views: Views, record: Record[ChargesPaid]) -> None:
    event, row = record.data, _row(views, record.data)
    row.paid, row.owed = plus(row.paid, event.charges), minus(row.owed, event.charges)
    row.liquidity_owed = minus(row.liquidity_owed, event.liquidity)
    row.owed_since = {member: row.owed_since[member] for member in row.unpaid}


@on(DistributionReturned)
def _return(views: Views, record: Record[DistributionReturned]) -> None:
    event, row = record.data, _row(views, record.data)
    row.paid, row.owed = minus(row.paid, event.returned), minus(row.owed, event.withdrawn)


@on(LiquidityReturned)
def _return_liquidity(views: Views, record: Record[LiquidityReturned]) -> None:
    _row(views, record.data).liquidity_owed = {}


@on(LimitReached)
def _limit(views: Views, record: Record[LimitReached]) -> None:
    _row(views, record.data).limit_reached = (record.data.day, record.data.rule)


@on(BallotOpened)
def _open_ballot(views: Views, record: Record[BallotOpened]) -> None:
    event = record.data
    ballot = BallotRow(event.ballot, event.rule, event.closes_on, event.cut_off, event.limits)
    _row(views, event).ballots.append(ballot)


@on(VoteCast)
def _vote(views: Views, record: Record[VoteCast]) -> None:
    _row(views, record.data).ballots[-1].votes[record.data.member] = record.data.in_favour


@on(BallotClosed)
def _close_ballot(views: Views, record: Record[BallotClosed]) -> None:
    event, row = record.data, _row(views, record.data)
    ballot = row.ballots[-1]
    ballot.count, ballot.carried, ballot.why_lost = event.count, event.carried, event.why_lost
    row.cut_off, row.limits = event.cut_off, row.limits | event.limits
    if event.afresh:
        row.counted = {}
    if event.carried:
        row.limit_reached = None


def distributions(views: Views, default: str) -> list[DistributionRow]:
    """Those that a default began, or that were extended to it."""
    return [row for _, row in views.scan(DISTRIBUTIONS) if default in row.defaults]
