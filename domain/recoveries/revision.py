"""Putting the funds where they would have been with the right figures (the end of Rule 15)."""

from typing import Literal

from pydantic import Field, PositiveInt

from domain.core import ledger
from domain.core.command import Command
from domain.core.errors import Refusal
from domain.core.ledger import HOUSE_ACCOUNT, POTS
from domain.core.values import Amount, Id, Text
from domain.model.books import Books
from domain.model.closure import ServiceClosure
from domain.model.default.close_out import LossRevised
from domain.recoveries.correction import Correction, Spare
from domain.recoveries.late_cover import apply_late_cover
from domain.recoveries.reversal import CLIENTS_COVER, OWN_FUND, last_first
from domain.waterfall.waterfall import Waterfall


class ReviseLoss(Command):
    """Give a loss a new amount. A fall repays those who met it, in the reverse of their order."""

    type: Literal["revise_loss"]
    default: Id
    loss: PositiveInt = Field(description="Its number in the default, from 1")
    amount: Amount
    reason: Text | None = None

    def decide(self, books: Books) -> None:
        default = books.default(self.default)
        waterfall = Waterfall(books, default)
        rule = _correction_rule(waterfall)
        if self.loss > len(default.losses):
            message = f"{self.default} has no loss {self.loss}; it has {len(default.losses)}"
            raise Refusal("unknown_loss", message)
        loss = default.losses[self.loss - 1]
        if self.default in (closure := books.get(ServiceClosure, loss.fund)).defaults:
            message = f"the net sums in {loss.fund} are final; give record_recovery for a receipt"
            raise Refusal("service_closed", message, closure.rule)

        correction = Correction(waterfall, rule)
        correction.undo(last_first([loss]), loss.amount - self.amount - loss.outstanding)
        currency = default.funds[loss.fund]
        event = LossRevised(
            default=self.default,
            fund=loss.fund,
            currency=currency,
            loss=self.loss,
            was=loss.amount,
            amount=self.amount,
            reason=self.reason,
            postings=ledger.move(
                self.amount - loss.amount,
                currency,
                ledger.outside(currency, "market"),
                ledger.loss(self.default, loss.fund),
            ),
            rule=rule,
        )
        books.emit(default, event)
        correction.finish()


def _correction_rule(waterfall: Waterfall) -> str:
    """The rule that holds the waterfall's stages, which ends by requiring them to be put right."""
    return waterfall.rulebook.rules.margin_cover.partition("(")[0]


def _reattribute(waterfall: Waterfall, rule: str | None) -> bool:
    """Let cover, contributions and insurance that came late repay those who paid in their place."""
    default = waterfall.default
    correction = Correction(waterfall, rule)
    for name in default.funds:
        fund = waterfall.fund(name)
        own = sum(fund.held(each, default.member, pot) for each in fund.services for pot in POTS)
        insurance = default.insurance_claimable.get(name, 0) - default.applied(name, "insurance")
        spares = [Spare("defaulter_contribution", name, own), Spare("insurance", name, insurance)]
        for account in default.accounts:
            whose = (OWN_FUND, None) if account == HOUSE_ACCOUNT else (CLIENTS_COVER, account)
            spares.append(Spare("margin_cover", name, default.cover(name, account), *whose))
        correction.spares += [spare for spare in spares if spare.amount > 0]
    correction.finish()
    return correction.has_displaced


class ReattributeLosses(Command):
    """Apply cover or insurance that came late, and divide what is shared between funds afresh."""

    type: Literal["reattribute_losses"]
    default: Id

    def decide(self, books: Books) -> None:
        waterfall = Waterfall(books, books.default(self.default))
        rule = _correction_rule(waterfall)
        has_displaced = _reattribute(waterfall, rule)
        if not apply_late_cover(waterfall) and not has_displaced:
            message = f"every loss in {self.default} has been met in the order of the rules"
            raise Refusal("nothing_to_reattribute", message, rule)
