"""The end of an auction: a sale to its winners, or a failure. And a sale without one."""

from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from typing import Literal, Self

from pydantic import Field, model_validator

from domain.auctions.annex import Annex
from domain.auctions.gains import record_portfolio_gain
from domain.auctions.participants import MAX_MEMBERS, earlier_unfunded
from domain.core.command import Command
from domain.core.errors import Refusal
from domain.core.money import round_half_up
from domain.core.values import Amount, Id, PositiveRatio, is_set
from domain.model.auctions.events import AuctionClosed, AuctionFailed, Award, PortfolioSold
from domain.model.auctions.state import Auction, Bid
from domain.model.books import Books
from domain.model.distribution.state import LossDistribution


class Result(Command):
    """A sale's result, counting the change in the portfolio's value since the last margin run."""

    default: Id
    loss: Amount | None = Field(None, description="The Auction Loss")
    gain: Amount | None = Field(None, description="Given instead of `loss`")

    @model_validator(mode="after")
    def _is_a_loss_or_a_gain(self) -> Self:
        if self.loss is None and self.gain is None:
            raise ValueError("`loss` is missing; give 0 if there is none, or give `gain`")
        if self.loss and self.gain:
            raise ValueError("give `loss` or `gain`, net, and not both")
        return self

    def record_result(self, annex: Annex, portfolio: str) -> None:
        annex.record_loss(portfolio, self.loss or 0, "auction")
        record_portfolio_gain(annex, portfolio, self.gain or 0)


class CloseAuction(Result):
    """Choose the winning bid, and record the Auction Loss or the gain."""

    type: Literal["close_auction"]
    auction: Id
    winner: Id | None = Field(None, description="Need not be the highest bidder")
    winners: dict[Id, PositiveRatio] | None = Field(
        None, min_length=1, max_length=100, description="RepoClear: each winner's share"
    )
    not_accepted: tuple[Id, ...] = Field((), max_length=MAX_MEMBERS)

    @model_validator(mode="after")
    def _names_who_won(self) -> Self:
        if self.winner is None and self.winners is None:
            raise ValueError("`winner` is missing; if no bid is accepted, give fail_auction")
        if self.winner and self.winners:
            raise ValueError("give `winner` or `winners`, and not both")
        return self

    def decide(self, books: Books) -> None:
        annex = Annex.of_auction(books, self.default, self.auction)
        rule = annex.rules.paragraphs.acceptance
        auction = annex.open_auction(self.auction, rule)
        bids = dict(auction.bids)
        not_accepted = self._not_accepted(annex, bids)
        shares = self._shares(annex, bids, not_accepted)
        unsold = annex.process.portfolios[auction.portfolio].unsold - sum(shares.values())
        if unsold < 0:
            message = f"the winners' shares come to {-unsold} more than is for sale"
            raise Refusal("share_too_large", message, rule)
        _require_first_of_equals(annex, auction, shares)

        rate = min(bids[member].price / Fraction(bids[member].share) for member in shares)
        winning_price = round_half_up(rate, annex.unit)
        closed = replace(auction, not_accepted=not_accepted, winning_price=winning_price)
        bidding, defaulters = closed.bidding(annex.rules), annex.fund.defaulters
        ranked = [x for x in auction.participants if annex.rules.pools and x not in defaulters]
        event = AuctionClosed(
            default=self.default,
            auction=self.auction,
            portfolio=auction.portfolio,
            currency=annex.fund.currency,
            loss=self.loss or 0,
            gain=self.gain or 0,
            winners={
                member: Award(share=share, price=round_half_up(rate * Fraction(share), annex.unit))
                for member, share in sorted(shares.items())
            },
            winning_price=winning_price,
            unsold=unsold,
            bids=dict(sorted(bids.items())),
            not_accepted=not_accepted,
            classes={member: bidding.class_of(member) for member in ranked},
            reserve_price=auction.reserve_price,
            earlier_unfunded=earlier_unfunded(annex),
            rule=rule,
        )
        annex.emit(event)
        self.record_result(annex, auction.portfolio)

    def _not_accepted(self, annex: Annex, bids: Mapping[str, Bid]) -> tuple[str, ...]:
        """With a member's bid go those that it made for its affiliates."""
        for member in (*self.not_accepted, *(self.winners or [str(self.winner)])):
            if member not in bids:
                annex.books.member(member)
                message = f"{member} made no bid in {self.auction}"
                raise Refusal("no_bid", message, annex.rules.paragraphs.acceptance)
        out = {*self.not_accepted, *annex.fund.defaulters}
        return tuple(sorted(m for m, bid in bids.items() if {m, bid.submitted_by} & out))

    def _shares(
        self, annex: Annex, bids: Mapping[str, Bid], not_accepted: tuple[str, ...]
    ) -> dict[str, Decimal]:
        rule = annex.rules.paragraphs.acceptance
        shares = self.winners or {str(self.winner): bids[str(self.winner)].share}
        if list(shares.values()) != [1] and not is_set(annex.rules.part_bids):
            message = f"one winner takes the whole of a portfolio in {annex.rules.service}"
            raise Refusal("not_in_annex", message, rule)
        for member, share in shares.items():
            annex.require_non_defaulter(member, rule)
            if member in not_accepted:
                message = f"the bid of {member} is not accepted, so it cannot win"
                raise Refusal("bid_not_accepted", message, rule)
            if share > bids[member].share:
                raise Refusal("share_too_large", f"{member} bid for less than {share}", rule)
        return shares


