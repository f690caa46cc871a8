"""Contributions as they are set, paid, withheld and ended."""

from datetime import date

from domain.core.money import Money
from domain.model.fund.state import CallsChanged, DefaultFund, FundEvent


class ContributionSet(CallsChanged, topic="contribution_set.v1"):
    """A member's contribution has been determined. The difference from what is held is due."""

    service: str
    member: str
    currency: str
    amount: Money
    fund_amount: Money
    # Defaulters that no longer count towards the service's total.
    left_out: tuple[str, ...] = ()

    def apply(self, fund: DefaultFund) -> None:
        super().apply(fund)
        fund.amount = self.fund_amount
        fund.determine(self.service, self.member, self.amount)
        for defaulter in self.left_out:
            fund.services[self.service][defaulter].counted = False


class CallsSettled(CallsChanged, topic="calls_settled.v1"):
    """Members have paid calls. A negative sum in `paid` has been repaid to the member."""

    service: str
    currency: str
    paid: dict[str, Money]


class RepaymentsChanged(CallsChanged, topic="repayments_changed.v1"):
    """Repayments have been kept back as cover or, if the sum is negative, released."""

    service: str
    currency: str
    withheld: dict[str, Money]


class AdjustmentPostponed(CallsChanged, topic="adjustment_postponed.v1"):
    """The calls and repayments of the last determination have been given a later due date."""

    default: str


class LiabilityDated(FundEvent, topic="liability_dated.v1"):
    """A member is liable for no default from `leaves_on` (Rule 27). None lifts the date."""

    service: str
    member: str
    leaves_on: date | None

    def apply(self, fund: DefaultFund) -> None:
        fund.services[self.service][self.member].leaves_on = self.leaves_on
