"""The start and end of a loss distribution, and what it gives back."""

from datetime import date

from domain.core.money import Money
from domain.core.tallies import minus
from domain.model.distribution.state import LossDistribution, Period, PeriodEvent
from domain.rulebook.distribution import LimitEffect, Method


class LossDistributionStarted(PeriodEvent, topic="loss_distribution_started.v1"):
    """The clearing house has determined that a loss will exceed a fund's resources."""

    method: Method
    day: date
    first_day: date
    cut_off: date | None
    holidays: tuple[date, ...]
    loss: Money
    resources: Money
    limit_effect: LimitEffect
    limits: dict[str, Money]

    def apply(self, distribution: LossDistribution) -> None:
        distribution.periods.append(Period([self.default], self.day, self.first_day, self.cut_off))


class LossDistributionExtended(PeriodEvent, topic="loss_distribution_extended.v1"):
    """A Loss Distribution Period now serves a later default too."""

    to_default: str
    loss: Money
    resources: Money

    def change(self, period: Period) -> None:
        if self.to_default not in period.defaults:
            period.defaults.append(self.to_default)


class LossDistributionEnded(PeriodEvent, topic="loss_distribution_ended.v1"):
    """A Loss Distribution Period is over."""

    day: date
    reason: str | None

    def change(self, period: Period) -> None:
        period.ended_on = self.day
        period.ballot = None


class DistributionReturned(PeriodEvent, topic="loss_distribution_returned.v1"):
    """Haircuts or charges have gone back to their payers, and unpaid charges are withdrawn."""

    returned: dict[str, Money]
    withdrawn: dict[str, Money]

    def change(self, period: Period) -> None:
        period.paid = minus(period.paid, self.returned)
        period.owed = minus(period.owed, self.withdrawn)


class LiquidityReturned(PeriodEvent, topic="liquidity_amounts_returned.v1"):
    """The surplus of the liquidity amounts has been set off against contributions, or paid back."""

    spent: Money
    credited: dict[str, Money]
    returned: dict[str, Money]

    def change(self, period: Period) -> None:
        period.liquidity_paid = {}
        period.liquidity_owed = {}
