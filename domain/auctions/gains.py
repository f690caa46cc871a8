"""Gains on a Defaulter's portfolios, which first reimburse the members who bore its losses."""

from typing import Literal, Self

from pydantic import Field, model_validator

from domain.auctions.annex import Annex
from domain.core import ledger
from domain.core.command import Command
from domain.core.ledger import HOUSE_ACCOUNT
from domain.core.money import share_within
from domain.core.tallies import plus
from domain.core.values import Id, PositiveAmount
from domain.model.books import Books
from domain.model.default.close_out import GainRecorded
from domain.model.default.state import Application, Loss
from domain.model.distribution.state import LossDistribution
from domain.model.recoveries import repaid
from domain.model.segregation import require_account, require_not_ported
from domain.recoveries.reversal import reverse
from domain.rulebook.auctions import Reimbursement
from domain.waterfall.defaulter_pays import Resource
from domain.waterfall.waterfall import Waterfall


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
        postings=ledger.move(amount, fund.currency, ledger.outside(fund.currency, "market"), cover),
        rule=books.rulebook_of(default).rules.margin_cover,
    )
    books.emit(default, event)
    if books.get(LossDistribution, fund.name).period(default.name) is None:
        for paragraph in annex.rules.gains:
            amount -= _reimburse(annex, paragraph, account, amount)


def _reimburse(annex: Annex, paragraph: Reimbursement, account: str, gain: int) -> int:
    """Put the gain in the place of contributions that have met a loss. Returns how much it took."""
    waterfall, fund = Waterfall(annex.books, annex.default), annex.fund.name
    met = _met_under(annex, paragraph, account)
    borne = plus(*(application.shares for _, application in met))
    limits = _still_out_of_pocket(annex)
    shares = share_within(gain, {m: min(borne[m], limits.get(m, 0)) for m in borne}, borne)
    cover = ledger.margin_cover(annex.default.name, fund, account)
    resource = Resource(waterfall, "margin_cover", paragraph.rule, fund, cover)
    left = dict(shares)
    for loss, application in reversed(met):
        part = {m: min(left.get(m, 0), share) for m, share in application.shares.items()}
        if amount := sum(part.values()):
            reverse(waterfall, loss, application, part, paragraph.rule)
            resource.pay(loss, amount, amount)
            left = {member: each - part.get(member, 0) for member, each in left.items()}
    return sum(shares.values())


def _met_under(
    annex: Annex, paragraph: Reimbursement, account: str
) -> list[tuple[Loss, Application]]:
    """A client's gain is its own, and so reimburses only what was borne for that client."""
    return [
        (loss, application)
        for loss in annex.default.losses
        if loss.fund == annex.fund.name
        and account in (HOUSE_ACCOUNT, loss.account)
        and (loss.kind == "auction") == (paragraph.losses == "auction")
        for application in loss.met_by
        if application.layer == paragraph.pot and paragraph.service in (None, application.service)
    ]


def _still_out_of_pocket(annex: Annex) -> dict[str, int]:
    """What each non-defaulter has borne, and no recovery has yet repaid."""
    fund, default = annex.fund, annex.default
    recovered = repaid(annex.books, [default.name], fund.name, "contributions")
    met = (each for loss in default.losses if loss.fund == fund.name for each in loss.met_by)
    borne = plus(*(each.shares for each in met if each.layer in ledger.POTS))
    return {m: x - recovered.get(m, 0) for m, x in borne.items() if m not in fund.defaulters}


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
