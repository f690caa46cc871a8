"""The end of a loss distribution's money: after completion, what met no loss goes back."""

from datetime import date
from typing import Literal

from pydantic import Field

from domain.core import ledger
from domain.core.errors import Refusal
from domain.core.ledger import Posting
from domain.core.money import readable, share_within
from domain.core.tallies import minus, plus, positive
from domain.core.values import Amount
from domain.distribution.process import Process, contributions
from domain.model.books import Books
from domain.model.distribution.events import LiquidityReturned
from domain.model.distribution.state import pool
from domain.model.in_fund import InFund
from domain.model.payees import pass_on
from domain.recoveries.returns import credit_to_contributions, require_completed
from domain.waterfall.refunds import give_back
from domain.waterfall.repayment import repay


class ReturnDistributionSurplus(InFund):
    """After completion, give back pro rata what the loss distribution raised and did not need."""

    type: Literal["return_distribution_surplus"]
    liquidity_spent: Amount = Field(0, description="What settlement used up and did not bring back")

    def decide(self, books: Books) -> None:
        process = Process.of(books, self)
        period, rule = process.period, process.rules.method.rule
        for name in period.defaults:
            require_completed(process.fund, name, rule)
        in_loss = [each.name for each in process.defaults if each.uncovered(self.fund)]
        back, kept = _surplus(process)
        has_surplus = not in_loss and bool(process.held or minus(period.owed, kept))
        has_liquidity = bool(period.liquidity_paid or period.liquidity_owed or self.liquidity_spent)
        if in_loss and process.held and not has_liquidity:
            message = f"{in_loss[0]} has a loss still to meet; give attribute_losses first"
            raise Refusal("loss_uncovered", message, rule)
        if not has_surplus and not has_liquidity:
            message = f"all that the loss distribution raised in {self.fund} has met a loss"
            raise Refusal("nothing_to_return", message, rule)
        charged = plus(period.paid, period.liquidity_paid)
        if has_surplus:
            currency = process.fund.currency
            give_back(books, period, self.fund, currency, back, rule, withdraw=True, but=kept)
            # Whatever is still held, a recovery has already repaid.
            for default in process.defaults:
                repay(books, default)
        if has_liquidity:
            _return_liquidity(process, self.default, self.liquidity_spent, charged)


def _surplus(process: Process) -> tuple[dict[str, int], dict[str, int]]:
    """What goes back to each member, and the unpaid charges that stay owed."""
    period, held, unit = process.period, process.held, process.unit
    out_of_pocket = positive(minus(period.paid, process.reimbursed))
    if process.is_haircut or sum(out_of_pocket.values()) <= held:
        return share_within(held, out_of_pocket, unit=unit), {}
    # What the loss needed falls by contribution (R10(b), E10(c)), whoever paid first.
    weights = contributions(process.fund, period.defaults[0], date.min)
    needed = sum(period.paid.values()) - held
    over = minus(period.paid, share_within(needed, plus(period.paid, period.owed), weights, unit))
    return share_within(held, positive(over), unit=unit), positive(minus({}, over))


def _return_liquidity(process: Process, default: str, spent: int, charged: dict[str, int]) -> None:
    """E10(f)(ii) shares it by the whole of the charges paid, and not by their liquidity alone."""
    fund, paid = process.fund, process.period.liquidity_paid
    rule = (process.rules.liquidity_amounts or process.rules.method).rule
    if spent > (raised := sum(paid.values())):
        message = f"only {readable(raised)} was paid in liquidity amounts"
        raise Refusal("more_than_paid", message, rule)
    shares = share_within(raised - spent, charged, unit=process.unit)
    source = pool(process.period.defaults[0], fund.name, "liquidity")
    credited = credit_to_contributions(
        process.books, fund, default, shares, source, rule, up_to_determined=True
    )
    returned = minus(shares, credited)
    currency = fund.currency
    postings: list[Posting] = []
    postings += ledger.move(spent, currency, source, ledger.outside(currency, "market"))
    for member, amount in returned.items():
        target = ledger.outside(currency, "member", member)
        postings += ledger.move(amount, currency, source, target)
    event = LiquidityReturned(
        **process.heading,
        spent=spent,
        credited=credited,
        returned=returned,
        postings=tuple(postings),
        rule=rule,
    )
    process.emit(event)
    pass_on(process.books, fund.name, currency, returned, f"a liquidity amount for {default}")
