"""The usual spellings of a day."""

import re
from collections.abc import Mapping
from contextlib import suppress
from datetime import date, datetime, time, timedelta, timezone, tzinfo
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from domain.core.times import LONDON, MONTHS, YEARS
from infra.risk.options import DateOrder, Fault, quoted

_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s*")
_TIME = re.compile(
    r"(t|,?\s+|:(?=[0-9]{2}:[0-9]{2}:))(?P<hour>[0-9]{1,2}):(?P<minute>[0-9]{2})"
    r"(:(?P<second>[0-9]{2})([.,][0-9]+)?)?( ?(?P<half>[ap])m\b)?\s*(?P<zone>.*)$"
)
_OFFSET = re.compile(r"(utc|gmt)?\s*([-+])([0-9]{1,2}):?([0-9]{2})?(\s*(\[.*\]|\(.*\)|[a-z]+))?")
# Hours ahead of UTC. CST and IST are left out, since each is several zones.
_ZONES = {
    **dict.fromkeys(("z", "utc", "gmt", "zulu"), 0),
    "bst": 1,
    "cet": 1,
    "cest": 2,
    "est": -5,
    "edt": -4,
    "hkt": 8,
    "sgt": 8,
    "jst": 9,
    "aest": 10,
    "aedt": 11,
}
_YEAR_FIRST = re.compile(r"([0-9]{4})[-/. ]([0-9]{1,2})[-/. ]([0-9]{1,2})")
_COMPACT = re.compile(r"([0-9]{4})([0-9]{2})([0-9]{2})")
_YEAR_LAST = re.compile(r"([0-9]{1,2})([-/.]) ?([0-9]{1,2})\2 ?([0-9]{4}|[0-9]{2})")
_SERIAL = re.compile(r"([3-6][0-9]{4})([.,][0-9]*)?")
_DAY = r"(?P<day>[0-9]{1,2})(st|nd|rd|th)?"
_MONTH = r"(?P<month>[a-z]{3,9})"
_GAP = r"[-/., ]"
_NAMED = (
    re.compile(rf"{_DAY}{_GAP}*{_MONTH}{_GAP}*(?P<year>[0-9]{{4}}|[0-9]{{2}})"),
    re.compile(rf"{_MONTH}{_GAP}*{_DAY}{_GAP}+(?P<year>[0-9]{{4}}|[0-9]{{2}})"),
    re.compile(rf"(?P<year>[0-9]{{4}}){_GAP}*{_MONTH}{_GAP}*{_DAY}"),
)
_SERIAL_ZERO = date(1899, 12, 30)


def read_days(
    first_lines: Mapping[str, int],
    order: DateOrder | None,
    column: str = "day",
    zone: str = LONDON.key,
) -> dict[str, date]:
    """The day that each spelling stands for. One order of day and month holds for them all."""
    order = order or _order_in_use(first_lines)
    days = {}
    for spelling, line in first_lines.items():
        try:
            days[spelling] = _day(spelling, order, zone)
        except (ValueError, OverflowError):
            how = f" in the order {order}" if _YEAR_LAST.fullmatch(_bare(spelling)) else ""
            raise Fault(f"`{column}` {quoted(spelling)} is not a date{how}", line) from None
    return days


def read_times(
    first_lines: Mapping[str, int], order: DateOrder | None, column: str, zone: str = LONDON.key
) -> dict[str, date | datetime]:
    """As `read_days`, but a time of day is kept."""
    order = order or _order_in_use(first_lines)
    days = read_days(first_lines, order, column, zone)
    return {x: at if (at := _moment(x, order)).time() != time() else days[x] for x in days}


def is_day(spelling: str) -> bool:
    for order in ("dmy", "mdy"):
        with suppress(ValueError, OverflowError):
            return bool(_day(spelling.strip(), order))
    return False


