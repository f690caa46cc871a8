"""Voluntary payments towards one default in one fund."""

from dataclasses import field
from datetime import date
from typing import ClassVar

from domain.core.aggregate import Aggregate
from domain.core.money import Money
from domain.core.tallies import minus, plus
from domain.model.default.state import DefaultStep


class VoluntaryPayments(Aggregate):
    """The payments for one default in one fund."""

    kind: ClassVar[str] = "voluntary"

    due_on: date | None = None
    # Accepted, less what has since been credited to contributions.
    paid: dict[str, Money] = field(default_factory=dict)


class VoluntaryStep(DefaultStep):
    fund: str
    currency: str


class VoluntaryPaymentsInvited(VoluntaryStep, topic="voluntary_payments_invited.v1"):
    """The non-defaulters are told that the service may close, and invited to pay."""

    members: tuple[str, ...]
    shortfall: Money
    due_on: date
    holidays: tuple[date, ...]

    def apply(self, payments: VoluntaryPayments) -> None:
        payments.due_on = self.due_on


class VoluntaryPaymentRecorded(VoluntaryStep, topic="voluntary_payment_recorded.v1"):
    """A member has offered a payment. One that is accepted cannot be withdrawn."""

    member: str
    amount: Money
    accepted: bool

    def apply(self, payments: VoluntaryPayments) -> None:
        if self.accepted:
            payments.paid = plus(payments.paid, {self.member: self.amount})


class VoluntaryPaymentsReleased(VoluntaryStep, topic="voluntary_payments_released.v1"):
    """Voluntary payments that no loss used now count as contributions, or have been paid back."""

    credited: dict[str, Money]
    returned: dict[str, Money]

    def apply(self, payments: VoluntaryPayments) -> None:
        payments.paid = minus(payments.paid, plus(self.credited, self.returned))
