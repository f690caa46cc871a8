"""A default: the Defaulter's losses and cover, and what has met each loss."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import ClassVar

from domain.core import ledger
from domain.core.aggregate import Aggregate
from domain.core.errors import Refusal
from domain.core.event import Event
from domain.core.ledger import Layer
from domain.core.money import Money
from domain.core.names import Names
from domain.core.values import Frozen, PositiveRatio
from domain.model.default.register import Register
from domain.rulebook.model import LossKind


class Source(Frozen):
    """Where one of the Defaulter's own resources came from, in its own currency."""

    fund: str
    account: str
    currency: str
    amount: Money
    # As it was set: one `base` buys `rate` of the other currency.
    base: str | None = None
    rate: PositiveRatio | None = None


class Application(Frozen):
    """One layer's payment towards one loss."""

    layer: Layer
    rule: str | None
    amount: Money
    source: Source | None = None
    # For contributions: their service, and each member's share.
    service: str | None = None
    shares: dict[str, Money] = {}  # noqa: RUF012 - pydantic copies defaults


@dataclass
class Loss:
    number: int
    fund: str
    service: str
    account: str
    kind: LossKind
    amount: Money
    outstanding: Money
    certified: bool = False
    met_by: list[Application] = field(default_factory=list)
    portfolio: str | None = None

    @property
    def is_auctioned(self) -> bool:
        """Whether it is a portfolio's Auction Loss, and so follows the annex's own order."""
        return self.kind == "auction" and self.portfolio is not None

    def met(self, *layers: Layer) -> int:
        return sum(each.amount for each in self.met_by if each.layer in layers)


class DefaultEvent(Aggregate):
    kind: ClassVar[str] = "default"

    member: str = ""
    noticed_on: date = date.min
    noticed_at: datetime | None = None
    # Which of the clearing house's rulebooks was in force at the notice.
    adoption: int = 0
    # The Defaulter's Relevant Businesses: each fund's currency, and each service's fund.
    funds: dict[str, str] = field(default_factory=dict)
    services: dict[str, str] = field(default_factory=dict)
    # The accounts for which cover has been recorded.
    accounts: list[str] = field(default_factory=list)
    register: Register = field(default_factory=Register)
    # Every account and client that has been named, to check the spelling of the next.
    account_names: Names = field(default_factory=Names)
    client_names: Names = field(default_factory=Names)
    # By ledger account: an agent's limit, once its resource has changed since the notice.
    agent_limits: dict[str, Money] = field(default_factory=dict)
    # In the order recorded, which is the order in which they are met.
    losses: list[Loss] = field(default_factory=list)
    certified: bool = False
    # Whether a Rule 19 Certificate has been issued since the last loss was certified.
    certificate_stands: bool = False
    insurance_claimable: dict[str, Money] = field(default_factory=dict)

    def cover(self, fund: str, account: str) -> int:
        return self.balance(ledger.margin_cover(self.name, fund, account))

    def loss(self, fund: str) -> int:
        return self.balance(ledger.loss(self.name, fund))

    def open_losses(self, fund: str | None = None) -> list[Loss]:
        return [loss for loss in self.losses if loss.outstanding and fund in (None, loss.fund)]

    def applied(self, fund: str, *layers: Layer) -> int:
        return sum(
            application.amount
            for loss in self.losses
            if loss.fund == fund
            for application in loss.met_by
            if application.layer in layers
        )

    def paid_from(self, account: str, losses: Iterable[Loss] | None = None) -> int:
        """What a ledger account has paid towards these losses, or towards any."""
        paid = (
            each for loss in (self.losses if losses is None else losses) for each in loss.met_by
        )
        return sum(x.source.amount for x in paid if x.source and x.source.account == account)

    def require_fund(self, fund: str) -> None:
        if fund not in self.funds:
            raise Refusal("not_in_fund", f"{self.member} is not a member of the fund {fund}")

    def fund_of(self, service: str) -> str:
        if service not in self.services:
            raise Refusal("not_in_service", f"{self.member} is not a member of {service}")
        return self.services[service]


class DefaultStep(Event):
    default: str
