"""One fund's annex at work on one default: what all of its commands check and record."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Self

from domain.core.errors import Refusal
from domain.core.event import Event
from domain.core.money import pro_rata
from domain.core.values import is_set
from domain.defaults.close_out import record_loss
from domain.model.auctions.state import Auction, DefaultManagement, Portfolio
from domain.model.books import Books
from domain.model.default.state import DefaultEvent
from domain.model.distribution.state import LossDistribution
from domain.model.fund.state import DefaultFund
from domain.rulebook.auctions import AuctionRules
from domain.rulebook.model import LossKind


@dataclass(frozen=True)
class Annex:
    books: Books
    default: DefaultEvent
    process: DefaultManagement
    fund: DefaultFund
    rules: AuctionRules

    @classmethod
    def of_service(cls, books: Books, default_name: str, service: str) -> Self:
        default = books.default(default_name)
        rulebook = books.rulebook_of(default)
        fund = rulebook.fund_of(service)
        rules = rulebook.auctions.get(fund)
        if rules is None or rules.service != service:
            instead = f"are held in {rules.service}" if rules else "are not in its rules"
            message = f"under edition {rulebook.edition}, auctions for {service} {instead}"
            raise Refusal("no_auctions", f"{message}; a loss on close-out is given by record_loss")
        during = rules.during_loss_distribution
        if is_set(during) and not books.peek(LossDistribution, fund).period(default_name):
            raise Refusal(
                "no_auctions",
                f"auctions in {service} are held only in a loss distribution; a loss on close-out "
                "is given by record_loss",
                rules.paragraphs.auction,
            )
        default.fund_of(service)
        process = books.get(DefaultManagement, default_name)
        annex = cls(books, default, process, books.fund_in(default, fund), rules)
        if completed_on := annex.fund.default(default_name).completed_on:
            message = f"the management of {default_name} in {fund} was completed on {completed_on}"
            raise Refusal("already_completed", message, rulebook.fund(fund).completion_rule)
        return annex

    @classmethod
    def of_portfolio(cls, books: Books, default: str, portfolio: str) -> Self:
        terms = _process(books, default).portfolio(portfolio).terms
        return cls.of_service(books, default, terms.service)

    @classmethod
    def of_auction(cls, books: Books, default: str, auction: str) -> Self:
        return cls.of_portfolio(books, default, _process(books, default).auction(auction).portfolio)

    def emit(self, event: Event) -> None:
        self.books.emit(self.process, event)

    def unsold(self, name: str, rule: str, *, or_in_auction: bool = False) -> Portfolio:
        portfolio = self.process.portfolio(name)
        if not portfolio.is_held:
            raise Refusal("portfolio_disposed_of", f"{name} has been {portfolio.status}", rule)
        if portfolio.status == "in_auction" and not or_in_auction:
            raise Refusal(
                "auction_open",
                f"{name} is in the auction {portfolio.last_auction}; "
                "give close_auction or fail_auction first",
                rule,
            )
        return portfolio

    def open_auction(self, name: str, rule: str) -> Auction:
        auction = self.process.auction(name)
        if auction.status != "open":
            raise Refusal("auction_closed", f"the auction {name} has {auction.status}", rule)
        return auction

    def require_non_defaulter(self, name: str, rule: str) -> None:
        member = self.books.member(name)
        member.require_service(self.rules.service)
        member.require_not_in_default(rule)
        if not self.is_member(name):
            raise Refusal("already_left", f"{name} has left {self.rules.service}", rule)

    def is_member(self, name: str, service: str | None = None) -> bool:
        its = self.fund.services[service or self.rules.service].get(name)
        return its is None or not its.has_left(self.books.today)

    def may_bid(self, member: str, kind: str) -> bool:
        if self.rules.orders[kind].bidders == "members":
            return self.is_member(member)
        services = self.fund.services.items()
        return all(member in its and self.is_member(member, name) for name, its in services)

    def require_bidder(self, member: str, kind: str) -> None:
        rule = self.rules.paragraphs.auction
        self.require_non_defaulter(member, rule)
        if not self.may_bid(member, kind):
            message = f"a {kind} portfolio is for members of every service of {self.fund.name}"
            raise Refusal("not_eligible", f"{message}, and {member} is not one", rule)

    @property
    def unit(self) -> int:
        return self.books.unit(self.fund.currency)

    def by_account(self, portfolio: str, amount: int) -> dict[str, int]:
        """A portfolio's result, divided between the accounts whose contracts it holds."""
        accounts = self.process.portfolio(portfolio).terms.accounts
        parts = pro_rata(amount, {name: Fraction(x) for name, x in accounts.items()}, self.unit)
        return {account: part for account, part in parts.items() if part}

    def record_loss(self, portfolio: str, amount: int, kind: LossKind) -> None:
        service = self.rules.service
        # Where bids put no contribution at stake, the service has no Auction Losses (E10(g)).
        kinds = self.books.rulebook_of(self.default).service(service).loss_kinds
        kind = kind if kind in kinds or not self.rules.during_loss_distribution else kinds[0]
        for account, part in self.by_account(portfolio, amount).items():
            record_loss(self.books, self.default, service, part, account, kind, portfolio)


def _process(books: Books, default: str) -> DefaultManagement:
    return books.get(DefaultManagement, books.default(default).name)
