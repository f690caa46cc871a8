"""When a call falls due, and the record of those that are late."""

from datetime import date
from typing import Literal

from domain.core.command import Command
from domain.core.errors import Refusal
from domain.core.values import Id
from domain.model.books import Books
from domain.model.business_days import BusinessDays, CalendarOverrides
from domain.model.determinations import sizing_rules
from domain.model.fund.calls import PaymentsLate
from domain.model.fund.state import Call
from domain.model.tenure import Tenure


def due_date(
    books: Books, calendar: BusinessDays, given: date | None, business_days: int | None
) -> date | None:
    """The day that the clearing house gives, or else the rulebook's, if it has one."""
    if given and given < books.today:
        raise Refusal("date_in_the_past", f"a sum cannot be made due on {given}, before today")
    return given or (None if business_days is None else calendar.after(books.today, business_days))


def is_late(call: Call, books: Books) -> bool:
    due_on = call.due_on
    # The day may have been made a holiday without the call's being moved.
    if due_on and books.peek(CalendarOverrides).is_business_day.get(due_on) is False:
        due_on = BusinessDays(books).after(due_on, 1)
    return call.outstanding > 0 and due_on is not None and due_on < books.today


class RecordLatePayments(Command):
    """Put on record the non-defaulters' calls in a fund that are past their due dates."""

    type: Literal["record_late_payments"]
    fund: Id

    def decide(self, books: Books) -> None:
        fund = books.fund(self.fund)
        late = tuple(
            call
            for _, members in sorted(fund.services.items())
            for member in sorted(members.keys() - fund.defaulters)
            for call in members[member].calls.values()
            if is_late(call, books) and not books.peek(Tenure, call.service).excuses(call, fund)
        )
        rule = sizing_rules(books.rulebook, self.fund).late_payment_rule
        event = PaymentsLate(
            fund=self.fund, currency=fund.currency, day=books.today, late=late, rule=rule
        )
        books.emit(fund, event)
