"""Business days: a calendar's weekdays less its holidays, with an operator's overrides."""

from dataclasses import field
from datetime import date, timedelta
from typing import ClassVar

from domain.core.aggregate import Aggregate
from domain.core.event import Event
from domain.model.books import Books

SATURDAY = 5


class CalendarOverrides(Aggregate):
    kind: ClassVar[str] = "calendar"

    is_business_day: dict[date, bool] = field(default_factory=dict)


class BusinessDays:
    """A calendar that remembers the holidays that it met, for a decision's event to record."""

    def __init__(self, books: Books) -> None:
        self._books = books
        self._overrides = books.peek(CalendarOverrides).is_business_day
        self._holidays_met: set[date] = set()

    @property
    def holidays_met(self) -> tuple[date, ...]:
        return tuple(sorted(self._holidays_met))

    def __contains__(self, day: date) -> bool:
        is_weekday = day.weekday() < SATURDAY
        is_open = self._overrides.get(day)
        if is_open is None:
            calendar = self._books.rulebook.calendar
            is_open = is_weekday and day not in self._books.sources.holidays(calendar, day.year)
        if is_weekday and not is_open:
            self._holidays_met.add(day)
        return is_open

    def after(self, day: date, count: int) -> date:
        """The business day `count` business days later, or earlier if it is negative."""
        step = timedelta(days=1 if count > 0 else -1)
        for _ in range(abs(count)):
            day += step
            while day not in self:
                day += step
        return day


class CalendarOverridden(Event, topic="calendar_overridden.v1"):
    """An operator has made days holidays, or business days."""

    holidays: tuple[date, ...]
    business_days: tuple[date, ...]
    reason: str | None = None

    def apply(self, overrides: CalendarOverrides) -> None:
        overrides.is_business_day |= dict.fromkeys(self.holidays, False)
        overrides.is_business_day |= dict.fromkeys(self.business_days, True)
