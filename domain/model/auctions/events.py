"""The events of default management: portfolios, auctions, bids and sales."""

from datetime import datetime
from decimal import Decimal
from typing import Literal

from pydantic import Field

from domain.core.ledger import Pot
from domain.core.money import Money
from domain.core.values import Frozen, Proportion
from domain.model.auctions.bidding import Participant
from domain.model.auctions.ratios import Risk
from domain.model.auctions.state import Auction, Bid, DefaultManagement, Portfolio, Terms
from domain.model.default.state import DefaultStep
from domain.rulebook.auctions import BidderClass


class MemberRisksRecorded(DefaultStep, topic="member_risks_recorded.v1"):
    """Members' risks at the time of a default are known. Their positions are not made public."""

    sealed = frozenset({"risks"})

    service: str
    members: tuple[str, ...]
    risks: dict[str, tuple[Risk, ...]] = Field(default_factory=dict)

    def apply(self, process: DefaultManagement) -> None:
        process.risks.setdefault(self.service, {}).update(self.risks)


class PortfolioFormed(DefaultStep, topic="portfolio_formed.v1"):
    """Some of the Defaulter's contracts have been set apart, to be auctioned together."""

    portfolio: str
    terms: Terms
    # The portfolios that it was split or combined from.
    formed_from: tuple[str, ...] = ()

    def apply(self, process: DefaultManagement) -> None:
        process.portfolios[self.portfolio] = Portfolio(self.terms)


class PortfolioDissolved(DefaultStep, topic="portfolio_dissolved.v1"):
    """A portfolio will not be auctioned as it stood. Its costs so far remain its own."""

    portfolio: str
    how: Literal["split", "combined", "withdrawn"]
    reason: str | None = None

    def apply(self, process: DefaultManagement) -> None:
        process.portfolios[self.portfolio].status = self.how


class PortfolioHedged(DefaultStep, topic="portfolio_hedged.v1"):
    """Hedging a portfolio, or finding liquidity for it, has cost `amount`."""

    portfolio: str
    currency: str
    amount: Money
    counterparty: str | None = None


class InitialResources(Frozen):
    """A portfolio's share, by risk, of what is held. The first is behind its Base Price."""

    defaulter: Money
    capped_amount: Money


class AuctionOpened(DefaultStep, topic="auction_opened.v1"):
    """A portfolio, or the `share` of it that is unsold, is open for bids."""

    sealed = frozenset({"reserve_price"})

    auction: str
    portfolio: str
    fund: str
    service: str
    currency: str
    share: Proportion
    participants: dict[str, Participant]
    # As the contributions stand now. They change with them until a loss reaches the pool.
    aip_amounts: dict[str, dict[Pot, Money]]
    initial_resources: InitialResources | None = None
    reserve_price: Money | None = None
    closes_at: datetime | None = None
    description: str | None = None

    def apply(self, process: DefaultManagement) -> None:
        auction = Auction(self.portfolio, dict(self.participants), self.reserve_price)
        auction.closes_at = self.closes_at
        process.auctions[self.auction] = auction
        portfolio = process.portfolios[self.portfolio]
        portfolio.status, portfolio.last_auction = "in_auction", self.auction


class AuctionStakesRevised(DefaultStep, topic="auction_stakes_revised.v1"):
    """Corrected risk figures have changed who has a stake in an unsold portfolio, or how much."""

    auction: str
    participants: dict[str, Participant]
    aip_amounts: dict[str, dict[Pot, Money]]

    def apply(self, process: DefaultManagement) -> None:
        process.auctions[self.auction].participants = dict(self.participants)


class BidSubmitted(DefaultStep, topic="bid_submitted.v1"):
    """A bid has been received. Neither it nor the bidder is made public before the close."""

    sealed = frozenset({"bids"})

    auction: str
    # The bidder's, and the same for each affiliate that it bids for.
    bids: dict[str, Bid] = Field(default_factory=dict)

    def apply(self, process: DefaultManagement) -> None:
        auction = process.auctions[self.auction]
        others = [(member, bid) for member, bid in auction.bids if member not in self.bids]
        auction.bids = [*others, *self.bids.items()]


class Award(Frozen):
    """What a winner takes, and pays for it. A negative price is paid to the winner."""

    share: Proportion
    price: Money


class Sale(DefaultStep):
    portfolio: str
    currency: str
    loss: Money
    gain: Money


class AuctionClosed(Sale, topic="auction_closed.v1"):
    """An auction has been won, and its bids are unsealed. `unsold` is left for a further one."""

    auction: str
    winners: dict[str, Award]
    # For the whole portfolio, at the lowest rate accepted.
    winning_price: Money
    unsold: Proportion
    bids: dict[str, Bid]
    not_accepted: tuple[str, ...]
    # Where the annex ranks the participants by their bids.
    classes: dict[str, BidderClass]
    reserve_price: Money | None = None
    # Where they rank with the funded ones: the Unfunded Contributions that each member has put up
    # for earlier defaults, used or not, and has not been given back.
    earlier_unfunded: dict[str, Money] = Field(default_factory=dict)

    def apply(self, process: DefaultManagement) -> None:
        auction = process.auctions[self.auction]
        auction.status = "closed"
        auction.not_accepted, auction.winning_price = self.not_accepted, self.winning_price
        if self.classes:
            auction.participants = {member: auction.participants[member] for member in self.classes}
        portfolio = process.portfolios[self.portfolio]
        process.earlier_unfunded[portfolio.terms.fund] = dict(self.earlier_unfunded)
        portfolio.status, portfolio.unsold = "unsold" if self.unsold else "sold", self.unsold


class AuctionFailed(DefaultStep, topic="auction_failed.v1"):
    """No bid was received or accepted. Any bids stay sealed, since another auction may follow."""

    auction: str
    portfolio: str
    bids_received: int

    def apply(self, process: DefaultManagement) -> None:
        process.auctions[self.auction].status = "failed"
        process.portfolios[self.portfolio].status = "unsold"


class PortfolioSold(Sale, topic="portfolio_sold.v1"):
    """What was left of a portfolio has been sold outside an auction."""

    buyer: str | None = None

    def apply(self, process: DefaultManagement) -> None:
        portfolio = process.portfolios[self.portfolio]
        portfolio.status, portfolio.unsold = "sold", Decimal()
