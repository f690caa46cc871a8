"""Business time, which is London's."""

import re
from calendar import monthrange
from datetime import UTC, date, datetime, time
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


def _moment(value: object, time_of_bare_date: time) -> datetime:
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
    return moment.replace(tzinfo=moment.tzinfo or LONDON).astimezone(UTC)


def business_time(value: object) -> datetime:
    """The time of a command. A bare date is the opening of that day."""
    return _moment(value, OPENING)


def cut_off(value: object) -> datetime:
    """The time up to which a replay runs. A bare date is the end of that day."""
    return _moment(value, time.max)


def london_day(moment: datetime) -> date:
    return moment.astimezone(LONDON).date()


def london_time(moment: datetime) -> str:
    """A time as people read it."""
    return f"{moment.astimezone(LONDON):%Y-%m-%d %H:%M:%S %Z}"


def months_after(day: date, months: int) -> date:
    """The same day of another month, or that month's last day if it is shorter."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))


def _day(value: object) -> date:
    if not _DAY.fullmatch(str(value)):
        raise ValueError(f"{str(value)!r:.60} is not a day: write 2025-06-10")
    return london_day(business_time(value))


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
    WithJsonSchema({"type": "string", "description": "RFC 3339, or a day; London by default"}),
]
Day = Annotated[
    date,
    PlainValidator(_day),
    PlainSerializer(date.isoformat, return_type=str, when_used="json"),
    WithJsonSchema({"type": "string", "format": "date"}),
]
