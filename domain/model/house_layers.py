"""What the clearing house itself stands to lose, outside any one fund."""

from dataclasses import field
from datetime import date
from typing import ClassVar

from domain.core import ledger
from domain.core.aggregate import Aggregate
from domain.core.event import Event
from domain.core.money import Money
from domain.core.tallies import plus
from domain.model.default.state import DefaultStep
from domain.model.set_aside import Setting


class SharedLayer(Aggregate):
    """A shared Capped Amount that was set in place of an edition's own. Named by its adoption."""

    kind: ClassVar[str] = "shared_capped_amount"

    # Each day on which it was set, with its currency and its amount.
    settings: list[tuple[date, str, Money]] = field(default_factory=list)

    def as_of(self, day: date | None) -> tuple[str, int] | None:
        """The currency and the amount last set, up to a default's completion if it has had one."""
        in_time = [(ccy, amount) for on, ccy, amount in self.settings if not day or on <= day]
        return in_time[-1] if in_time else None


class SharedCappedAmountSet(Event, topic="shared_capped_amount_set.v1"):
    """The clearing house has set the most that it pays for a default, over all its funds."""

    currency: str
    amount: Money
    day: date | None = None
    # The latest default, if it is still open. What it has had counts against the new amount.
    default: str | None = None

    def apply(self, layer: SharedLayer) -> None:
        layer.settings.append((self.day or date.min, self.currency, self.amount))


class Pool(Aggregate):
    """Money that a rulebook's waterfall names, and that any fund which names it may draw on."""

    kind: ClassVar[str] = "capital"

    currency: str = ""
    owner: str = "house"
    settings: list[Setting] = field(default_factory=list)
    # By default.
    taken: dict[str, Money] = field(default_factory=dict)

    @property
    def held(self) -> int:
        return self.balance(ledger.capital(self.name))


class PoolSet(Event, topic="pool_set.v1"):
    """A pool has been set or refilled."""

    pool: str
    currency: str
    amount: Money
    owner: str
    # The defaults that came too soon to draw on it.
    after: tuple[str, ...]

    def apply(self, pool: Pool) -> None:
        pool.currency, pool.owner = self.currency, self.owner
        pool.settings.append(Setting(self.amount, self.after))


class PoolDrawn(DefaultStep, topic="pool_drawn.v1"):
    """A pool has paid towards a loss or, if `amount` is negative, has had money back."""

    pool: str
    fund: str
    loss: int
    currency: str
    amount: Money

    def apply(self, pool: Pool) -> None:
        pool.taken = plus(pool.taken, {self.default: self.amount})


class TailLimits(Aggregate):
    """Named by the default."""

    kind: ClassVar[str] = "tail"

    by_fund: dict[str, Money] = field(default_factory=dict)


class TailLimited(DefaultStep, topic="tail_limited.v1"):
    """The clearing house can bear no more than this and still meet its other liabilities."""

    fund: str
    currency: str
    amount: Money

    def apply(self, limits: TailLimits) -> None:
        limits.by_fund[self.fund] = self.amount
