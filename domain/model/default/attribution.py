"""The events by which a loss is met."""

from domain.core.money import Money
from domain.core.tallies import minus, plus
from domain.model.default.state import Application, DefaultEvent, DefaultStep
from domain.model.exchange_rates import Quotation


class LossMet(DefaultStep, topic="loss_met.v1"):
    """A layer has met some of a loss. If a fund paid, its own event carries the postings."""

    fund: str
    currency: str
    loss: int
    application: Application
    outstanding: Money

    def apply(self, default: DefaultEvent) -> None:
        loss = default.losses[self.loss - 1]
        loss.outstanding = self.outstanding
        loss.met_by.append(self.application)


class LossReopened(DefaultStep, topic="loss_reopened.v1"):
    """A payment towards a loss is undone. If a fund had paid, its own event has the postings."""

    fund: str
    currency: str
    loss: int
    # Which of the payments that stand against the loss, from 0, and the part of it undone.
    place: int
    application: Application
    outstanding: Money

    def apply(self, default: DefaultEvent) -> None:
        loss, undone = default.losses[self.loss - 1], self.application
        loss.outstanding = self.outstanding
        whole = loss.met_by.pop(self.place)
        if left := whole.amount - undone.amount:
            source = whole.source
            if source and undone.source:
                source = source.model_copy(update={"amount": source.amount - undone.source.amount})
            rest = {"amount": left, "source": source, "shares": minus(whole.shares, undone.shares)}
            loss.met_by.insert(self.place, whole.model_copy(update=rest))


class LossesAttributed(DefaultStep, topic="losses_attributed.v1"):
    """The resources held have been applied. `uncovered` is what remains in each fund."""

    uncovered: dict[str, Money]


class LateCoverApplied(DefaultStep, topic="late_cover_applied.v1"):
    """An account's cover has paid for a loss in a closed fund that something else had met.

    `recovered` goes to those who bore the loss, and the rest back to the house account.
    """

    fund: str
    currency: str
    loss: int
    amount: Money
    recovered: Money
    account: str
    # As it left the account, in the currency of the fund that held it.
    given: Money
    given_in: str
    rate: Quotation | None = None

    def apply(self, default: DefaultEvent) -> None:
        late = default.register.late_cover
        late[self.loss] = plus(late.get(self.loss, {}), {self.account: self.amount})
