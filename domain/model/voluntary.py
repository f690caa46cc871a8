"""Voluntary payments towards the defaults of one Default Period in one fund."""

from dataclasses import dataclass, field
from datetime import date
from typing import ClassVar

from domain.core.aggregate import Aggregate
from domain.core.money import Money
from domain.core.tallies import minus, plus
from domain.model.books import Books
from domain.model.default.state import DefaultEvent, DefaultStep
from domain.model.default_period import default_period


class VoluntaryPayments(Aggregate):
    """They are kept under the default for which they were first invited."""

    kind: ClassVar[str] = "voluntary"

    due_on: date | None = None
    # Accepted, less what has since been credited to contributions.
    paid: dict[str, Money] = field(default_factory=dict)


@dataclass(frozen=True)
class Volunteered:
    """The payments that can meet a default's loss. They follow one or more defaults (F10)."""

    fund: str
    # The default under which they are kept, and all that they serve, in the order of the notices.
    first: DefaultEvent
    defaults: list[DefaultEvent]
    payments: VoluntaryPayments

    @property
    def used(self) -> dict[str, int]:
        return {each.name: each.applied(self.fund, "voluntary") for each in self.defaults}

    @property
    def held(self) -> int:
        return sum(self.payments.paid.values()) - sum(self.used.values())


def volunteered(books: Books, default: DefaultEvent, fund: str) -> Volunteered:
    holder, first, defaults = books.peek_fund_in(default, fund), default, [default]
    invited = [x for x in holder.defaults if books.peek(VoluntaryPayments, x, fund).due_on]
    if invited and len(holder.defaults) > 1:
        its = default_period(books, holder, default.name)
        together = [
            each
            for each in (books.peek(DefaultEvent, x) for x in holder.defaults if x in its)
            if each.funds.get(fund) == default.funds[fund]
            and default.name in default_period(books, holder, each.name)
        ]
        earliest = next((x for x in together if x.name in invited), default)
        # Earlier releases kept a set of payments for each default that had an invitation.
        first = default if default.name in invited else earliest
        defaults = [x for x in together if (x if x.name in invited else earliest) is first]
    return Volunteered(fund, first, defaults, books.peek(VoluntaryPayments, first.name, fund))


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
