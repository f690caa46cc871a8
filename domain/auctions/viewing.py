"""Looking at an open auction's bids, which must be done to close it, and is put on record."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from domain.auctions.annex import Annex
from domain.core.command import Command
from domain.core.money import Money, round_half_up
from domain.core.values import Id, Proportion
from domain.model.auctions.viewing import BidsViewed, BidViews
from domain.model.books import Books


class ViewBids(Command):
    """Record that someone is looking at the sealed bids of an open auction."""

    type: Literal["view_bids"]
    default: Id
    auction: Id

    def decide(self, books: Books) -> None:
        annex = Annex.of_auction(books, self.default, self.auction)
        rule = annex.rules.paragraphs.acceptance
        annex.open_auction(self.auction, rule)
        event = BidsViewed(default=self.default, auction=self.auction, rule=rule)
        books.emit(books.get(BidViews, self.default, self.auction), event)


@dataclass(frozen=True)
class RankedBid:
    rank: int
    member: str
    price: Money
    share: Proportion
    # The price of the whole portfolio at this bid's rate, by which bids are ranked.
    for_the_whole: Money
    submitted_by: str | None
    meets_reserve: bool | None


def ranked_bids(books: Books, default: str, name: str) -> list[RankedBid]:
    """Best first, and the earlier of two equal bids. One from a Defaulter cannot win."""
    annex = Annex.of_auction(books, default, name)
    auction, defaulters = annex.process.auction(name), annex.fund.defaulters
    rates = [
        (round_half_up(bid.price / Fraction(bid.share)), member, bid)
        for member, bid in auction.bids
        if not {member, bid.submitted_by} & defaulters
    ]
    rates.sort(key=lambda each: (-each[0], each[2].submitted_by is not None))
    reserve = auction.reserve_price
    return [
        RankedBid(
            rank,
            member,
            bid.price,
            bid.share,
            rate,
            bid.submitted_by,
            None if reserve is None else rate >= reserve,
        )
        for rank, (rate, member, bid) in enumerate(rates, 1)
    ]
