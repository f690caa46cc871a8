"""Calls on the members after a default."""

from dataclasses import dataclass
from datetime import date, datetime
from fractions import Fraction

from domain.core.money import Money
from domain.core.values import Proportion
from domain.model.fund.state import (
    Call,
    CallsChanged,
    DefaultFund,
    DefaultInFund,
    FundEvent,
)


@dataclass(frozen=True)
class Reduction:
    """How far a service's contributions have fallen since the determination before a default."""

    determined: Money
    defaulters: Money
    applied: Money

    def share(self, *, with_defaulters: bool = True) -> Fraction:
        left_out = 0 if with_defaulters else self.defaulters
        total = self.determined - left_out
        fall = self.defaulters + self.applied - left_out
        return Fraction(min(fall, total), total or 1)


def reduction(fund: DefaultFund, default: DefaultInFund, service: str) -> Reduction:
    indemnities, defaulters = default.indemnities[service], fund.defaulters
    return Reduction(
        determined=sum(each.determined for each in indemnities.values()),
        defaulters=sum(each.determined for name, each in indemnities.items() if name in defaulters),
        applied=sum(
            max(0, fund.services[service][name].applied - each.applied_before)
            for name, each in indemnities.items()
            if name not in defaulters
        ),
    )


class UnfundedCallMade(CallsChanged, topic="unfunded_call_made.v1"):
    """Non-defaulters are called for `share` of their contributions, less earlier calls."""

    default: str
    service: str
    currency: str
    reduction: Reduction
    expected_reduction: Proportion | None
    # An exact fraction, such as 2/5.
    share: str
    # Each called member's contribution at the determination before the default.
    determined: dict[str, Money]
    due_on: date
    holidays: tuple[date, ...]
    at: datetime
    day: date
    # What this notice calls from each member, in the currency of the default's fund.
    called: dict[str, Money]

    def apply(self, fund: DefaultFund) -> None:
        super().apply(fund)
        default = fund.defaults[self.default]
        default.last_step_at = self.at
        default.first_called_on.setdefault(self.service, self.day)
        for member, amount in self.called.items():
            default.indemnities[self.service][member].called += amount


class SupplementaryCallMade(CallsChanged, topic="supplementary_call_made.v1"):
    """The non-defaulters have been called on to bring a fund from `value` back to its `floor`."""

    default: str
    currency: str
    floor: Money
    value: Money
    # What each share was in proportion to, by service and member.
    determined: dict[str, dict[str, Money]]
    due_on: date | None
    holidays: tuple[date, ...]
    raises_indemnity: bool = False

    def apply(self, fund: DefaultFund) -> None:
        super().apply(fund)
        for call in self.calls if self.raises_indemnity else ():
            fund.raise_indemnities(call.service, call.member, call.amount)


class MinimumContributionsCalled(CallsChanged, topic="minimum_contributions_called.v1"):
    """The members that a default left below the Minimum Contribution have been called up to it."""

    default: str
    currency: str


class PaymentsLate(FundEvent, topic="payments_late.v1"):
    """Members have not paid calls by their due dates. `rule` is the ground of default it gives."""

    currency: str
    day: date
    late: tuple[Call, ...]
