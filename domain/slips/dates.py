"""Slips in a date: the wrong year, above all."""

from datetime import date, datetime, timedelta

from domain.core.command import Command
from domain.model.books import Books
from domain.slips.checks import before

GRACE = timedelta(days=1)
# Old histories are loaded too, so a date is judged by the command before it and not by the clock.
LONG_AGO = timedelta(days=183)
FAR_AHEAD = timedelta(days=330)

_DEADLINES = (
    *("due_on", "effective_on", "until", "payable_on"),
    *("closes_on", "closes_at", "close_out_on", "cut_off"),
)


@before(Command)
def _business_time(command: Command, books: Books) -> None:
    now, previous = books.recorded_at, books.previous_at
    if command.at is None or now is None:
        return
    if command.at > now + GRACE:
        message = f"it is dated {books.local.readable(command.at)}, which is still to come"
        books.warn("future_date", f"{message}; nothing that it touches can then be dated earlier")
    elif previous and command.at + LONG_AGO < previous <= now + GRACE:
        # The last command may have had no date, as a change of controls often has not.
        latest = max((x.modified_on for x in books.funds_so_far()), default=command.at)
        if command.at + LONG_AGO < latest:
            message = f"it is dated {books.local.day(command.at)}, long before the last command"
            books.warn("old_date", f"{message} ({books.local.day(previous)})")


@before(Command, having=("day", "days", "rows"))
def _days_of_figures(command: Command, books: Books) -> None:
    fields = vars(command)
    days = [*fields.get("days", ()), *(row.day for row in fields.get("rows", ()))]
    latest = fields.get("day") or max(days, default=None)
    if latest and books.recorded_at and latest > books.local.day(books.recorded_at) + GRACE:
        books.warn("future_date", f"it has figures for {latest}, which is still to come")


@before(Command, having=_DEADLINES)
def _deadlines(command: Command, books: Books) -> None:
    fields = vars(command)
    for name in filter(fields.get, _DEADLINES):
        given: date = fields[name]
        day = books.local.day(given) if isinstance(given, datetime) else given
        if not -LONG_AGO <= day - books.today <= FAR_AHEAD:
            message = f"`{name}` is {day}, far from the command's own date ({books.today})"
            books.warn("distant_date", message)
