"""Recoveries from a Defaulter (Rule 28, F12, CS8, R13, E11)."""

from typing import Literal, Self

from pydantic import Field, model_validator

from domain.core.command import Command
from domain.core.errors import Refusal
from domain.core.values import Amount, Currency, Id
from domain.defaults.debts import still_owed
from domain.model.books import Books
from domain.model.default.attribution import RecoveryReceived
from domain.model.default.state import DefaultEvent
from domain.model.exchange_rates import ExchangeRate, quotation
from domain.model.recoveries import Recoveries
from domain.waterfall.recoveries import total_of
from domain.waterfall.repayment import repay
from domain.waterfall.stakes import order_of, stakes_in_order


class RecordRecovery(Command):
    """Add to a default's recoveries, which its funds share pari passu, whenever they come."""

    type: Literal["record_recovery"]
    default: Id
    fund: Id | None = Field(None, description="Gives the currency, and keeps what nobody lacks")
    amount: Amount = Field(description="Net of costs, and of anything due to an insurer")
    currency: Currency | None = Field(None, description="In place of `fund`")

    @model_validator(mode="after")
    def _names_a_fund_or_a_currency(self) -> Self:
        if (self.fund is None) == (self.currency is None):
            raise ValueError("give `fund`, or else the `currency` of a recovery for every fund")
        return self

    def decide(self, books: Books) -> None:
        default = books.default(self.default)
        if self.fund:
            books.rulebook_of(default).fund(self.fund)
            default.require_fund(self.fund)
        currency = self.currency or default.funds[str(self.fund)]
        in_loss = sorted({loss.fund for loss in default.losses})
        fund = self.fund or self._keeper(books, default, currency, in_loss)
        rates = {
            its: books.get(ExchangeRate, *sorted((currency, its))).last
            for its in sorted(set(default.funds.values()) - {currency})
        }
        for name in in_loss:
            if (
                (its := default.funds[name]) != currency
                and not rates[its]
                and _lacks(books, default, name)
            ):
                books.warn(
                    "missing_rate",
                    f"{name} has no share of this recovery, as no rate is set between {currency} "
                    f"and {its}; give set_fx_rate, and then attribute_losses",
                )
        if still_owed(books, default):
            message = f"{default.member} owes other sums, which a recovery is net of; record their"
            books.warn("other_sums_owed", f"{message} payment first, and give only what is left")
        event = RecoveryReceived(
            default=self.default,
            fund=fund,
            currency=currency,
            amount=self.amount,
            rates=tuple(filter(None, rates.values())),
            rule=order_of(books, default, fund)[1],
        )
        books.emit(default, event)
        repay(books, default, receipt=default.receipts[-1])

    def _keeper(
        self, books: Books, default: DefaultEvent, currency: str, in_loss: list[str]
    ) -> str:
        """The fund that keeps what nobody lacks, of a recovery that names none."""
        lacking = [fund for fund in in_loss if _lacks(books, default, fund)]
        if not lacking and (default.attributed or not default.funds):
            message = f"no fund lacks anything from {self.default}; name the `fund` that keeps this"
            raise Refusal("nothing_to_repay", message, books.rulebook_of(default).rules.indemnity)
        fund = min(
            lacking or default.funds, key=lambda each: (default.funds[each] != currency, each)
        )
        for each in lacking or [fund]:
            quotation(books, currency, default.funds[each])
        return fund


def _lacks(books: Books, default: DefaultEvent, fund: str) -> bool:
    lost = total_of(stakes_in_order(books, default, fund).lost)
    repaid = total_of(books.peek(Recoveries, default.name, fund).repaid)
    return bool(default.uncovered(fund)) or lost > repaid
