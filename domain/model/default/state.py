"""A default: the Defaulter's losses and cover, and what has met each loss."""

from dataclasses import dataclass, field
from datetime import date, datetime
from fractions import Fraction
from typing import ClassVar

from domain.core import ledger
from domain.core.aggregate import Aggregate
from domain.core.errors import Inconsistent, Refusal
from domain.core.event import Event
from domain.core.ledger import LayerName, Pot, path
from domain.core.money import Money, round_half_up
from domain.core.names import Names
from domain.core.quotation import Quotation
from domain.core.tallies import minus, plus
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

    layer: LayerName
    rule: str | None
    amount: Money
    source: Source | None = None
    # For contributions: their service, and each member's share.
    service: str | None = None
    shares: dict[str, Money] = {}  # noqa: RUF012 - pydantic copies defaults
    # The rulebook's name for it, if it is a pool of the layer `clearing_house`.
    pool: str | None = None

    @property
    def name(self) -> str:
        return self.pool or self.layer

    @property
    def own_source(self) -> Source:
        if self.source is None:
            raise Inconsistent(f"a payment of {self.name} names no source")
        return self.source

    def part(self, amount: int, unit: int = 1) -> "Application":
        """`amount` of it. Currency goes back at the rate at which it came, in its own `unit`."""
        if amount == self.amount:
            return self
        given = Fraction(self.source.amount * amount, self.amount) if self.source else 0
        return self._of(amount, round_half_up(given, unit))

    def plus(self, *others: "Application") -> "Application":
        if not others:
            return self
        them = (self, *others)
        given = sum(each.source.amount if each.source else each.amount for each in them)
        return self._of(sum(each.amount for each in them), given)

    def minus(self, part: "Application") -> "Application":
        given = self.source.amount - part.own_source.amount if self.source else 0
        return self._of(self.amount - part.amount, given)

    def _of(self, amount: int, given: int) -> "Application":
        source = self.source and self.source.model_copy(update={"amount": given})
        return self.model_copy(update={"amount": amount, "source": source})


class Receipt(Frozen):
    """A recovery as it came in, with the rates of that day. `fund` keeps what nobody lacks."""

    fund: str
    currency: str
    amount: Money
    rates: tuple[Quotation, ...] = ()
    # Cover or a contribution that came free after the fund's final account. It stays in that fund.
    is_late_cover: bool = False


@dataclass(frozen=True)
class Gain:
    fund: str
    account: str
    amount: Money
    # How many losses had been recorded before it.
    after: int
    number: int
    # The members that were in default by then, whom it does not reimburse.
    defaulters: tuple[str, ...] = ()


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
    # Its amount when it was last certified, or any smaller one since.
    certified_amount: Money = 0
    # The members' shares are not here, but in the default's `borne`.
    met_by: list[Application] = field(default_factory=list)
    portfolio: str | None = None

    @property
    def is_auctioned(self) -> bool:
        """Whether it is a portfolio's Auction Loss, and so follows the annex's own order."""
        return self.kind == "auction" and self.portfolio is not None

    def met(self, *layers: str) -> int:
        return sum(each.amount for each in self.met_by if each.name in layers)


def borne_key(loss: Loss, paid: Application) -> str:
    portfolio = str(loss.portfolio) if loss.is_auctioned else ""
    return path(loss.fund, paid.layer, str(paid.service), str(paid.rule), portfolio)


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
    # The accounts for which cover or a loss has been recorded, with the numbers of their losses.
    accounts: dict[str, list[int]] = field(default_factory=dict)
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
    # Each loss as the last Rule 19 Certificate had it, from which the members' shares fell due.
    under_certificate: list[Money] = field(default_factory=list)
    # Whether the losses have been attributed since the last was certified.
    attributed: bool = False
    # Whether a payment has been given back since `reattribute_losses` was last given.
    displaced: bool = False
    insurance_claimable: dict[str, Money] = field(default_factory=dict)
    insurance_failed: dict[str, Money] = field(default_factory=dict)
    gains: list[Gain] = field(default_factory=list)
    receipts: list[Receipt] = field(default_factory=list)
    # What the Defaulter was due to bear of earlier defaults, at its notice: by default and service.
    owed_to_earlier: dict[str, dict[str, dict[Pot, Money]]] = field(default_factory=dict)
    # By fund: house cover that is a sum owed to the Defaulter, which later facts can take back.
    provisional: dict[str, Money] = field(default_factory=dict)
    # How many of each earlier default's losses were under a certificate then.
    earlier_certified: dict[str, int] = field(default_factory=dict)
    # What it had borne of them then: by default, service and pot.
    had_borne: dict[str, Money] = field(default_factory=dict)
    # Running totals of `met_by`: by fund and layer, by the account that paid, and by member.
    met: dict[str, dict[str, Money]] = field(default_factory=dict)
    paid: dict[str, Money] = field(default_factory=dict)
    borne: dict[str, dict[str, Money]] = field(default_factory=dict)

    def cover(self, fund: str, account: str) -> int:
        return self.balance(ledger.margin_cover(self.name, fund, account))

    def loss(self, fund: str) -> int:
        return self.balance(ledger.loss(self.name, fund))

    def losses_of(self, *accounts: str) -> list[Loss]:
        numbers = sorted(number for name in accounts for number in self.accounts.get(name, ()))
        return [self.losses[number - 1] for number in numbers]

    def open_losses(self, fund: str | None = None) -> list[Loss]:
        return [loss for loss in self.losses if loss.outstanding and fund in (None, loss.fund)]

    def uncovered(self, fund: str) -> int:
        return self.loss(fund) - sum(self.met.get(fund, {}).values())

    def applied(self, fund: str, *layers: str) -> int:
        return sum(self.met.get(fund, {}).get(layer, 0) for layer in layers)

    def paid_from(self, account: str) -> int:
        """What a ledger account has paid towards the losses."""
        return self.paid.get(account, 0)

    def count(self, loss: Loss, paid: Application, sign: int) -> None:
        met = self.met.setdefault(loss.fund, {})
        met[paid.name] = met.get(paid.name, 0) + sign * paid.amount
        if source := paid.source:
            self.paid[source.account] = self.paid_from(source.account) + sign * source.amount
        if paid.shares:
            key = borne_key(loss, paid)
            self.borne[key] = (plus if sign > 0 else minus)(self.borne.get(key, {}), paid.shares)

    def require_fund(self, fund: str) -> None:
        if fund not in self.funds:
            raise Refusal("not_in_fund", f"{self.member} is not a member of the fund {fund}")

    def fund_of(self, service: str) -> str:
        if service not in self.services:
            raise Refusal("not_in_service", f"{self.member} is not a member of {service}")
        return self.services[service]


class DefaultStep(Event):
    default: str
