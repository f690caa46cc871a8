"""Changes to the calendar of business days."""

from typing import Literal, Self

from pydantic import Field, model_validator

from domain.core.command import Command
from domain.core.times import Day
from domain.core.values import Text
from domain.model.books import Books
from domain.model.business_days import CalendarOverridden, CalendarOverrides


class OverrideCalendar(Command):
    """Make days holidays, or business days. Dates that are already fixed stay as they are."""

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
