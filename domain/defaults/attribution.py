"""The commands that take a default's losses down its waterfall, and that revise them (Rule 15)."""

from collections.abc import Iterable
from typing import Literal

from pydantic import Field, PositiveInt

from domain.core import ledger
from domain.core.command import Command
from domain.core.errors import Refusal
from domain.core.times import months_after
from domain.core.values import Amount, Id, Text
from domain.defaults.debts import set_off_between
from domain.model.books import Books
from domain.model.closure import ServiceClosure
from domain.model.default.attribution import LossesAttributed
from domain.model.default.close_out import LossRevised
from domain.model.default.state import DefaultEvent
from domain.waterfall.gates import attribute, certify, put_right
from domain.waterfall.gather import reach_of
from domain.waterfall.members_shares import restoring_rule
from domain.waterfall.true_up import plan, post


class CertifyDefaultLoss(Command):
    """Apply Margin Cover, certify the Default Loss and set off the Defaulter's contributions."""

    type: Literal["certify_default_loss"]
    default: Id

    def decide(self, books: Books) -> None:
        default = books.default(self.default)
        with set_off_between(books, default):
            certify(books, default)


class AttributeLosses(Command):
    """Put every layer where the facts now put it, as far as what has been paid in allows."""

    type: Literal["attribute_losses"]
    default: Id
    first_defaulters: tuple[Id, ...] = Field(
        (), max_length=100, description="Earlier Defaulters whose leftovers are used (Rule 22)"
    )

    def decide(self, books: Books) -> None:
        default = books.default(self.default)
        _check_first_defaulters(books, default, self.first_defaulters)
        with set_off_between(books, default, self.first_defaulters, attributing=True):
            attribute(books, default, self.first_defaulters)
        _announce(books, default, again=False)


def _announce(books: Books, default: DefaultEvent, *, again: bool) -> None:
    event = LossesAttributed(
        default=default.name,
        uncovered={fund: default.uncovered(fund) for fund in default.funds},
        again=again,
        rule=books.rulebook_of(default).rules.indemnity,
    )
    books.emit(default, event)


def _check_first_defaulters(books: Books, default: DefaultEvent, members: Iterable[str]) -> None:
    """Rule 22 lets an earlier Defaulter's leftover meet this default, for a time."""
    months = books.rulebook_of(default).first_defaulter_months
    for name in members:
        its_default = books.member(name).default
        if months is None or its_default in (None, default.name):
            message = f"{name} is not an earlier Defaulter whose contribution can be used"
            raise Refusal("not_a_first_defaulter", message, months.rule if months else None)
        first = books.default(str(its_default))
        last_day = months_after(first.noticed_on, months.value)
        if books.today > last_day:
            message = f"the contribution of {name} could be used only until {last_day}"
            raise Refusal("first_defaulter_period_over", message, months.rule)
        if first.open_losses():
            message = (
                f"{first.name} has losses of its own to meet; give certify_default_loss for it"
            )
            raise Refusal("loss_not_certified", message, months.rule)


class ReattributeLosses(Command):
    """Put right what has been attributed so far. `attribute_losses` does all this, and more."""

    type: Literal["reattribute_losses"]
    default: Id

    def decide(self, books: Books) -> None:
        default, so_far = books.default(self.default), len(books.changes)
        put_right(plan(books, default, reach_of(default)), default)
        # Where another command has just done its work, it is still welcome.
        if len(books.changes) == so_far and not default.displaced:
            raise Refusal(
                "nothing_to_reattribute",
                f"every loss of {self.default} is already met as the facts require",
                restoring_rule(books, default),
            )
        _announce(books, default, again=True)


class ReviseLoss(Command):
    """Give a loss a new amount. A fall is given back at once, and a rise must be certified."""

    type: Literal["revise_loss"]
    default: Id
    loss: PositiveInt = Field(description="Its number in the default, from 1")
    amount: Amount
    reason: Text | None = None

    def decide(self, books: Books) -> None:
        default = books.default(self.default)
        if self.loss > len(default.losses):
            message = f"{self.default} has no loss {self.loss}; it has {len(default.losses)}"
            raise Refusal("unknown_loss", message)
        loss = default.losses[self.loss - 1]
        if self.default in (closure := books.get(ServiceClosure, loss.fund)).defaults:
            message = f"the net sums in {loss.fund} are final; give record_recovery for a receipt"
            raise Refusal("service_closed", message, closure.rule)
        difference = None
        if self.amount < loss.certified_amount:
            difference = plan(books, default, reach_of(default), amounts={self.loss: self.amount})
            difference.take_back()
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
            rule=restoring_rule(books, default),
        )
        books.emit(default, event)
        if difference is not None:
            post(difference)
