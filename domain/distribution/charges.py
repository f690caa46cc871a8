"""Loss Distribution Charges (R10(b), E10(c)), and their payment."""

from collections.abc import Callable, Mapping
from datetime import date
from typing import Literal

from pydantic import Field

from domain.core import ledger
from domain.core.errors import Refusal
from domain.core.ledger import Posting
from domain.core.money import readable
from domain.core.tallies import plus
from domain.core.values import Id, PositiveAmount
from domain.distribution.limits import charges
from domain.distribution.process import Process
from domain.model.books import Books
from domain.model.distribution.days import ChargesLevied, ChargesPaid
from domain.model.distribution.state import pool, taken
from domain.model.fund.state import DefaultFund
from domain.model.in_fund import InFund
from domain.model.pinned import pinned_sums
from domain.model.sponsorship import through_agents


def levy_charges(process: Process, day: date, loss: int, liquidity: int, *, paid: bool) -> None:
    room, weights = process.room(day), process.chargeable(day)
    is_capped = process.rules.limit.effect.value != "trigger"
    event = ChargesLevied(
        **process.heading,
        day=day,
        uncovered_loss=loss,
        contributions=weights,
        charges=charges(loss, weights, room if is_capped else None, process.unit),
        liquidity=charges(liquidity, weights, unit=process.unit),
        rule=process.rules.method.rule,
    )
    process.emit(event)
    if paid and (event.charges or event.liquidity):
        pay_charges(process, event.charges, event.liquidity)


def pay_charges(
    process: Process,
    amounts: Mapping[str, int],
    liquidity: Mapping[str, int],
    payer: Callable[[str], str] | None = None,
) -> None:
    """Collect charges, from each member or else from the account that `payer` names for it."""
    heading, currency = process.heading, process.fund.currency
    postings: list[Posting] = []
    for member, amount in amounts.items():
        postings += taken(**heading, member=member, amount=amount, source=payer and payer(member))
    for member, amount in liquidity.items():
        target = pool(heading["default"], heading["fund"], "liquidity")
        postings += ledger.move(
            amount, currency, ledger.outside(currency, "member", member), target
        )
    postings += paid_by_agents(process.books, process.fund, {} if payer else amounts)
    event = ChargesPaid(
        **heading,
        charges=dict(amounts),
        liquidity=dict(liquidity),
        postings=tuple(postings),
        rule=process.rules.method.rule,
    )
    process.emit(event)


def paid_by_agents(books: Books, fund: DefaultFund, paid: Mapping[str, int]) -> list[Posting]:
    """A Sponsored Member's agents make its Cash Payments (R10(a), (b)), as they have them back."""
    postings: list[Posting] = []
    for member, amount in paid.items():
        its = (through_agents(books, x, member, amount, fund.currency)[1] for x in fund.services)
        postings += next(filter(None, its), ())
    return postings


class RecordChargePayment(InFund):
    """Record a member's payment of Loss Distribution Charges that were left due."""

    type: Literal["record_charge_payment"]
    member: Id
    amount: PositiveAmount | None = Field(None, description="All that it owes, unless given")

    def decide(self, books: Books) -> None:
        process = Process.of(books, self)
        books.member(self.member)
        owed = self._owed(process)
        amount = self.amount or owed
        if not 0 < amount <= owed:
            message = f"{self.member} owes {process.fund.currency} {readable(owed)} in charges"
            raise Refusal("payment_exceeds_due", message, process.rules.method.rule)
        self._pay(process, amount)

    def decide_again(self, books: Books) -> None:
        process = Process.of(books, self)
        if amount := min(self._owed(process), pinned_sums(books)[self.member]):
            self._pay(process, amount)

    def _owed(self, process: Process) -> int:
        period = process.period
        return period.owed.get(self.member, 0) + period.liquidity_owed.get(self.member, 0)

    def _pay(self, process: Process, amount: int) -> None:
        for_loss = min(process.period.owed.get(self.member, 0), amount)
        pay_charges(process, plus({self.member: for_loss}), plus({self.member: amount - for_loss}))
        process.apply_payments()
