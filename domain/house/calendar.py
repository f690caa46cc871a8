"""Changes to the calendar of business days."""

from dataclasses import replace
from datetime import date
from typing import Literal, Self

from pydantic import Field, model_validator

from domain.core.command import Command
from domain.core.times import Day
from domain.core.values import Text
from domain.model.books import Books
from domain.model.business_days import BusinessDays, CalendarOverridden, CalendarOverrides
from domain.model.dfam import DfamBook, DfamMoved
from domain.model.fund.calls import CallsMoved
from domain.model.fund.state import DefaultFund


class OverrideCalendar(Command):
    """Make days holidays, or business days. A sum due on a holiday waits for a business day."""

    type: Literal["override_calendar"]
    holidays: tuple[Day, ...] = Field((), max_length=366)
    business_days: tuple[Day, ...] = Field((), max_length=366)
    reason: Text | None = None

    @model_validator(mode="after")
    def _names_each_day_once(self) -> Self:
        if not self.holidays and not self.business_days:
            raise ValueError("give `holidays`, `business_days` or both")
        if both := set(self.holidays) & set(self.business_days):
            raise ValueError(f"{min(both)} cannot be both a holiday and a business day")
        return self

    def decide(self, books: Books) -> None:
        event = CalendarOverridden(
            holidays=self.holidays, business_days=self.business_days, reason=self.reason
        )
        books.emit(books.get(CalendarOverrides), event)
        for fund in books.funds_so_far():
            self._move_due_dates(books, fund)

    def _move_due_dates(self, books: Books, fund: DefaultFund) -> None:
        calendar, book = BusinessDays(books), books.peek(DfamBook, fund.name)

        def moved(day: date | None) -> date | None:
            return calendar.after(day, 1) if day and day in self.holidays else day

        calls = tuple(
            call.model_copy(update={"due_on": moved(call.due_on)})
            for _, members in sorted(fund.services.items())
            for _, member in sorted(members.items())
            for call in member.calls.values()
            if call.due_on in self.holidays
        )
        sums = tuple(
            replace(each, due_on=moved(each.due_on), repay_on=moved(each.repay_on))
            for each in book.sums
            if (each.due_on if each.unpaid else each.repay_on) in self.holidays
        )
        if (calls or sums) and books.at < max(fund.modified_on, book.modified_on):
            books.warn(
                "due_dates_kept",
                f"the fund {fund.name} has later commands, so its sums still show as due on the "
                "holiday; give this again with a later `at`",
            )
            return
        if calls:
            books.emit(fund, CallsMoved(fund=fund.name, calls=calls))
        if sums:
            books.emit(book, DfamMoved(fund=fund.name, sums=sums))
