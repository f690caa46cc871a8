"""One default's management process: its portfolios, their auctions, and the bids."""

from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from fractions import Fraction
from typing import ClassVar, Literal

from domain.core.aggregate import Aggregate
from domain.core.errors import Refusal, suggestion
from domain.core.money import Money
from domain.core.values import Frozen, PositiveRatio, Proportion
from domain.model.auctions.bidding import Bidding, Participant
from domain.model.auctions.ratios import Risk, same_currencies
from domain.rulebook.auctions import AuctionRules

WHOLE = Decimal(1)

Status = Literal["unsold", "in_auction", "sold", "split", "combined", "withdrawn"]


class Terms(Frozen):
    """What a portfolio holds."""

    fund: str
    service: str
    kind: str
    # The accounts whose contracts it holds, and the weights by which they share its result.
    accounts: dict[str, PositiveRatio]
    currency: str | None = None
    product: str | None = None
    risk: Money | None = None


class Bid(Frozen):
    """A price for a share of a portfolio. Higher is better, and a negative price is paid out."""

    price: Money
    share: Proportion = WHOLE
    # The member that submitted it, if that was an affiliate.
    submitted_by: str | None = None


@dataclass
class Portfolio:
    terms: Terms
    status: Status = "unsold"
    unsold: Proportion = WHOLE
    last_auction: str | None = None

    @property
    def is_held(self) -> bool:
        return self.status in ("unsold", "in_auction")


@dataclass
class Auction:
    portfolio: str
    participants: dict[str, Participant]
    reserve_price: Money | None = None
    status: Literal["open", "closed", "failed"] = "open"
    # Each member's last bid, in the order in which they were received.
    bids: list[tuple[str, Bid]] = field(default_factory=list)
    not_accepted: tuple[str, ...] = ()
    winning_price: Money = 0
    closes_at: datetime | None = None

    def bidding(self, rules: AuctionRules) -> Bidding:
        is_void = rules.pools is not None and rules.pools.rejected_bid_is_no_bid.value
        void = self.not_accepted if is_void else ()
        bids = {member: bid.price for member, bid in self.bids if member not in void}
        return Bidding(self.participants, bids, self.winning_price)


class DefaultManagement(Aggregate):
    """Named as its default."""

    kind: ClassVar[str] = "management"

    # By service, then member.
    risks: dict[str, dict[str, tuple[Risk, ...]]] = field(default_factory=dict)
    portfolios: dict[str, Portfolio] = field(default_factory=dict)
    auctions: dict[str, Auction] = field(default_factory=dict)
    # By fund, then member, as its last auction to close recorded them.
    earlier_unfunded: dict[str, dict[str, Money]] = field(default_factory=dict)

    def portfolio(self, name: str) -> Portfolio:
        if name not in self.portfolios:
            hint = suggestion(name, self.portfolios) or "; see form_portfolio"
            raise Refusal("unknown_portfolio", f"{self.name} has no portfolio {name}{hint}")
        return self.portfolios[name]

    def auction(self, name: str) -> Auction:
        if name not in self.auctions:
            hint = suggestion(name, self.auctions) or "; see open_auction"
            raise Refusal("unknown_auction", f"{self.name} has no auction {name}{hint}")
        return self.auctions[name]

    def held(self, fund: str | None = None) -> list[str]:
        """The portfolios that are still to be sold."""
        return [
            name
            for name, portfolio in self.portfolios.items()
            if portfolio.is_held and fund in (None, portfolio.terms.fund)
        ]

    def pool_of(self, name: str) -> str:
        """The currency whose pool a portfolio shares. One of no stated currency stands alone."""
        currency = self.portfolios[name].terms.currency
        return same_currencies(currency) if currency else f"portfolio {name}"

    def portion(self, name: str) -> Fraction:
        """A portfolio's part of its currency's pool: by risk if all are known, else equal."""
        fund, pool = self.portfolios[name].terms.fund, self.pool_of(name)
        risks = {
            each: portfolio.terms.risk or 0
            for each, portfolio in self.portfolios.items()
            if (portfolio.terms.fund, self.pool_of(each)) == (fund, pool)
            and (portfolio.is_held or portfolio.status == "sold" or each == name)
        }
        if all(risks.values()):
            return Fraction(risks[name], sum(risks.values()))
        return Fraction(1, len(risks))
