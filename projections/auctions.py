"""Each default's portfolios and auctions. A bid appears only once its auction has closed."""

from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from typing import Literal

from domain.core.ledger import POTS, Pot, parts_of, path
from domain.core.money import Money
from domain.core.tallies import minus, plus
from domain.core.values import Proportion
from domain.model.auctions.bidding import Participant
from domain.model.auctions.events import (
    AuctionClosed,
    AuctionFailed,
    AuctionOpened,
    AuctionStakesRevised,
    Award,
    BidSubmitted,
    InitialResources,
    PortfolioDissolved,
    PortfolioFormed,
    PortfolioHedged,
    PortfolioSold,
)
from domain.model.auctions.state import WHOLE, Bid, Status, Terms
from domain.model.default.attribution import LossMet, LossReopened
from domain.model.default.close_out import GainRecorded, LossRecorded, LossRevised
from domain.record import Record
from domain.rulebook.auctions import BidderClass
from projections.views import Row, Table, Views, on


@dataclass
class PortfolioRow:
    terms: Terms
    formed_from: tuple[str, ...]
    status: Status = "unsold"
    unsold: Proportion = WHOLE
    # Hedging costs are part of `loss`.
    hedging_costs: Money = 0
    loss: Money = 0
    gain: Money = 0
    # The contributions that stand applied to its losses, by member.
    borne: dict[str, Money] = field(default_factory=dict)


@dataclass
class AuctionRow:
    portfolio: str
    service: str
    currency: str
    opened_at: datetime
    participants: dict[str, Participant]
    aip_amounts: dict[str, dict[Pot, Money]]
    initial_resources: InitialResources | None
    status: Literal["open", "closed", "failed"] = "open"
    # Counts a member's second bid too, since whose it is stays sealed.
    bids_received: int = 0
    bids: dict[str, Bid] = field(default_factory=dict)
    not_accepted: tuple[str, ...] = ()
    classes: dict[str, BidderClass] = field(default_factory=dict)
    winners: dict[str, Award] = field(default_factory=dict)
    winning_price: Money | None = None
    reserve_price: Money | None = None
    loss: Money = 0
    gain: Money = 0


@dataclass(frozen=True)
class Invitation:
    """What an auction's bidders are told of it."""

    description: str | None = None
    closes_at: datetime | None = None


# Each by default, then name.
INVITATIONS: Table[Invitation] = Table("auction_invitations", Invitation)
PORTFOLIOS: Table[PortfolioRow] = Table("portfolios", PortfolioRow)
AUCTIONS: Table[AuctionRow] = Table("auctions", AuctionRow)
# The keys of those that are open. An auction's own row has every participant, and is slow to read.
_OPEN: Table[bool] = Table("open_auctions", bool)
# By default, then the loss's number.
_PORTFOLIO_OF_LOSS: Table[str] = Table("portfolio_of_loss", str)


def of_default(views: Views, table: Table[Row], default: str) -> dict[str, Row]:
    """One default's rows of a table that is keyed by default and then by name."""
    return {parts_of(key)[1]: row for key, row in views.scan(table, f"{path(default)}/")}


def open_auctions(views: Views) -> list[tuple[str, AuctionRow]]:
    return [(key, row) for key, _ in views.scan(_OPEN) if (row := views.get(AUCTIONS, key))]


def _portfolio(views: Views, default: str, name: str) -> PortfolioRow:
    return views.edit(PORTFOLIOS, path(default, name))


@on(PortfolioFormed)
def _form(views: Views, record: Record[PortfolioFormed]) -> None:
    event = record.data
    row = PortfolioRow(event.terms, event.formed_from)
    views.put(PORTFOLIOS, path(event.default, event.portfolio), row)


@on(PortfolioDissolved)
def _dissolve(views: Views, record: Record[PortfolioDissolved]) -> None:
    _portfolio(views, record.data.default, record.data.portfolio).status = record.data.how