def zone_of(text: str) -> tzinfo | None:
    """A time zone by its offset, its abbreviation or its IANA name."""
    text = text.lower().strip()
    text = text[1:-1] if text.startswith(("(", "[")) else text
    text = "europe/london" if text.removesuffix(" time") in ("london", "uk", "ldn") else text
    if text in _ZONES:
        return timezone(timedelta(hours=_ZONES[text]))
    if offset := _OFFSET.fullmatch(text):
        ahead = timedelta(hours=int(offset[3]), minutes=int(offset[4] or 0))
        return timezone(-ahead if offset[2] == "-" else ahead) if ahead.days == 0 else None
    return ZoneInfo(_zone_names()[text]) if "/" in text and text in _zone_names() else None


@cache
def _zone_names() -> dict[str, str]:
    return {name.lower(): name for name in available_timezones()}


def _bare(spelling: str) -> str:
    return _TIME.sub("", _WEEKDAY.sub("", spelling.lower()))


def _order_in_use(first_lines: Mapping[str, int]) -> DateOrder:
    doubtful = []
    for spelling, line in first_lines.items():
        if match := _YEAR_LAST.fullmatch(_bare(spelling)):
            first, second = int(match[1]), int(match[3])
            if max(first, second) > len(MONTHS):
                return "dmy" if first > second else "mdy"
            # Dates with points are written day first everywhere.
            if first != second and match[2] != ".":
                doubtful.append((line, spelling))
    if doubtful:
        line, spelling = min(doubtful)
        raise Fault(
            f"nothing in the file shows whether {quoted(spelling)} has the day or the month "
            "first; set `date_order` to dmy or mdy",
            line,
        )
    return "dmy"


def _day(spelling: str, order: DateOrder, zone: str = LONDON.key) -> date:
    moment = _moment(spelling, order)
    return _within_years(
        (moment.astimezone(ZoneInfo(zone)) if _is_instant(moment) else moment).date()
    )


def _is_instant(moment: datetime) -> bool:
    """Midnight stands for its own day, in whatever zone."""
    return moment.tzinfo is not None and moment.time() != time()


def has_instants(first_lines: Mapping[str, int], order: DateOrder | None) -> bool:
    """Whether the days depend on the zone in which they are read."""
    order = order or _order_in_use(first_lines)
    return any(_is_instant(_moment(spelling, order)) for spelling in first_lines)


def _moment(spelling: str, order: DateOrder) -> datetime:
    day, clock = _calendar_day(_bare(spelling), order), _TIME.search(spelling.lower())
    if day is None:
        return datetime.fromisoformat(spelling)
    if clock is None:
        return datetime.combine(day, time())
    if (zone := zone_of(clock["zone"])) is None and clock["zone"]:
        raise ValueError(spelling)
    hour, minute, second = (int(clock[part] or 0) for part in ("hour", "minute", "second"))
    hour = hour % 12 + 12 * (clock["half"] == "p") if clock["half"] else hour
    # 24:00 is the end of its day.
    return datetime.combine(day, time.max if hour == 24 else time(hour, minute, second), zone)


def _calendar_day(text: str, order: DateOrder) -> date | None:
    if match := _YEAR_FIRST.fullmatch(text) or _COMPACT.fullmatch(text):
        return _date(*match.groups())
    if match := _YEAR_LAST.fullmatch(text):
        day, month = (match[1], match[3]) if order == "dmy" else (match[3], match[1])
        return _date(match[4], month, day)
    if match := _SERIAL.fullmatch(text):
        return _SERIAL_ZERO + timedelta(days=int(match[1]))
    for pattern in _NAMED:
        if match := pattern.fullmatch(text):
            [number] = (n for n, name in enumerate(MONTHS, 1) if name.startswith(match["month"]))
            return _date(match["year"], str(number), match["day"])
    return None


def _date(year: str, month: str, day: str) -> date:
    return _within_years(date(int(year) + (2000 if len(year) == 2 else 0), int(month), int(day)))


def _within_years(day: date) -> date:
    if day.year not in YEARS:
        raise ValueError(day)
    return day
