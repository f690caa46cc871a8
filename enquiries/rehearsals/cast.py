"""What both drills start from: who defaults together in a fund, and under which scenarios."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import UTC, date, datetime
from functools import cached_property
from itertools import combinations
from typing import TypeVar

from consumers.log.replay import Point
from consumers.log.store import Store
from domain.core.errors import Malformed, Refusal, suggestion
from domain.model.member import Member
from domain.model.sources import Sources
from enquiries.past import past
from enquiries.rehearsals.rehearsal import Rehearsal, Stage
from enquiries.rehearsals.scenarios import Scenarios
from projections.funds import FUNDS

T = TypeVar("T")
Group = tuple[str, ...]


@dataclass(frozen=True)
class Scope:
    """One fund, one member's cases, and the latest `days` of stress losses up to `day`."""

    fund: str | None = None
    member: str | None = None
    pairs: bool = True
    day: date | None = None
    days: int = 1
    settled: bool = False
    every_scenario: bool = False


class Cast:
    def __init__(self, rehearsal: Rehearsal, scope: Scope) -> None:
        self.rehearsal, self.scope = rehearsal, scope
        self._members = rehearsal.members()
        # Each member with its affiliates, which default with it.
        self.units = _affiliated(self._members)
        pairs = combinations(self.units, 2) if scope.pairs else ()
        groups = (*self.units, *(tuple(sorted(one + other)) for one, other in pairs))
        self.groups = [group for group in groups if scope.member in (None, *group)]

    @cached_property
    def scenarios(self) -> Scenarios:
        books, scope = self.rehearsal.books, self.scope
        services = {name: member.services for name, member in self._members.items()}
        fund = self.rehearsal.stage.fund
        return Scenarios.read(books, fund, services, scope.day or books.today, scope.days)

    @cached_property
    def own_resources(self) -> dict[str, tuple[int, int]]:
        return {member: self.rehearsal.own_resources(member) for member in self._members}

    @property
    def unpaid(self) -> int:
        balances = self.rehearsal.fund.balances
        return sum(x for name, x in balances.items() if name.endswith("/due") and x > 0)

    def count(self, group: Group) -> int:
        """How many Defaulters these are, with affiliates as one."""
        return sum(unit[0] in group for unit in self.units)


def _affiliated(members: Mapping[str, Member]) -> list[Group]:
    units: dict[tuple[bool, str], list[str]] = {}
    for name, member in members.items():
        units.setdefault((member.group is None, member.group or name), []).append(name)
    return [tuple(unit) for unit in units.values()]


def drill_each(
    store: Store, sources: Sources, point: Point, scope: Scope, drill: Callable[[Cast], T]
) -> tuple[int, dict[str, T], dict[str, str]]:
    """The position, each fund's report, and why any other fund that has members has none."""
    if scope.days < 1:
        raise Malformed(f"days: {scope.days} is not a number of days from 1")
    reports: dict[str, T] = {}
    left_out: dict[str, str] = {}
    with past(store, point) as then:
        fund, names = scope.fund, [name for name, _ in then.views.scan(FUNDS)]
        if fund is not None and fund not in names:
            raise Malformed(f"there is no fund {fund!r:.200}{suggestion(fund[:200], names)}")
        if scope.member is not None:
            then.member(scope.member)
        fixed, at = Point(then.head.position, point.as_of), then.moment(datetime.now(UTC))
        for name in [fund] if fund else names:
            try:
                cast = Cast(Rehearsal(then, sources, Stage(fixed, name, at, scope.settled)), scope)
                if cast.groups:
                    reports[name] = drill(cast)
            except Refusal as refusal:
                left_out[name] = refusal.message
    if not reports:
        why = "; ".join(f"{name}: {reason}" for name, reason in left_out.items())
        message = f"there is nothing to drill ({why or 'no member could default'})"
        raise Refusal("nothing_to_drill", f"{message}; see record_stress_losses")
    return then.head.position, reports, left_out
