"""The losses of the members whose default would cost a fund most."""

from datetime import date

from domain.core.money import Money
from domain.core.values import Frozen


class CombinedLoss(Frozen):
    day: date
    scenario: str
    # The largest first. Fewer than two if fewer had a loss.
    members: dict[str, Money]

    @property
    def value(self) -> int:
        return sum(self.members.values())


def value_of(loss: CombinedLoss | None) -> int:
    return loss.value if loss else 0
