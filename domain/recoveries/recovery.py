"""Recoveries from a Defaulter (Rule 28, F12, CS8, R13, E11)."""

from typing import Literal, Self

from pydantic import Field, model_validator

from domain.core import ledger
from domain.core.command import Command
from domain.core.errors import Refusal
from domain.core.ledger import Posting
from domain.core.money import pro_rata, round_half_up
from domain.core.tallies import minus, plus, positive
from domain.core.values import Amount, Currency, Id
from domain.distribution.process import Process
from domain.model.books import Books
from domain.model.default.state import DefaultEvent
from domain.model.distribution.state import LossDistribution
from domain.model.exchange_rates import price_at, quotation
from domain.model.recoveries import Recoveries, RecoveryApplied
from domain.recoveries.sharing import Stakes, reimburse
from domain.recoveries.stakes import PARTIES, stakes
from domain.rulebook.recoveries import Order, Stake

# For a fund whose edition gives no order of its own.
MEMBERS_FIRST: Order = (("loss_distribution",), ("voluntary",), ("contributions",))


def order_of(books: Books, default: DefaultEvent, fund: str) -> tuple[Order, str]:
    rulebook = books.rulebook_of(default)
    rules = rulebook.recoveries.get(fund)
    if rules is None:
        return MEMBERS_FIRST, rulebook.rules.indemnity
    invoked = books.get(LossDistribution, fund).period(default.name)
    cited = rules.after_distribution if invoked and rules.after_distribution else rules.order
    return cited.value, cited.rule


def _outstanding(books: Books, default: DefaultEvent, fund: str) -> dict[Stake, dict[str, int]]:
    order, _ = order_of(books, default, fund)
    process = Process.find(books, default.name, fund)
    lost = stakes(books, default, fund, process.held if process else 0)
    back = books.get(Recoveries, default.name, fund).repaid
    lacking = {
        stake: positive(minus(lost.get(stake, {}), back.get(stake, {})))
        for tier in order
        for stake in tier
    }
    return {stake: amounts for stake, amounts in lacking.items() if amounts}


def total_of(amounts: Stakes) -> int:
    return sum(sum(each.values()) for each in amounts.values())


def repayments(default: DefaultEvent, fund: str, paid: Stakes, sign: int = 1) -> list[Posting]:
    currency = default.funds[fund]
    estate = ledger.outside(currency, "member", default.member)
    return [
        posting
        for stake, amounts in paid.items()
        for party, amount in amounts.items()
        for posting in ledger.move(
            sign * amount,
            currency,
            estate,
            ledger.outside(currency, party)
            if stake in PARTIES
            else ledger.recovered(default.name, fund, party),
        )
    ]


def _share_out(books: Books, default: DefaultEvent, fund: str, amount: int) -> RecoveryApplied:
    order, rule = order_of(books, default, fund)
    outstanding = _outstanding(books, default, fund)
    paid = reimburse(amount, order, outstanding)
    retained = amount - total_of(paid)
    return RecoveryApplied(
        default=default.name,
        fund=fund,
        currency=default.funds[fund],
        amount=amount,
        outstanding=outstanding,
        repaid=paid,
        retained=retained,
        postings=(
            *repayments(default, fund, paid),
            *repayments(default, fund, {"capped_amount": {"house": retained}}),
        ),
        rule=rule,
    )


def apply_recovery(books: Books, default: DefaultEvent, fund: str, amount: int) -> None:
    books.emit(books.get(Recoveries, default.name, fund), _share_out(books, default, fund, amount))


class RecordRecovery(Command):
    """Repay those who bore a loss from a recovery, whether or not they are still members."""

    type: Literal["record_recovery"]
    default: Id
    fund: Id | None = None
    amount: Amount = Field(description="Net of costs, and of anything due to an insurer")
    currency: Currency | None = Field(
        None, description="In place of `fund`: the recovery is shared pari passu between the funds"
    )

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
            apply_recovery(books, default, self.fund, self.amount)
        else:
            self._pari_passu(books, default, str(self.currency))

    def _pari_passu(self, books: Books, default: DefaultEvent, currency: str) -> None:
        """Each fund gets back the same part of what it still lacks."""
        lacking = plus(
            {fund: total_of(_outstanding(books, default, fund)) for fund in default.funds}
        )
        if not lacking:
            message = f"no fund lacks anything from {self.default}; name the `fund` that keeps this"
            raise Refusal(
                "nothing_to_repay", message, order_of(books, default, min(default.funds))[1]
            )
        rates = {fund: quotation(books, currency, default.funds[fund]) for fund in lacking}
        price = {fund: price_at(x, currency) for fund, x in rates.items()}
        parts = pro_rata(self.amount, {fund: lacking[fund] / price[fund] for fund in lacking})
        for fund, part in parts.items():
            event = _share_out(books, default, fund, round_half_up(part * price[fund]))
            as_received = {"received": part, "received_in": currency, "rate": rates[fund]}
            books.emit(
                books.get(Recoveries, self.default, fund), event.model_copy(update=as_received)
            )
