"""The end of a loss distribution's money: after completion, what met no loss goes back."""

from typing import Literal

from pydantic import Field

from domain.core.errors import Refusal
from domain.core.money import share_within
from domain.core.tallies import minus, positive
from domain.core.values import Amount
from domain.distribution.process import Process
from domain.distribution.resources import uncovered
from domain.distribution.surplus import give_back, return_liquidity
from domain.model.books import Books
from domain.model.in_fund import InFund
from domain.recoveries.reallocation import reallocate
from domain.recoveries.returns import require_completed


class ReturnDistributionSurplus(InFund):
    """After completion, give back pro rata what the loss distribution raised and did not need."""

    type: Literal["return_distribution_surplus"]
    liquidity_spent: Amount = Field(0, description="What settlement used up and did not bring back")

    def decide(self, books: Books) -> None:
        process = Process.of(books, self)
        period, rule = process.period, process.rules.method.rule
        for name in period.defaults:
            require_completed(process.fund, name, rule)
        in_loss = [each.name for each in process.defaults if uncovered(each, self.fund)]
        has_surplus = not in_loss and bool(process.held or period.owed)
        has_liquidity = bool(period.liquidity_paid or period.liquidity_owed or self.liquidity_spent)
        if in_loss and process.held and not has_liquidity:
            message = f"{in_loss[0]} has a loss still to meet; give attribute_losses first"
            raise Refusal("loss_uncovered", message, rule)
        if not has_surplus and not has_liquidity:
            message = f"all that the loss distribution raised in {self.fund} has met a loss"
            raise Refusal("nothing_to_return", message, rule)
        if has_surplus:
            out_of_pocket = positive(minus(period.paid, process.reimbursed))
            give_back(process, share_within(process.held, out_of_pocket), rule, withdraw=True)
            # Whatever is still held, a recovery has already repaid.
            for default in process.defaults:
                reallocate(books, default)
        if has_liquidity:
            return_liquidity(process, self.default, self.liquidity_spent)
