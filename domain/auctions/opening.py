"""Opening an auction, with the resources that stand behind it."""

from fractions import Fraction
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from domain.auctions.annex import Annex
from domain.auctions.participants import MAX_MEMBERS, GivenStake, aip_amounts, participants
from domain.auctions.portfolios import form, whole_account
from domain.core import ledger
from domain.core.command import Command
from domain.core.errors import Refusal
from domain.core.ledger import HOUSE_ACCOUNT, POTS
from domain.core.money import pro_rata
from domain.core.times import Time
from domain.core.values import Id, SignedAmount, Text, is_set
from domain.model.auctions.events import AuctionOpened, InitialResources
from domain.model.books import Books
from domain.model.sponsorship import agent_resources
from domain.waterfall.layers.capped_amount import capped_amount_left


def _names_alone(given: object) -> object:
    if isinstance(given, list | tuple) and all(isinstance(each, str) for each in given):
        return {member: {} for member in given}
    return given


Stakes = Annotated[
    dict[Id, GivenStake], Field(max_length=MAX_MEMBERS), BeforeValidator(_names_alone)
]


class OpenAuction(Command):
    """Put a portfolio up for auction, for the first time or again."""

    type: Literal["open_auction"]
    default: Id
    service: Id
    auction: Id
    participants: Stakes | None = Field(
        None, description="Else those of the portfolio's last auction, or from the risk figures"
    )
    portfolio: Id | None = Field(
        None, description="Else the one named as the auction, which is formed if there is none"
    )
    account: Id | None = Field(None, description="For a portfolio that this command forms")
    reserve_price: SignedAmount | None = Field(None, description="Sealed until the auction closes")
    closes_at: Time | None = Field(None, description="The last moment for bids")
    description: Text | None = Field(None, description="What is for sale. Bidders are shown it.")

    def decide(self, books: Books) -> None:
        annex = Annex.of_service(books, self.default, self.service)
        if self.auction in annex.process.auctions:
            raise Refusal(
                "auction_exists",
                f"{self.default} already has an auction {self.auction}; a further auction takes "
                "a new name, with `portfolio`",
                annex.rules.paragraphs.further_auction,
            )
        if self.closes_at and self.closes_at <= books.at:
            closes = books.local.readable(self.closes_at)
            message = f"the auction cannot close at {closes}, before it opens"
            raise Refusal("out_of_order", message, annex.rules.paragraphs.auction)
        name = self._portfolio(annex)
        portfolio = annex.process.portfolios[name]
        stakes = participants(annex, name, self.participants)
        _check_invitations(annex, len(stakes))
        paragraphs = annex.rules.paragraphs
        event = AuctionOpened(
            default=self.default,
            auction=self.auction,
            portfolio=name,
            fund=annex.fund.name,
            service=self.service,
            currency=annex.fund.currency,
            share=portfolio.unsold,
            participants=stakes,
            aip_amounts=aip_amounts(annex, name, stakes),
            initial_resources=_initial_resources(annex, name),
            reserve_price=self.reserve_price,
            closes_at=self.closes_at,
            description=self.description,
            rule=paragraphs.further_auction if portfolio.last_auction else paragraphs.auction,
        )
        annex.emit(event)

    def _portfolio(self, annex: Annex) -> str:
        name, rule = self.portfolio or self.auction, annex.rules.paragraphs.auction
        if self.portfolio is None and name not in annex.process.portfolios:
            form(annex, name, whole_account(annex, self.account or HOUSE_ACCOUNT))
        terms = annex.unsold(name, rule).terms
        if terms.service != self.service:
            raise Refusal("not_in_service", f"{name} is a portfolio in {terms.service}", rule)
        if self.account and list(terms.accounts) != [self.account]:
            message = f"{name} holds the contracts of {', '.join(terms.accounts)}"
            raise Refusal("wrong_account", message, rule)
        return name


def _check_invitations(annex: Annex, invited: int) -> None:
    most = annex.rules.invited_bidders
    if most and not 0 < invited <= most.value:
        message = f"`participants` invites {invited} members, and it must be 1 to {most.value}"
        raise Refusal("wrong_number_of_bidders", message, most.rule)


def _initial_resources(annex: Annex, name: str) -> InitialResources | None:
    """None unless the annex divides resources by risk, and every portfolio's risk is known."""
    default, fund = annex.default, annex.fund
    in_loss = {loss.portfolio for loss in default.open_losses(fund.name)}
    sharing = {
        each: portfolio.terms
        for each, portfolio in annex.process.portfolios.items()
        if portfolio.terms.fund == fund.name
        and (portfolio.is_held or (portfolio.status == "sold" and each in in_loss))
    }
    if not is_set(annex.rules.initial_resources_by_risk):
        return None
    if len(sharing) > 1 and any(terms.risk is None for terms in sharing.values()):
        return None

    def share(amount: int, account: str | None = None) -> int:
        risks: dict[str, int | Fraction] = {
            each: terms.risk or 1
            for each, terms in sharing.items()
            if account is None or account in terms.accounts
        }
        return pro_rata(amount, risks, annex.unit)[name]

    service = annex.rules.service
    own = sum(
        fund.balance(ledger.contribution(fund.name, service, default.member, p)) for p in POTS
    )
    own += sum(agent_resources(annex.books, default, service).values())
    cover = sum(share(default.cover(fund.name, each), each) for each in sharing[name].accounts)
    capped = capped_amount_left(annex.books, default, fund.name)
    return InitialResources(defaulter=cover + share(own), capped_amount=share(capped))
