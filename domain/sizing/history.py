"""The risk data recorded for each service, and the days of it that a determination reads."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta

from domain.core.errors import Refusal
from domain.core.times import months_after
from domain.model.books import Books
from domain.model.business_days import BusinessDays
from domain.model.risk_data import Kind, RiskData
from domain.rulebook.sizing import LookBack
from domain.sizing.joining import aligned, scenarios_apart
from domain.sizing.sheets import Sheet

ONE_DAY = timedelta(days=1)
MISSING_DAYS_NAMED = 10


def days_of(look_back: LookBack, today: date, calendar: BusinessDays) -> list[date]:
    """The business days of a look-back, oldest first."""
    if look_back.quarter_ends:
        before, last = _quarter_days(look_back.quarter_ends, today, calendar)[-2:]
        first = before + ONE_DAY
    else:
        last = today - ONE_DAY
        first = min(
            calendar.after(today, -(look_back.business_days or 0)),
            months_after(today, -(look_back.months or 0)),
        )
    days = (first + ONE_DAY * count for count in range((last - first).days + 1))
    if business_days := [day for day in days if day in calendar]:
        return business_days
    raise Refusal("incomplete_history", "the look-back holds no business day", look_back.rule)


def _quarter_days(months: Sequence[int], today: date, calendar: BusinessDays) -> list[date]:
    years = range(today.year - 2, today.year + 1)
    ends = [months_after(date(year, month, 1), 1) - ONE_DAY for year in years for month in months]
    days = [calendar.after(end - ONE_DAY, 1) for end in sorted(ends) if end <= today][-3:]
    return [day for day in days if day <= today]


class History:
    """Reads sheets one day at a time, and remembers which it read, for the event to record."""

    def __init__(self, books: Books, calendar: BusinessDays) -> None:
        self._books = books
        self._calendar = calendar
        self.used: dict[str, dict[Kind, dict[date, str]]] = {}
        # Who had rows on each day that was read, and where two services' scenarios did not match.
        self.members: dict[tuple[str, Kind], dict[date, set[str]]] = {}
        self.scenarios_apart: dict[date, str] = {}

    def days(self, look_back: LookBack) -> list[date]:
        return days_of(look_back, self._books.today, self._calendar)

    def sheets(
        self, kind: Kind, services: Sequence[str], look_back: LookBack, whole: str | None = None
    ) -> Iterator[tuple[date, list[Sheet]]]:
        """Each day's sheets for `services`, or else its sheet for the `whole` fund."""
        days = self.days(look_back)
        as_whole = self._hashes(kind, whole) if whole else {}
        for service in services:
            recorded = self._hashes(kind, service)
            if missing := [day for day in days if day not in recorded and day not in as_whole]:
                raise _incomplete(kind, service, missing, days, look_back.rule)
        for day in days:
            names = [str(whole)] if day in as_whole else services
            yield day, self._read(kind, names, day)

    def _hashes(self, kind: Kind, service: str) -> dict[date, str]:
        return self._books.get(RiskData, service).hashes.get(kind, {})

    def _read(self, kind: Kind, services: Sequence[str], day: date) -> list[Sheet]:
        sheets = {}
        for service in services:
            hash = self._hashes(kind, service)[day]
            self.used.setdefault(service, {}).setdefault(kind, {})[day] = hash
            sheets[service] = Sheet.read(self._books.sources.bulk(hash))
            self.members.setdefault((service, kind), {})[day] = set(sheets[service].members)
        if differ := scenarios_apart(sheets):
            self.scenarios_apart[day] = differ
        return list(aligned(sheets).values())


def days_named(days: Sequence[date]) -> str:
    named = ", ".join(map(str, days[:MISSING_DAYS_NAMED]))
    if len(days) > MISSING_DAYS_NAMED:
        named += f" and {len(days) - MISSING_DAYS_NAMED} more days, up to {days[-1]}"
    return named


def _incomplete(
    kind: Kind, service: str, missing: list[date], days: list[date], rule: str
) -> Refusal:
    return Refusal(
        "incomplete_history",
        f"the look-back runs from {days[0]} to {days[-1]}, and record_{kind} has given nothing "
        f"for {service} on {days_named(missing)}",
        rule,
    )
