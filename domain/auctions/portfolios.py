"""Forming, splitting, combining and hedging the portfolios that are to be auctioned."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Annotated, Literal

from pydantic import Field

from domain.auctions.annex import Annex
from domain.core.command import Command
from domain.core.errors import Refusal, suggestion
from domain.core.ledger import HOUSE_ACCOUNT
from domain.core.values import Frozen, Id, PositiveAmount, PositiveRatio, Text, is_set
from domain.model.auctions.events import PortfolioDissolved, PortfolioFormed, PortfolioHedged
from domain.model.auctions.state import WHOLE, Terms
from domain.model.books import Books
from domain.model.segregation import require_one_portfolio

MAX_PORTFOLIOS = 1000
Accounts = Annotated[dict[Id, PositiveRatio], Field(min_length=1, max_length=200_000)]


def form(annex: Annex, name: str, terms: Terms, formed_from: Iterable[str] = ()) -> None:
    rule = annex.rules.paragraphs.portfolios
    if name in annex.process.portfolios:
        raise Refusal("portfolio_exists", f"{annex.default.name} already has a portfolio {name}")
    if terms.kind not in annex.rules.orders:
        message = f"{terms.service} has no {terms.kind} portfolios"
        raise Refusal("unknown_kind", message + suggestion(terms.kind, annex.rules.orders), rule)
    products = annex.rules.pools.products if annex.rules.pools else {}
    if products and terms.product and terms.product not in products:
        message = f"{terms.service} auctions no product {terms.product}"
        raise Refusal("unknown_product", message + suggestion(terms.product, products), rule)
    require_one_portfolio(annex.books, annex.default, terms.fund, list(terms.accounts))
    event = PortfolioFormed(
        default=annex.default.name,
        portfolio=name,
        terms=terms,
        formed_from=tuple(formed_from),
        rule=rule,
    )
    annex.emit(event)


class Composition(Frozen):
    """What is known of a portfolio's contracts. All of it is optional."""

    accounts: Accounts | None = Field(
        None, description="Its accounts, and their weights in its result; `house` if left out"
    )
    kind: Id | None = Field(None, description="`standard`, or in the Rates fund `basis`")
    currency: Id | None = Field(None, description="Its currency, or pair: `EUR/USD`")
    product: Id | None = Field(None, description="Such as `irs`, `inflation` or `ndf`")
    risk: PositiveAmount | None = Field(None, description="Its risk, in the fund's currency")

    def over(self, terms: Terms) -> Terms:
        given = {name: getattr(self, name) for name in Composition.model_fields}
        return terms.model_copy(update={name: each for name, each in given.items() if each})


def whole_account(annex: Annex, account: str = HOUSE_ACCOUNT) -> Terms:
    return Terms(
        fund=annex.fund.name,
        service=annex.rules.service,
        kind="standard",
        accounts={account: WHOLE},
    )


class FormPortfolio(Composition, Command):
    """Set apart some of the Defaulter's contracts, to be hedged and auctioned together."""

    type: Literal["form_portfolio"]
    default: Id
    service: Id
    portfolio: Id

    def decide(self, books: Books) -> None:
        annex = Annex.of_service(books, self.default, self.service)
        form(annex, self.portfolio, self.over(whole_account(annex)))


def _dissolve(
    annex: Annex,
    name: str,
    how: Literal["split", "combined", "withdrawn"],
    reason: str | None = None,
) -> Terms:
    rule = annex.rules.paragraphs.portfolios
    terms = annex.unsold(name, rule).terms
    default = annex.default.name
    annex.emit(
        PortfolioDissolved(default=default, portfolio=name, how=how, reason=reason, rule=rule)
    )
    return terms


class SplitPortfolio(Command):
    """Divide a portfolio. Each part keeps what it does not restate, apart from the risk."""

    type: Literal["split_portfolio"]
    default: Id
    portfolio: Id
    into: dict[Id, Composition] = Field(min_length=2, max_length=MAX_PORTFOLIOS)

    def decide(self, books: Books) -> None:
        annex = Annex.of_portfolio(books, self.default, self.portfolio)
        whole = _dissolve(annex, self.portfolio, "split").model_copy(update={"risk": None})
        for name, part in sorted(self.into.items()):
            terms = part.over(whole)
            _require_accounts_from(annex, terms.accounts, whole.accounts)
            form(annex, name, terms, [self.portfolio])


class CombinePortfolios(Command):
    """Join portfolios into one, where the annex allows it."""

    type: Literal["combine_portfolios"]
    default: Id
    portfolios: tuple[Id, ...] = Field(min_length=2, max_length=MAX_PORTFOLIOS)
    into: Id
    accounts: Accounts | None = Field(None, description="Else the parts' weights are added up")
    risk: PositiveAmount | None = None

    def decide(self, books: Books) -> None:
        annex = Annex.of_portfolio(books, self.default, self.portfolios[0])
        service, rule = annex.rules.service, annex.rules.paragraphs.portfolios
        if not is_set(annex.rules.portfolios_combine):
            raise Refusal("not_in_annex", f"portfolios in {service} cannot be combined", rule)
        weights: dict[str, Decimal] = {}
        for name in self.portfolios:
            part = _dissolve(annex, name, "combined")
            if part.service != service:
                raise Refusal("not_in_service", f"{name} is not a portfolio in {service}", rule)
            for account, weight in part.accounts.items():
                weights[account] = weights.get(account, Decimal()) + weight
        require_one_portfolio(books, annex.default, annex.fund.name, list(weights))
        _require_accounts_from(annex, self.accounts or {}, weights)
        stated = {"accounts": self.accounts or weights, "risk": self.risk}
        form(annex, self.into, whole_account(annex).model_copy(update=stated), self.portfolios)


def _require_accounts_from(
    annex: Annex, accounts: Iterable[str], source: Mapping[str, Decimal]
) -> None:
    if strangers := sorted(set(accounts) - set(source)):
        message = f"there were no contracts of {', '.join(strangers)} in what it is formed from"
        raise Refusal("wrong_account", message, annex.rules.paragraphs.portfolios)


class WithdrawPortfolio(Command):
    """Take a portfolio out of the auctions: its contracts matured, or were closed out otherwise."""

    type: Literal["withdraw_portfolio"]
    default: Id
    portfolio: Id
    reason: Text

    def decide(self, books: Books) -> None:
        annex = Annex.of_portfolio(books, self.default, self.portfolio)
        _dissolve(annex, self.portfolio, "withdrawn", self.reason)


class RecordHedgingCost(Command):
    """Record the cost of a hedge. The annex says whether it is a Market or an Auction Loss."""

    type: Literal["record_hedging_cost"]
    default: Id
    portfolio: Id
    amount: PositiveAmount
    counterparty: Id | None = Field(None, description="The member that took the other side")

    def decide(self, books: Books) -> None:
        annex = Annex.of_portfolio(books, self.default, self.portfolio)
        costs = annex.rules.hedging_costs
        annex.unsold(self.portfolio, costs.rule, or_in_auction=True)
        if self.counterparty:
            books.member(self.counterparty).require_not_in_default(costs.rule)
        event = PortfolioHedged(
            default=self.default,
            portfolio=self.portfolio,
            currency=annex.fund.currency,
            amount=self.amount,
            counterparty=self.counterparty,
            rule=costs.rule,
        )
        annex.emit(event)
        annex.record_loss(self.portfolio, self.amount, costs.value)
