"""Gains on a Defaulter's portfolios, which first reimburse the members who bore its losses."""

from typing import Literal, Self

from pydantic import Field, model_validator

from domain.auctions.annex import Annex
from domain.core import ledger
from domain.core.command import Command
from domain.core.ledger import HOUSE_ACCOUNT
from domain.core.values import Id, PositiveAmount
from domain.model.books import Books
from domain.model.default.close_out import GainRecorded
from domain.model.distribution.state import LossDistribution
from domain.model.segregation import require_account, require_not_ported
from domain.waterfall.true_up import reimburse_gain


def record_portfolio_gain(annex: Annex, portfolio: str, amount: int) -> None:
    for account, part in annex.by_account(portfolio, amount).items():
        _record_gain(annex, account, part, portfolio)


def _record_gain(annex: Annex, account: str, amount: int, portfolio: str | None = None) -> None:
    books, default, fund = annex.books, annex.default, annex.fund
    cover = ledger.margin_cover(default.name, fund.name, account)
    event = GainRecorded(
        default=default.name,
        fund=fund.name,
        service=annex.rules.service,
        account=account,
        currency=fund.currency,
        amount=amount,
        portfolio=portfolio,
        defaulters=tuple(sorted(fund.defaulters - {default.member})),
        postings=ledger.move(amount, fund.currency, ledger.outside(fund.currency, "market"), cover),
        rule=books.rulebook_of(default).rules.margin_cover,
    )
    books.emit(default, event)
    if annex.rules.gains and not books.get(LossDistribution, fund.name).period(default.name):
        reimburse_gain(books, default, default.gains[-1])


class RecordGain(Command):
    """Record a gain on a portfolio or an account, from a hedge or a change in its value."""

    type: Literal["record_gain"]
    default: Id
    amount: PositiveAmount
    portfolio: Id | None = None
    service: Id | None = Field(None, description="Given instead of `portfolio`")
    account: Id | None = Field(None, description="With `service`; `house` if left out")

    @model_validator(mode="after")
    def _says_where(self) -> Self:
        if bool(self.portfolio) == bool(self.service) or (self.portfolio and self.account):
            raise ValueError("give either `portfolio`, or `service` and perhaps `account`")
        return self

    def decide(self, books: Books) -> None:
        if self.portfolio:
            annex = Annex.of_portfolio(books, self.default, self.portfolio)
            annex.unsold(self.portfolio, annex.rules.hedging_costs.rule, or_in_auction=True)
            record_portfolio_gain(annex, self.portfolio, self.amount)
            return
        annex = Annex.of_service(books, self.default, str(self.service))
        account = self.account or HOUSE_ACCOUNT
        require_account(books, annex.default, annex.fund.name, account)
        require_not_ported(books, annex.default, account)
        _record_gain(annex, account, self.amount)
