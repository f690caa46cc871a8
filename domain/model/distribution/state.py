"""A fund's Loss Distribution Periods: what each member has paid in them, and may yet pay."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import ClassVar

from domain.core import ledger
from domain.core.aggregate import Aggregate
from domain.core.errors import Inconsistent
from domain.core.event import Event
from domain.core.ledger import Posting
from domain.core.money import Money
from domain.model.distribution.standing import AccountToDate


@dataclass
class Ballot:
    number: int
    cut_off: date | None
    increase: Decimal
    closes_on: date | None
    votes: dict[str, bool] = field(default_factory=dict)


@dataclass
class Period:
    # The default that began it, and then any that it was extended to.
    defaults: list[str]
    started_on: date
    # Flows count from the day after the Last Call Prior to Default.
    first_day: date
    cut_off: date | None
    last_day: date | None = None
    ended_on: date | None = None
    # By member, then account.
    accounts: dict[str, dict[str, AccountToDate]] = field(default_factory=dict)
    transfer_cost: Money = 0
    # Haircuts and charges that each member has paid, less refunds; and charges that it owes.
    paid: dict[str, Money] = field(default_factory=dict)
    owed: dict[str, Money] = field(default_factory=dict)
    liquidity_paid: dict[str, Money] = field(default_factory=dict)
    liquidity_owed: dict[str, Money] = field(default_factory=dict)
    # What counts towards each member's limit, and the limits as a multiple of the first ones.
    counted: dict[str, Money] = field(default_factory=dict)
    scale: Decimal = Decimal(1)
    # The members that have reached their limits since those were last raised.
    reached: list[str] = field(default_factory=list)
    ballot: Ballot | None = None
    ballots: int = 0
    revisions: int = 0

    @property
    def ballots_lost(self) -> int:
        return self.ballots - self.revisions - bool(self.ballot)


class LossDistribution(Aggregate):
    kind: ClassVar[str] = "distribution"

    periods: list[Period] = field(default_factory=list)

    def period(self, default: str) -> Period | None:
        return next((period for period in self.periods if default in period.defaults), None)


class PeriodEvent(Event):
    """An event in the period that `default` began."""

    default: str
    fund: str
    currency: str

    def apply(self, distribution: LossDistribution) -> None:
        period = distribution.period(self.default)
        if not period:
            raise Inconsistent("the default has no Loss Distribution Period")
        self.change(period)

    def change(self, period: Period) -> None:
        raise NotImplementedError


def pool(default: str, fund: str, purpose: str = "loss_distribution") -> str:
    """The account for what members have paid beyond their contributions, until it meets a loss."""
    return ledger.path("pool", default, fund, purpose)


def taken(
    default: str, fund: str, currency: str, member: str, amount: int, source: str | None = None
) -> tuple[Posting, ...]:
    """The postings for a haircut, a charge or a refund. The second keeps the member's tally."""
    source = source or ledger.outside(currency, "member", member)
    tally = ledger.haircut(default, fund, member)
    return (
        *ledger.move(amount, currency, source, pool(default, fund)),
        *ledger.move(amount, currency, ledger.outside(currency, "tally"), tally),
    )
