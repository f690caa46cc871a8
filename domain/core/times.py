"""Business time, which is that of the rulebook's zone."""

import re
from calendar import monthrange
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from typing import Annotated
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from pydantic import AfterValidator, PlainSerializer, PlainValidator, WithJsonSchema

LONDON = ZoneInfo("Europe/London")
OPENING = time(9)
YEARS = range(1900, 2200)
# Not the standard library's names, which follow the machine's locale.
MONTHS = (
    *("january", "february", "march", "april", "may", "june", "july"),
    *("august", "september", "october", "november", "december"),
)

_DAY = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")
_TIME = re.compile(_DAY.pattern + r"[Tt ][0-9]{2}:[0-9]{2}.{0,20}")


@dataclass
class _Unplaced(tzinfo):
    """UTC, on a time that was typed with no offset. It reads as London's until a log places it."""

    typed: datetime | None = None

    def utcoffset(self, _: datetime | None) -> timedelta:
        return timedelta()

    def dst(self, _: datetime | None) -> timedelta:
        return timedelta()

    def tzname(self, _: datetime | None) -> str:
        return "UTC"


def is_unplaced(moment: datetime) -> bool:
    return isinstance(moment.tzinfo, _Unplaced)


def _moment(value: object, time_of_bare_date: time) -> datetime:
    if isinstance(value, datetime) and is_unplaced(value):
        return value
    text = value.isoformat() if isinstance(value, date) else str(value)
    try:
        if _DAY.fullmatch(text):
            moment = datetime.combine(date.fromisoformat(text), time_of_bare_date)
        elif _TIME.fullmatch(text):
            moment = datetime.fromisoformat(text.upper())
        else:
            raise ValueError("write 2025-06-10 or 2025-06-10T14:30:00+01:00")
    except ValueError as error:
        raise ValueError(f"{text!r:.60} is not a time: {error}") from None
    if moment.year not in YEARS:
        raise ValueError(f"{text} is not between the years {YEARS[0]} and {YEARS[-1]}")
    if moment.tzinfo:
        return moment.astimezone(UTC)
    return moment.replace(tzinfo=LONDON).astimezone(UTC).replace(tzinfo=_Unplaced(moment))


def business_time(value: object) -> datetime:
    """The time of a command. A bare date is the opening of that day."""
    return _moment(value, OPENING)


def cut_off(value: object) -> datetime:
    """The time up to which a replay runs. A bare date is the end of that day."""
    return _moment(value, time.max)


@dataclass(frozen=True)
class ZoneChange:
    since: datetime
    zone: str


@dataclass(frozen=True)
class LocalTime:
    """A clearing house's clock: London's, until it adopts a rulebook with another `time_zone`.

    A time is read in the zone of its own date, so a later change of zone moves nothing.
    """

    changes: tuple[ZoneChange, ...] = ()

    def zone(self, moment: datetime) -> ZoneInfo:
        for change in reversed(self.changes):
            if change.since <= moment:
                return ZoneInfo(change.zone)
        return LONDON

    def moved(self, since: datetime, zone: str) -> "LocalTime":
        if self.zone(since).key == zone:
            return self
        changes = sorted((*self.changes, ZoneChange(since, zone)), key=lambda each: each.since)
        return LocalTime(tuple(changes))

    def day(self, moment: datetime) -> date:
        return moment.astimezone(self.zone(moment)).date()

    def readable(self, moment: datetime) -> str:
        return f"{moment.astimezone(self.zone(moment)):%Y-%m-%d %H:%M:%S %Z}"

    def place(self, typed: datetime) -> datetime:
        """The instant that a time means here. One that had an offset means only one."""
        if not (isinstance(typed.tzinfo, _Unplaced) and typed.tzinfo.typed):
            return typed
        moment = typed.replace(tzinfo=UTC)
        for change in self.changes:
            there = typed.tzinfo.typed.replace(tzinfo=ZoneInfo(change.zone)).astimezone(UTC)
            if max(moment, there) >= change.since:
                moment = there
        return moment


def always_in(zone: str) -> LocalTime:
    return LocalTime().moved(datetime.min.replace(tzinfo=UTC), zone)


def months_after(day: date, months: int) -> date:
    """The same day of another month, or that month's last day if it is shorter."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))


def _day(value: object) -> date:
    if not _DAY.fullmatch(str(value)):
        raise ValueError(f"{str(value)!r:.60} is not a day: write 2025-06-10")
    return LocalTime().day(business_time(value))


def _zone_name(name: str) -> str:
    try:
        # These two are files of one machine, and mean something else on the next.
        if name not in ("localtime", "posixrules"):
            return ZoneInfo(name).key
    except (ZoneInfoNotFoundError, ValueError, OSError):
        pass
    raise ValueError(f"{name!r:.60} is not a time zone; write an IANA name, such as Asia/Tokyo")


ZoneName = Annotated[str, AfterValidator(_zone_name)]
Time = Annotated[
    datetime,
    PlainValidator(business_time),
    PlainSerializer(datetime.isoformat, return_type=str, when_used="json"),
    WithJsonSchema(
        {"type": "string", "description": "RFC 3339, or a day; the rulebook's zone by default"}
    ),
]
Day = Annotated[
    date,
    PlainValidator(_day),
    PlainSerializer(date.isoformat, return_type=str, when_used="json"),
    WithJsonSchema({"type": "string", "format": "date"}),
]
