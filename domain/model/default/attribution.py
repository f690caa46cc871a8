"""The events by which a loss is met."""

from domain.core.money import Money
from domain.core.quotation import Quotation
from domain.core.tallies import plus
from domain.model.default.state import Application, DefaultEvent, DefaultStep, Receipt


class LossMet(DefaultStep, topic="loss_met.v1"):
    """A layer has met some of a loss. If a fund paid, its own event carries the postings.

    Members share a run of like losses once. If the run is long, its first event has all the shares.
    """

    fund: str
    currency: str
    loss: int
    application: Application
    outstanding: Money

    def apply(self, default: DefaultEvent) -> None:
        loss = default.losses[self.loss - 1]
        loss.outstanding = self.outstanding
        paid = self.application
        loss.met_by.append(paid.model_copy(update={"shares": {}}) if paid.shares else paid)
        default.count(loss, paid, 1)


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
        if whole.amount > undone.amount:
            loss.met_by.insert(self.place, whole.minus(undone))
        default.count(loss, undone, -1)
        default.displaced = True


class LossesAttributed(DefaultStep, topic="losses_attributed.v1"):
    """The resources held have been applied. `uncovered` is what remains in each fund."""

    uncovered: dict[str, Money]
    # Whether only what had already been attributed was put right.
    again: bool = False

    def apply(self, default: DefaultEvent) -> None:
        default.attributed |= not self.again
        default.displaced &= not self.again


class RecoveryReceived(DefaultStep, topic="recovery_received.v1"):
    """A sum has been added to a default's recoveries. `recovery_applied` says who has it."""

    fund: str
    currency: str
    amount: Money
    # The last rates set between its currency and those of the default's funds.
    rates: tuple[Quotation, ...] = ()
    is_late_cover: bool = False

    def apply(self, default: DefaultEvent) -> None:
        default.receipts.append(
            Receipt(**{name: vars(self)[name] for name in Receipt.model_fields})
        )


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
        default.displaced = True
        late = default.register.late_cover
        late[self.loss] = plus(late.get(self.loss, {}), {self.account: self.amount})
