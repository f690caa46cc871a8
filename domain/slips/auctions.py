"""Slips in a bid, or in an auction's result. No message gives a price, since bids are sealed."""

from collections.abc import Iterable, Mapping
from fractions import Fraction

from domain.approvals.proposals import Authenticated
from domain.auctions.closing import CloseAuction
from domain.auctions.sealed_bids import SubmitBid
from domain.core.values import Proportion
from domain.model.auctions.state import Auction, DefaultManagement
from domain.model.books import Books
from domain.slips.amounts import far_apart
from domain.slips.checks import before


def _auction(command: SubmitBid | CloseAuction, books: Books) -> Auction | None:
    return books.peek(DefaultManagement, command.default).auctions.get(command.auction)


def _for_the_whole(price: int, share: Proportion) -> int | Fraction:
    # Each bid is compared with every other, and whole numbers are many times quicker.
    return price if share == 1 else price / Fraction(share)


def _prices(auction: Auction) -> dict[str, int | Fraction]:
    """Each bidder's price for the whole portfolio. An affiliate's is only a copy."""
    return {x: _for_the_whole(y.price, y.share) for x, y in auction.bids if not y.submitted_by}


def _agree(prices: Iterable[int | Fraction]) -> bool:
    sizes = [-price if price < 0 else price for price in prices]
    return not far_apart(min(sizes), max(sizes))


def _compare(books: Books, member: str, prices: Mapping[str, int | Fraction]) -> None:
    price, others = prices[member], [x for each, x in prices.items() if each != member]
    if len(others) < 2:
        return
    if all(price * other < 0 for other in others):
        message = f"the bid of {member} differs in sign from every other"
        books.warn("bid_sign", f"{message}; a bidder that is to be paid gives a negative price")
    elif all(far_apart(price, other) for other in others) and _agree(others):
        message = f"the bid of {member} is of another order of magnitude than every other"
        books.warn("unusual_amount", message)


@before(SubmitBid)
def _bid(command: SubmitBid, books: Books) -> None:
    # Anyone with a credential may be a bidder, and could find the others' bids by trying prices.
    # Their slips are told to whoever closes the auction.
    if not isinstance(command.by, Authenticated) and (auction := _auction(command, books)):
        price = _for_the_whole(command.price, command.share) if command.share else command.price
        _compare(books, command.member, _prices(auction) | {command.member: price})


@before(CloseAuction)
def _close(command: CloseAuction, books: Books) -> None:
    if (auction := _auction(command, books)) is None:
        return
    if auction.closes_at and books.at < auction.closes_at:
        message = (
            f"members were told that they can bid until {books.local.readable(auction.closes_at)}"
        )
        books.warn("closed_early", message)
    prices = {x: price for x, price in _prices(auction).items() if x not in command.not_accepted}
    for member in prices:
        _compare(books, member, prices)
    # The result also counts the move since the last margin run, so it need only be near.
    bid = dict(auction.bids).get(command.winner or "")
    if bid and far_apart(command.loss or command.gain or 0, bid.price):
        result = "Auction Loss" if command.loss else "gain"
        message = f"the {result} is of another order of magnitude than the winning bid"
        books.warn("far_from_bid", message)
