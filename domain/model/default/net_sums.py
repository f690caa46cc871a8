"""A Defaulter's net sums (Rule 8), and what is returned to it or its clients."""

from datetime import date
from typing import Literal

from pydantic import Field

from domain.core.ledger import HOUSE_ACCOUNT, Cash
from domain.core.money import Money
from domain.core.quotation import Quotation
from domain.core.values import Frozen
from domain.model.default.accounts import AccountStep
from domain.model.default.close_out import MarginCoverRecorded
from domain.model.default.state import DefaultEvent, DefaultStep


class Entitlement(Frozen):
    """`set_off` was deducted for the Defaulter itself, under its agreement with the client."""

    amount: Money
    set_off: Money
    paid_to: Literal["client", "defaulter"]


class ClientEntitlementReturned(AccountStep, topic="client_entitlement_returned.v1"):
    """An account's balance has left: to its clients, or to the Defaulter for their account."""

    fund: str
    currency: str
    amount: Money
    # By client. An account whose clients are not known has one entitlement, in its own name.
    entitlements: dict[str, Entitlement]


class FundSum(Frozen):
    """One account's position in one fund. A positive `net_sum` is owed by the clearing house."""

    currency: str
    loss: Money
    # By its own Margin Cover, or that of an account that may cover it.
    met_by_cover: Money
    cover_left: Money
    net_sum: Money


class NetSum(Frozen):
    funds: dict[str, FundSum]
    # By currency: one sum if the account has one currency, or a currency of account is given.
    payable: dict[str, Money]
    # By currency: the calls and charges that are still unpaid, which `payable` includes.
    debts: dict[str, Money] = Field(default_factory=dict)


class TreasurySumRecorded(DefaultStep, topic="treasury_sum_recorded.v1"):
    """A sum is due on a Treasury Contract: to the Defaulter, or if it is negative from it."""

    currency: str
    amount: Money

    def apply(self, default: DefaultEvent) -> None:
        treasury = default.register.treasury
        treasury[self.currency] = treasury.get(self.currency, 0) + self.amount


class TreasurySetOff(TreasurySumRecorded, topic="treasury_set_off.v1"):
    """Spare house cover has paid `amount` of what the Defaulter owed on its Treasury Account."""

    fund: str


class NetSumsCertified(DefaultStep, topic="net_sums_certified.v1"):
    """What is finally payable on each of these accounts, before any contribution is set off."""

    accounts: dict[str, NetSum]
    rates: tuple[Quotation, ...] = ()
    payable_on: date | None = None

    def apply(self, default: DefaultEvent) -> None:
        for account, each in self.accounts.items():
            default.register.certified[account] = net_sums_by_fund(each.funds)
        if HOUSE_ACCOUNT in self.accounts and self.payable_on:
            default.register.payable_on = self.payable_on


def net_sums_by_fund(sums: dict[str, FundSum]) -> dict[str, int]:
    return {fund: each.net_sum for fund, each in sums.items()}


class SurplusReturned(DefaultStep, topic="surplus_returned.v1"):
    """A Defaulter has been paid what its default left of its own resources in a fund."""

    member: str
    fund: str
    currency: str
    margin_cover: Money
    contributions: Money

    def cash(self) -> tuple[Cash, ...]:
        paid = self.margin_cover + self.contributions
        return (Cash(self.fund, None, self.member, -paid, currency=self.currency),)

    def apply(self, default: DefaultEvent) -> None:
        default.register.surplus_returned = True
        default.register.kept_for_agents.pop(self.fund, None)


class SumKeptAsCover(MarginCoverRecorded, topic="sum_kept_as_cover.v1"):
    """A sum owed to the Defaulter has joined its Margin Cover, and has not been paid out."""

    reason: str
    rate: Quotation | None = None
    # True if it would have gone to a Sponsored Member's agents, who have what no loss needs of it.
    for_agents: bool = False

    def apply(self, default: DefaultEvent) -> None:
        super().apply(default)
        default.provisional[self.fund] = default.provisional.get(self.fund, 0) + self.amount
        if self.for_agents:
            kept = default.register.kept_for_agents
            kept[self.fund] = kept.get(self.fund, 0) + self.amount


class CoverSetAgainstDebt(DefaultStep, topic="cover_set_against_debt.v1"):
    """Spare house cover has paid a call or a charge that the Defaulter left unpaid."""

    fund: str
    currency: str
    amount: Money
    debt: str
    rate: Quotation | None = None
    # True if the debt was a sum that the Defaulter had been credited, and must give back.
    is_owed_back: bool = False

    def apply(self, default: DefaultEvent) -> None:
        if self.is_owed_back:
            default.provisional[self.fund] = default.provisional.get(self.fund, 0) - self.amount
