"""Contributions as they are set, paid, withheld and ended."""

from collections import Counter
from collections.abc import Iterable
from datetime import date

from pydantic import Field

from domain.core.ledger import Cash, Pot, parts_of
from domain.core.money import Money
from domain.model.fund.state import CallsChanged, DefaultFund, FundEvent, Indemnity

# The first release showed a New Member's contribution only by citing one of these.
_FIRST_RELEASED_JOINERS = {"F4", "S4", "L4", "R4", "E4", "21", "C3(c)", "E3(c)", "L3(c)"}


class ContributionSet(CallsChanged, topic="contribution_set.v1"):
    """A member's contribution has been determined. The difference from what is held is due."""

    service: str
    member: str
    currency: str
    amount: Money
    fund_amount: Money
    # Defaulters that no longer count towards the service's total.
    left_out: tuple[str, ...] = ()
    day: date | None = None
    # Whether it is a New Member's first, which leaves the fund's size as it was.
    joiner: bool = False
    # The open defaults for which the member now becomes liable. Null stands for all of them.
    joins_defaults: tuple[str, ...] | None = None
    # Whether a determination gives it its first, although there have been others before.
    newcomer: bool = False

    def apply(self, fund: DefaultFund) -> None:
        super().apply(fund)
        its = fund.services[self.service][self.member]
        joiner = self.joiner if self.day else self.rule in _FIRST_RELEASED_JOINERS
        if self.day != fund.determined_on:
            fund.determined_on, fund.earlier_amount = self.day, fund.amount
        if joiner or self.newcomer:
            its.joined_on = self.day
        elif not its.determined and not (its.earlier and its.determined_on == self.day):
            fund.earlier_amount += self.amount
        if self.day != its.determined_on or its.earlier is None:
            its.determined_on, its.earlier = self.day, its.determined or None
        fund.amount = self.fund_amount
        its.determined, its.determined_at = self.amount, fund.version + 1
        its.applied_before, its.supplementary, its.refilled = its.applied, 0, 0
        its.joiner_until = self.day if its.joiner or self.newcomer else its.joiner_until
        its.counted, its.joiner, its.repaid = True, joiner, None
        for name in self._joined(fund):
            joined = Indemnity(self.amount, its.applied, joiner=True)
            fund.defaults[name].indemnities[self.service].setdefault(self.member, joined)
        for defaulter in self.left_out:
            fund.services[self.service][defaulter].counted = False

    def _joined(self, fund: DefaultFund) -> Iterable[str]:
        if self.joins_defaults is not None:
            return self.joins_defaults
        return [name for name, x in fund.defaults.items() if self.amount and not x.completed_on]


class CallsSettled(CallsChanged, topic="calls_settled.v1"):
    """Members have paid calls. A negative sum in `paid` has been repaid to the member."""

    service: str
    currency: str
    paid: dict[str, Money]
    # By Sponsored Member: the part of its sum that each of its agents paid, or was repaid.
    agents: dict[str, dict[str, Money]] = Field(default_factory=dict)

    def cash(self) -> tuple[Cash, ...]:
        sums = Counter[tuple[str, Pot | None]]({(x, None): paid for x, paid in self.paid.items()})
        for posting in self.postings:
            for account, sign in ((posting.source, -1), (posting.target, 1)):
                match parts_of(account):
                    case ["fund", _, _, member, "funded" | "unfunded" as pot]:
                        sums[member, pot] += sign * posting.amount
                        sums[member, None] -= sign * posting.amount
        return tuple(
            Cash(self.fund, self.service, member, amount, pot)
            for (member, pot), amount in sums.items()
            if amount
        )


class CashKept(CallsChanged, topic="cash_kept.v1"):
    """Cash had moved that the corrected figures do not call for, so it is due the other way."""

    currency: str
    kept: Cash

    def cash(self) -> tuple[Cash, ...]:
        return (self.kept,)


class RepaymentsChanged(CallsChanged, topic="repayments_changed.v1"):
    """Repayments have been kept back as cover or, if the sum is negative, released."""

    service: str
    currency: str
    withheld: dict[str, Money]


class ContributionsExpired(CallsChanged, topic="contributions_expired.v1"):
    """What members paid in on or before `paid_by` has reached its term, and is owed back."""

    service: str
    currency: str
    paid_by: date
    expired: dict[str, Money]


class AdjustmentPostponed(CallsChanged, topic="adjustment_postponed.v1"):
    """The calls and repayments of the last determination have been given a later due date."""

    default: str

    def apply(self, fund: DefaultFund) -> None:
        # The first release's calls did not say that they were postponed.
        for call in self.calls:
            calls = fund.services[call.service][call.member].calls
            calls[call.number] = call.model_copy(update={"postponed": True})


class LiabilityDated(FundEvent, topic="liability_dated.v1"):
    """A member is liable for no default from `leaves_on` (Rule 27). None lifts the date."""

    service: str
    member: str
    leaves_on: date | None

    def apply(self, fund: DefaultFund) -> None:
        fund.services[self.service][self.member].leaves_on = self.leaves_on
