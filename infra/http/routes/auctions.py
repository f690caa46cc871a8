"""One auction, and the recorded look at its bids that comes before its close."""

from dataclasses import dataclass

from fastapi import Response

from domain.auctions.viewing import RankedBid, ranked_bids
from domain.core.ledger import path
from domain.core.money import Money
from domain.core.values import Frozen, Id
from domain.model.auctions.events import InitialResources
from domain.model.auctions.state import DefaultManagement
from domain.parsing import parse
from infra.http.asking import AnyCaller, Reading, TheBackend, found, reply, reply_at, staff_routes
from infra.http.looks import record_look
from infra.http.sending import Trial
from projections.auctions import AUCTIONS
from projections.listings import AuctionLine, auction_line

routes = staff_routes("Auctions")


@dataclass(frozen=True)
class AuctionInBrief:
    auction: AuctionLine
    participants: int
    initial_resources: InitialResources | None
    # Each is known once the auction is won.
    winning_price: Money | None
    reserve_price: Money | None


@routes.get("/auction", response_model=AuctionInBrief)
def auction_in_brief(default: str, auction: str, reading: Reading) -> Response:
    """An auction's terms and its result."""
    with reading.views() as views:
        x = found(views, AUCTIONS, "auction", path(default, auction))
        line, prices = auction_line(views, default, auction, x), (x.winning_price, x.reserve_price)
        return reply(views, AuctionInBrief(line, len(x.participants), x.initial_resources, *prices))


class _Which(Frozen):
    default: Id
    auction: Id


@dataclass(frozen=True)
class BidsShown:
    # That of the event that records this look.
    position: int
    reserve_price: Money | None
    bids: list[RankedBid]


_BODY = {"requestBody": {"content": {"application/json": {"schema": _Which.model_json_schema()}}}}


@routes.post("/bid-views", status_code=200, response_model=BidsShown, openapi_extra=_BODY)
def view_bids(body: Trial, backend: TheBackend, caller: AnyCaller) -> Response:
    """An open auction's bids, the best first. For operators. Each look is recorded in the log."""
    which = parse(_Which, body)
    with backend.deciding():
        position = record_look(backend, caller, which.default, which.auction)
        with backend.scratch_books() as books:
            bids = ranked_bids(books, which.default, which.auction)
            auction = books.peek(DefaultManagement, which.default).auction(which.auction)
    return reply_at(position, BidsShown(position, auction.reserve_price, bids))
