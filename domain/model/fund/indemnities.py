"""The members' liability for a default, and what it has taken of their contributions."""

from datetime import date, datetime

from pydantic import Field

from domain.core.ledger import Pot
from domain.core.money import Money
from domain.core.quotation import Quotation
from domain.model.default.payments import Working
from domain.model.fund.state import CallsChanged, DefaultFund, DefaultInFund, FundEvent, Indemnity


class IndemnitiesFixed(FundEvent, topic="indemnities_fixed.v1"):
    """The contributions as last determined are now the members' liability for a default."""

    default: str
    member: str
    day: date
    # By service, then member. The first release recorded neither these nor the fund's size.
    indemnities: dict[str, dict[str, Indemnity]] | None = None
    fund_amount: Money | None = None
    former_member: bool = False

    def apply(self, fund: DefaultFund) -> None:
        fixed = self.indemnities or self._as_first_released(fund)
        fund.defaults[self.default] = DefaultInFund(
            self.member,
            self.day,
            fund.version + 1,
            {
                service: {name: x.copy() for name, x in its.items()}
                for service, its in fixed.items()
            },
            completed_on=self.day if self.former_member else None,
            fund_amount=fund.amount if self.fund_amount is None else self.fund_amount,
            former_member=self.former_member,
        )

    def _as_first_released(self, fund: DefaultFund) -> dict[str, dict[str, Indemnity]]:
        return {
            service: {
                member: Indemnity(
                    each.determined,
                    each.applied_before,
                    supplementary=each.supplementary,
                    joiner=each.joiner,
                )
                for member, each in members.items()
                if each.counted and each.determined and not each.has_left(self.day)
            }
            for service, members in fund.services.items()
        }


class IndemnitiesCertified(FundEvent, topic="indemnities_certified.v1"):
    """The contributions due at a certificate are now the members' limits, by service and member."""

    default: str
    currency: str
    limits: dict[str, dict[str, Money]]

    def apply(self, fund: DefaultFund) -> None:
        for service, limits in self.limits.items():
            for member, limit in limits.items():
                fund.defaults[self.default].indemnities[service][member].certified_limit = limit


class DefaultManagementCompleted(FundEvent, topic="default_management_completed.v1"):
    """A fund's Default Management Process Completion Date has come for a default."""

    default: str
    at: datetime
    day: date
    # Where this completes the whole default: the last rates set, which then stand for it.
    rates: tuple[Quotation, ...] = ()

    def apply(self, fund: DefaultFund) -> None:
        default = fund.defaults[self.default]
        default.completed_on, default.last_step_at, default.rates = self.day, self.at, self.rates


class ContributionsDrawn(CallsChanged):
    """Contributions have left a fund to meet a loss."""

    default: str
    loss: int
    service: str
    pot: Pot
    currency: str
    shares: dict[str, Money]


class DefaulterContributionSetOff(ContributionsDrawn, topic="defaulter_contribution_set_off.v1"):
    """The Defaulter's own contribution has been set off against its loss, in any fund."""


class SharesChanged(ContributionsDrawn):
    """The members bear more or less of a run of like losses, from `loss` to `last_loss`."""

    last_loss: int | None = None
    # What each member bears in all under this paragraph once the command is done, and why.
    borne: dict[str, Money] | None = None
    working: Working | None = None
    # Within an Auction Incentive Pool: the most that each member could bear under this paragraph.
    aip_amounts: dict[str, Money] = Field(default_factory=dict)


class ContributionsApplied(SharesChanged, topic="contributions_applied.v1"):
    """Non-defaulters' contributions have met a loss. This is the notice of Rule 23."""

    # What each member's share was in proportion to.
    weights: dict[str, Money]
    # The part that had been restored and promised back, as a determination had replaced it.
    replaced: dict[str, Money] = Field(default_factory=dict)

    def apply(self, fund: DefaultFund) -> None:
        super().apply(fund)
        indemnities = fund.defaults[self.default].indemnities[self.service]
        for member, share in self.shares.items():
            # A First Defaulter has none if the fund has been determined without it.
            borne = indemnities.setdefault(member, Indemnity(0, 0)).borne
            borne[self.pot] = borne.get(self.pot, 0) + share
            if self.pot == "funded":
                its = fund.services[self.service][member]
                its.applied += share
                its.applied_before += self.replaced.get(member, 0)


class ContributionsRestored(SharesChanged, topic="contributions_restored.v1"):
    """Members have back contributions that had met a loss. Any since replaced are owed to them."""

    # The paragraph under which they had been applied.
    under: str | None = None
    weights: dict[str, Money] = Field(default_factory=dict)
    # What the same command takes from the pot again, for another loss or under another paragraph.
    retaken: dict[str, Money] = Field(default_factory=dict)

    def apply(self, fund: DefaultFund) -> None:
        super().apply(fund)
        for member, share in self.shares.items():
            fund.defaults[self.default].indemnities[self.service][member].borne[self.pot] -= share
            if self.pot == "funded":
                its = fund.services[self.service][member]
                its.applied -= share
                its.applied_before = min(
                    its.applied_before, its.applied + self.retaken.get(member, 0)
                )
