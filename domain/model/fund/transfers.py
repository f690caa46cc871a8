"""The events by which a change of edition closes funds and hands their services on."""

from copy import deepcopy
from typing import ClassVar

from domain.core.errors import Inconsistent
from domain.core.money import Money
from domain.core.quotation import Quotation
from domain.model.fund.state import (
    CallsChanged,
    Contribution,
    DefaultFund,
    DefaultInFund,
    FundEvent,
)
from domain.model.set_aside import Setting


class RetiredFund(DefaultFund):
    """A closed fund's members and liabilities, kept for its defaults. It holds no money.

    It is named by the adoption that closed it, and by the fund.
    """

    kind: ClassVar[str] = "retired_fund"

    adoption: int = 0


class FundClosed(CallsChanged, topic="fund_closed.v1"):
    """A change of edition has ended a fund. Its balances go to its successors, or are repaid."""

    currency: str
    edition: str
    # Each service's name in the new edition, or null if it has closed.
    heirs: dict[str, str | None]
    # To the members of a service that has closed.
    repaid: dict[str, Money]

    def apply(self, fund: DefaultFund) -> None:
        if fund.balances:
            raise Inconsistent(f"{fund.id} is closed with money in it")
        fund.services, fund.defaults, fund.amount, fund.capped_settings = {}, {}, 0, []


class FundRetired(FundEvent, topic="fund_retired.v1"):
    """A closed fund's defaults go on under their own editions, with these liabilities."""

    adoption: int
    currency: str
    amount: Money
    services: dict[str, dict[str, Contribution]]
    defaults: dict[str, DefaultInFund]
    capped_settings: tuple[Setting, ...] = ()

    def apply(self, fund: RetiredFund) -> None:
        fund.capped_settings = list(self.capped_settings)
        fund.adoption, fund.currency, fund.amount = self.adoption, self.currency, self.amount
        fund.services, fund.defaults = deepcopy((self.services, self.defaults))


class ServiceTransferred(CallsChanged, topic="service_transferred.v1"):
    """A fund has taken over a service, with its members' contributions and calls."""

    service: str
    currency: str
    from_fund: str
    from_service: str
    from_currency: str
    rate: Quotation | None
    fund_amount: Money
    contributions: dict[str, Contribution]
    # Earlier defaults, restated for this fund. Their losses are met through the retired one.
    defaults: dict[str, DefaultInFund]

    def apply(self, fund: DefaultFund) -> None:
        fund.amount = self.fund_amount
        fund.services[self.service] = deepcopy(self.contributions)
        fund.defaults |= deepcopy(self.defaults)
        if fund.capped_amount:
            fund.capped_settings = [Setting(fund.capped_amount, tuple(fund.defaults))]
        super().apply(fund)


class EarlierDefaultPosted(CallsChanged, topic="earlier_default_posted.v1"):
    """A fund has paid, received or called for a default in the fund that it took over from."""

    default: str
    service: str
    currency: str
    from_fund: str
    from_currency: str
    rate: Quotation | None
    # The change in each member's funded contribution that has been applied to defaults.
    applied: dict[str, Money]
    # The default as it now stands in this fund, if that has changed.
    standing: DefaultInFund | None

    def apply(self, fund: DefaultFund) -> None:
        super().apply(fund)
        for member, change in self.applied.items():
            each = fund.services[self.service][member]
            each.applied = max(0, each.applied + change)
            each.applied_before = min(each.applied_before, each.applied)
        if self.standing:
            fund.defaults[self.default] = deepcopy(self.standing)
