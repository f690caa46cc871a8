"""Calls on the members after a default."""

from datetime import date, datetime

from domain.core.money import Money
from domain.core.values import Proportion, is_set
from domain.model.fund.reduction import Reduction
from domain.model.fund.state import Call, CallsChanged, DefaultFund, DefaultInFund, FundEvent
from domain.rulebook.unfunded import UnfundedRules


def call_bases(
    fund: DefaultFund, default: DefaultInFund, service: str, rules: UnfundedRules, today: date
) -> dict[str, int]:
    """Who can be called for a default, and on what contribution (F8(b), and the end of F8)."""
    # A fund that has never been determined has none but joiners.
    spares_joiners = is_set(rules.spares_joiners) and default.fund_amount
    defaulters = fund.defaulters
    return {
        member: each.base
        for member, each in sorted(default.indemnities[service].items())
        if member not in defaulters
        and not fund.services[service][member].has_left(today)
        and not (each.joiner and spares_joiners)
    }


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
    # The sum, if the call named one.
    amount: Money | None = None
    # Under a `period_limit`: what was left of it for each member.
    left_in_period: dict[str, Money] | None = None

    def apply(self, fund: DefaultFund) -> None:
        super().apply(fund)
        default = fund.defaults[self.default]
        default.last_step_at = self.at
        default.first_called_on.setdefault(self.service, self.day)
        for member, amount in self.called.items():
            default.indemnities[self.service][member].called += amount


class FundRefilled(CallsChanged):
    def apply(self, fund: DefaultFund) -> None:
        super().apply(fund)
        for call in self.calls:
            fund.services[call.service][call.member].refilled += call.amount


class SupplementaryCallMade(FundRefilled, topic="supplementary_call_made.v1"):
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


class MinimumContributionsCalled(FundRefilled, topic="minimum_contributions_called.v1"):
    """The members that a default left below the Minimum Contribution have been called up to it."""

    default: str
    currency: str


class InterestCharged(CallsChanged, topic="interest_charged.v1"):
    """Defaulters owe interest at a negative rate, which goes into their net sums."""

    currency: str


class CallsMoved(CallsChanged, topic="calls_moved.v1"):
    """Sums that were due on a day since made a holiday are now due on the next business day."""


class PaymentsLate(FundEvent, topic="payments_late.v1"):
    """Members have not paid calls by their due dates. `rule` is the ground of default it gives."""

    currency: str
    day: date
    late: tuple[Call, ...]