def _require_first_of_equals(
    annex: Annex, auction: Auction, winners: Mapping[str, Decimal]
) -> None:
    """Equal Bids are rejected all together, so only one that cannot win is passed over."""
    rules, defaulters = annex.rules, annex.fund.defaulters
    if rules.first_equal_bid_wins is None or not rules.first_equal_bid_wins.value:
        return
    bids = {
        member: bid
        for member, bid in auction.bids
        if annex.is_member(member) and not {member, bid.submitted_by} & defaulters
    }
    for winner in winners:
        first = next(member for member, bid in bids.items() if bid.price == bids[winner].price)
        if (bids[first].submitted_by or first) != (bids[winner].submitted_by or winner):
            message = f"a bid equal to that of {winner} was received before it"
            raise Refusal("not_first_equal_bid", message, rules.first_equal_bid_wins.rule)


class FailAuction(Command):
    """End an auction with no bid accepted. Its portfolio is left for a further auction."""

    type: Literal["fail_auction"]
    default: Id
    auction: Id

    def decide(self, books: Books) -> None:
        annex = Annex.of_auction(books, self.default, self.auction)
        rule = annex.rules.paragraphs.further_auction
        auction = annex.open_auction(self.auction, rule)
        event = AuctionFailed(
            default=self.default,
            auction=self.auction,
            portfolio=auction.portfolio,
            bids_received=len(auction.bids),
            rule=rule,
        )
        annex.emit(event)


class SellPortfolio(Result):
    """Sell what is left of a portfolio directly, where the annex allows it."""

    type: Literal["sell_portfolio"]
    portfolio: Id
    buyer: Id | None = Field(None, description="Need not be a member")

    def decide(self, books: Books) -> None:
        annex = Annex.of_portfolio(books, self.default, self.portfolio)
        allowed = annex.rules.direct_sale
        if allowed is None or not allowed.value:
            message = f"a portfolio in {annex.rules.service} is sold by auction; see open_auction"
            raise Refusal("not_in_annex", message, annex.rules.paragraphs.further_auction)
        portfolio = annex.unsold(self.portfolio, allowed.rule)
        if is_set(annex.rules.during_loss_distribution) and not portfolio.last_auction:
            period = books.peek(LossDistribution, annex.fund.name).period(self.default)
            if not (period and period.ballots_lost):
                message = "cash settlement follows an unsuccessful auction or a lost ballot"
                raise Refusal("not_in_annex", f"{message}; see open_auction", allowed.rule)
        event = PortfolioSold(
            default=self.default,
            portfolio=self.portfolio,
            currency=annex.fund.currency,
            loss=self.loss or 0,
            gain=self.gain or 0,
            buyer=self.buyer,
            rule=allowed.rule,
        )
        annex.emit(event)
        self.record_result(annex, self.portfolio)
