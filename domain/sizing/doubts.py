"""Warnings that risk data, though well formed, is probably not all that it should be."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from datetime import date, timedelta
from heapq import nlargest
from statistics import median_low

from domain.core.money import readable
from domain.model.books import Books
from domain.model.combined_loss import value_of
from domain.model.determinations import FundDetermined, LastDetermination
from domain.model.fund.state import DefaultFund
from domain.model.member import Member
from domain.model.risk_data import Kind, RiskData
from domain.sizing.history import History, days_named
from domain.sizing.joining import scenarios_apart
from domain.sizing.roll import Roll
from domain.sizing.sheets import Sheet

# A level is far from another if it is this many times larger or smaller.
FAR = 3
A_MONTH = timedelta(days=30)
MEMBERS_NAMED = 10
# A member may well have no volume on a day, and use no tolerance.
_DAILY: tuple[Kind, ...] = ("stress_losses", "margins")


class RecordingDoubts:
    """Compares each day that is being recorded with what is already there."""

    def __init__(self, books: Books, fund: DefaultFund, service: str, kind: Kind) -> None:
        self._books, self._kind = books, kind
        self._service = service
        is_shared = kind == "stress_losses" and service in fund.services
        self._others = [each for each in fund.services if each != service and is_shared]
        self._dropped: dict[str, list[date]] = defaultdict(list)
        self._apart: dict[date, str] = {}
        self._new_levels: dict[date, int] = {}
        # Of each day that is restated: as it was, and as it now is.
        self._restated_levels: list[tuple[int, int]] = []

    def note(self, day: date, before: Sheet | None, sheet: Sheet) -> None:
        if before:
            for member in sorted(set(before.members).difference(sheet.members)):
                self._dropped[member].append(day)
            self._restated_levels.append((_level(before), _level(sheet)))
        else:
            self._new_levels[day] = _level(sheet)
        others = {x: self._stored(x, day) for x in self._others if day in self._hashes(x)}
        if apart := scenarios_apart({**others, self._service: sheet}):
            self._apart[day] = apart

    def warn(self) -> None:
        if self._dropped:
            message = f"the rows replace whole days, and leave out {_members_on(self._dropped)}"
            self._books.warn("members_dropped", f"{message}; to amend a day, set `merge: true`")
        _warn_of_scenarios(self._books, self._apart)
        if self._restated_levels:
            before, now = map(median_low, zip(*self._restated_levels, strict=True))
            self._compare(now, before, "as these days were first recorded")
        if self._new_levels:
            first = min(self._new_levels)
            recorded = sorted(self._hashes(self._service))
            earlier = [day for day in recorded if first - 2 * A_MONTH < day < first]
            month = [day for day in earlier if day > earlier[-1] - A_MONTH]
            if levels := [_level(self._stored(self._service, day)) for day in month]:
                now = median_low(self._new_levels.values())
                self._compare(now, median_low(levels), f"in the month to {month[-1]}")

    def _compare(self, now: int, before: int, when: str) -> None:
        if self._kind in _DAILY and _is_far(now, before):
            self._books.warn(
                "level_changed",
                f"the level of {self._service} is {readable(now)}, and was {readable(before)} "
                f"{when} (the two largest members on the median day); check the file's scale, "
                "currency and columns",
            )

    def _hashes(self, service: str) -> dict[date, str]:
        return self._books.peek(RiskData, service).hashes.get(self._kind, {})

    def _stored(self, service: str, day: date) -> Sheet:
        return Sheet.read(self._books.sources.bulk(self._hashes(service)[day]))


def doubt_determination(
    books: Books,
    history: History,
    rolls: Mapping[str, Roll],
    last: LastDetermination | None,
    event: FundDetermined,
) -> None:
    for (name, kind), present in history.members.items():
        services = [name] if name in rolls else list(rolls)
        if kind in _DAILY and (missing := _missing(books, rolls, services, present)):
            message = f"record_{kind} has no row for {_members_on(missing)}"
            books.warn("member_missing", f"in {name}, {message}; a missing row counts as zero")
    _warn_of_scenarios(books, history.scenarios_apart)
    loss = value_of(event.combined_loss)
    if last and _is_far(loss, last.combined_loss):
        books.warn(
            "level_changed",
            f"the largest Combined Loss Value is {readable(loss)}, and was "
            f"{readable(last.combined_loss)} on {last.day}",
        )


def _missing(
    books: Books,
    rolls: Mapping[str, Roll],
    services: Collection[str],
    present: Mapping[date, set[str]],
) -> dict[str, list[date]]:
    """The days that lack each member. One that joined after others is not looked for before."""
    missing = {}
    for service in services:
        roll = rolls[service]
        sharing = [x for x in roll.having("member", "leaving") if x not in roll.continuing]
        if all(members.issuperset(sharing) for members in present.values()):
            continue
        times = {x: books.peek(Member, x).admitted_at for x in roll.members}
        joined = {
            x: books.local.day(its.get(service) or min(its.values())) for x, its in times.items()
        }
        for member in sharing:
            since = joined[member] if joined[member] > min(joined.values()) else date.min
            since = min([since, *(day for day in present if member in present[day])])
            if days := sorted(x for x in present if x >= since and member not in present[x]):
                missing[member] = days
    return missing


def _warn_of_scenarios(books: Books, apart: Mapping[date, str]) -> None:
    if apart:
        first, others = min(apart), f" and {len(apart) - 1} more days" if len(apart) > 1 else ""
        message = f"a member's losses are added by scenario, and on {first}{others} {apart[first]}"
        books.warn("scenarios_differ", message)


def _members_on(days: Mapping[str, list[date]]) -> str:
    """Members that lack the same days are named together."""
    together = defaultdict(list)
    for member in sorted(days)[:MEMBERS_NAMED]:
        together[tuple(days[member])].append(member)
    said = "; ".join(f"{', '.join(names)} on {days_named(its)}" for its, names in together.items())
    more = len(days) - MEMBERS_NAMED
    return f"{said}; and {more:,} more members" if more > 0 else said


def _level(sheet: Sheet) -> int:
    return sum(nlargest(2, sheet.member_peaks.values()))


def _is_far(now: int, before: int) -> bool:
    return before > 0 and max(now, before) >= FAR * min(now, before)
