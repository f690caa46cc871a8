"""Taking a bid, which stays sealed until its auction is won."""

from typing import Annotated, Literal

from pydantic import Field

from domain.auctions.annex import Annex
from domain.core.command import Command
from domain.core.errors import Refusal
from domain.core.values import Id, PositiveRatio, SignedAmount, is_set
from domain.model.auctions.events import BidSubmitted
from domain.model.auctions.state import Auction, Bid
from domain.model.books import Books


class SubmitBid(Command):
    """Make a sealed bid. It replaces the member's earlier bid in that auction."""

    type: Literal["submit_bid"]
    default: Id
    auction: Id
    member: Id
    price: SignedAmount = Field(description="Higher is better. Negative: the bidder is paid.")
    share: Annotated[PositiveRatio, Field(le=1)] | None = Field(
        None, description="RepoClear: the share of the portfolio that the price is for"
    )
    affiliates: tuple[Id, ...] = Field(
        (), max_length=100, description="Members for which this bid also counts"
    )

    def decide(self, books: Books) -> None:
        annex = Annex.of_auction(books, self.default, self.auction)
        rules, rule = annex.rules, annex.rules.paragraphs.bids
        auction = annex.open_auction(self.auction, rule)
        if auction.closes_at and books.at > auction.closes_at:
            message = (
                f"bids in {self.auction} were due by {books.local.readable(auction.closes_at)}"
            )
            raise Refusal("bidding_closed", message, rule)
        portfolio = annex.process.portfolios[auction.portfolio]
        by_invitation = rules.invited_bidders or is_set(rules.during_loss_distribution)
        if self.affiliates and by_invitation:
            message = f"an invited bidder in {rules.service} bids only for itself"
            raise Refusal("not_in_annex", message, rule)
        for member in (self.member, *self.affiliates):
            annex.require_bidder(member, portfolio.terms.kind)
            if by_invitation and member not in auction.participants:
                message = f"{member} was not invited to bid in {self.auction}"
                raise Refusal("not_invited", message, rules.paragraphs.auction)
        self._check_affiliates(books, auction, rule)
        share = self.share or portfolio.unsold
        if share > portfolio.unsold:
            message = f"only {portfolio.unsold} of {auction.portfolio} is for sale"
            raise Refusal("share_too_large", message, rule)
        if share < portfolio.unsold and not is_set(rules.part_bids):
            message = f"a bid in {rules.service} is for the whole portfolio"
            raise Refusal("not_in_annex", message, rule)
        bid = Bid(price=self.price, share=share)
        theirs = bid.model_copy(update={"submitted_by": self.member})
        bids = dict.fromkeys(sorted(self.affiliates), theirs) | {self.member: bid}
        annex.emit(BidSubmitted(default=self.default, auction=self.auction, bids=bids, rule=rule))

    def _check_affiliates(self, books: Books, auction: Auction, rule: str) -> None:
        """Where no group is on record the bidder's word is taken, but not over another's bid."""
        group, bids = books.member(self.member).group, dict(auction.bids)
        for name in sorted(set(self.affiliates) - {self.member}):
            has_own_bid = name in bids and bids[name].submitted_by != self.member
            if books.member(name).group != group or (group is None and has_own_bid):
                raise Refusal(
                    "not_affiliated",
                    f"{self.member} cannot bid for {name}, as they are not in one `group`; "
                    "see update_member",
                    rule,
                )