@on(PortfolioHedged)
def _hedge(views: Views, record: Record[PortfolioHedged]) -> None:
    event = record.data
    _portfolio(views, event.default, event.portfolio).hedging_costs += event.amount


@on(PortfolioSold)
def _sell(views: Views, record: Record[PortfolioSold]) -> None:
    row = _portfolio(views, record.data.default, record.data.portfolio)
    row.status, row.unsold = "sold", Decimal()


@on(LossRecorded)
def _lose(views: Views, record: Record[LossRecorded]) -> None:
    event = record.data
    if event.portfolio:
        _portfolio(views, event.default, event.portfolio).loss += event.amount
        views.put(_PORTFOLIO_OF_LOSS, path(event.default, str(event.number)), event.portfolio)


@on(LossRevised)
def _revise(views: Views, record: Record[LossRevised]) -> None:
    event = record.data
    if row := _portfolio_of(views, event.default, event.loss):
        row.loss += event.amount - event.was


@on(GainRecorded)
def _gain(views: Views, record: Record[GainRecorded]) -> None:
    if record.data.portfolio:
        _portfolio(views, record.data.default, record.data.portfolio).gain += record.data.amount


def _portfolio_of(views: Views, default: str, loss: int) -> PortfolioRow | None:
    name = views.get(_PORTFOLIO_OF_LOSS, path(default, str(loss)))
    return _portfolio(views, default, name) if name else None


@on(LossMet, LossReopened)
def _bear(views: Views, record: Record[LossMet | LossReopened]) -> None:
    event = record.data
    if event.application.layer in POTS and (row := _portfolio_of(views, event.default, event.loss)):
        change = plus if isinstance(event, LossMet) else minus
        row.borne = change(row.borne, event.application.shares)


@on(AuctionOpened)
def _open(views: Views, record: Record[AuctionOpened]) -> None:
    event = record.data
    row = AuctionRow(
        portfolio=event.portfolio,
        service=event.service,
        currency=event.currency,
        opened_at=record.time,
        participants=event.participants,
        aip_amounts=event.aip_amounts,
        initial_resources=event.initial_resources,
    )
    views.put(AUCTIONS, path(event.default, event.auction), row)
    views.put(_OPEN, path(event.default, event.auction), True)
    invitation = Invitation(event.description, event.closes_at)
    views.put(INVITATIONS, path(event.default, event.auction), invitation)
    _portfolio(views, event.default, event.portfolio).status = "in_auction"


@on(AuctionStakesRevised)
def _revise_stakes(views: Views, record: Record[AuctionStakesRevised]) -> None:
    event = record.data
    row = views.edit(AUCTIONS, path(event.default, event.auction))
    row.participants, row.aip_amounts = dict(event.participants), dict(event.aip_amounts)


@on(BidSubmitted)
def _bid(views: Views, record: Record[BidSubmitted]) -> None:
    views.edit(AUCTIONS, path(record.data.default, record.data.auction)).bids_received += 1


@on(AuctionFailed)
def _fail(views: Views, record: Record[AuctionFailed]) -> None:
    event = record.data
    views.edit(AUCTIONS, path(event.default, event.auction)).status = "failed"
    views.put(_OPEN, path(event.default, event.auction), None)
    _portfolio(views, event.default, event.portfolio).status = "unsold"


@on(AuctionClosed)
def _close(views: Views, record: Record[AuctionClosed]) -> None:
    event = record.data
    row = views.edit(AUCTIONS, path(event.default, event.auction))
    views.put(_OPEN, path(event.default, event.auction), None)
    row.status, row.loss, row.gain = "closed", event.loss, event.gain
    row.bids, row.not_accepted, row.classes = event.bids, event.not_accepted, event.classes
    row.winners, row.winning_price = event.winners, event.winning_price
    row.reserve_price = event.reserve_price
    portfolio = _portfolio(views, event.default, event.portfolio)
    portfolio.status, portfolio.unsold = "unsold" if event.unsold else "sold", event.unsold
