"""Setting aside the clearing house's own layer (Rule 15(d)): for one fund, or one for them all."""

from typing import Literal

from domain.core import ledger
from domain.core.command import Command
from domain.core.values import Amount, Id
from domain.model.books import Books
from domain.model.default.state import DefaultEvent
from domain.model.fund.resources import CappedAmountSet
from domain.model.fund.state import DefaultFund
from domain.model.house_layers import SharedCappedAmountSet, SharedLayer


def set_capped_amount(books: Books, fund: DefaultFund, amount: int) -> None:
    event = CappedAmountSet(
        fund=fund.name,
        currency=fund.currency,
        amount=amount,
        postings=ledger.move(
            amount - fund.capped_amount,
            fund.currency,
            ledger.outside(fund.currency, "house"),
            ledger.capped_amount(fund.name),
        ),
        rule=books.rulebook.rules.capped_amount,
    )
    books.emit(fund, event)


class SetCappedAmount(Command):
    """Set or reinstate the clearing house's own layer in a fund.

    Where an edition has one layer for all its funds, this sets that, in the named fund's currency.
    """

    type: Literal["set_capped_amount"]
    fund: Id
    amount: Amount

    def decide(self, books: Books) -> None:
        fund = books.fund(self.fund)
        if shared := books.rulebook.shared_capped_amount:
            books.emit(
                books.get(SharedLayer, str(len(books.house.rulebooks) - 1)),
                SharedCappedAmountSet(
                    currency=fund.currency,
                    amount=self.amount,
                    day=books.today,
                    default=_latest_if_open(books),
                    rule=shared.rule,
                ),
            )
        else:
            set_capped_amount(books, fund, self.amount)


def _latest_if_open(books: Books) -> str | None:
    names = (name for fund in books.funds_so_far() for name in fund.defaults)
    defaults = (books.peek(DefaultEvent, name) for name in names)
    latest = max(
        reversed(list(defaults)), key=lambda each: each.noticed_at or books.at, default=None
    )
    return latest.name if latest and not books.completed_on(latest) else None
