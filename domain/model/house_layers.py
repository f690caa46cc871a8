"""What the clearing house itself stands to lose, outside any one fund."""

from dataclasses import field
from typing import ClassVar

from domain.core.aggregate import Aggregate
from domain.core.event import Event
from domain.core.money import Money
from domain.model.default.state import DefaultStep


class SharedLayer(Aggregate):
    """A shared Capped Amount that was set in place of an edition's own. Named by its adoption."""

    kind: ClassVar[str] = "shared_capped_amount"

    currency: str = ""
    amount: Money = 0


class SharedCappedAmountSet(Event, topic="shared_capped_amount_set.v1"):
    """The clearing house has set the most that it pays for a default, over all its funds."""

    currency: str
    amount: Money

    def apply(self, layer: SharedLayer) -> None:
        layer.currency, layer.amount = self.currency, self.amount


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
