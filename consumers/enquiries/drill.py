"""The fire drill: every member and every pair defaults, under the recorded stress scenarios."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import UTC, date, datetime
from itertools import combinations

from consumers.enquiries.past import NOW, Past, past
from consumers.enquiries.rehearsal import Rehearsal, Result, Stage
from consumers.enquiries.scenario_choice import Choice
from consumers.enquiries.scenarios import Losses, Scenarios
from consumers.log.replay import Point
from consumers.log.store import Store
from domain.core.errors import Malformed, Refusal, suggestion
from domain.core.ledger import LAYERS
from domain.core.money import Money
from domain.model.sources import Sources
from projections.funds import FUNDS

DEPTHS = ("no_loss", *LAYERS, "uncovered")

# Told a fund, and how many of a round of its trials are done, of how many.
Watcher = Callable[[str, int, int], None]
# Runs trials, here or elsewhere, and gives their results in order.
Runner = Callable[[Rehearsal, Sequence[Losses]], Iterator[Result]]
Group = tuple[str, ...]


@dataclass(frozen=True)
class Case:
    """Some Defaulters, in the scenario that takes them furthest beyond their own resources."""

    defaulters: Group
    day: date
    scenario: str
    loss: Money
    # The last layer that it reaches.
    depth: str
    applied: dict[str, Money]
    uncovered: Money
    called: Money


@dataclass(frozen=True)
class Worst:
    amount: Money
    defaulters: Group
    day: date
    scenario: str


@dataclass
class Survivor:
    loss: Worst | None = None
    call: Worst | None = None


@dataclass(frozen=True)
class FundDrill:
    fund: str
    currency: str
    days: list[date]
    scenarios: int
    # Services that have members and no stress losses, and so lose nothing here.
    without_data: list[str]
    # Called and unpaid when the drill began. The drill does not count on it.
    unpaid: Money
    # How many times the waterfall was run.
    trials: int
    # How many cases end at each depth.
    depths: dict[str, int]
    # The deepest first.
    cases: list[Case]
    survivors: dict[str, Survivor]


@dataclass(frozen=True)
class Drill:
    position: int
    funds: list[FundDrill] = field(default_factory=list)
    # Funds that have members and could not be drilled, with the reason.
    left_out: dict[str, str] = field(default_factory=dict)


def drill(
    store: Store,
    sources: Sources,
    point: Point = NOW,
    *,
    fund: str | None = None,
    member: str | None = None,
    pairs: bool = True,
    day: date | None = None,
    days: int = 1,
    settled: bool = False,
    every_scenario: bool = False,
    watcher: Watcher = lambda fund, done, total: None,
    runner: Runner = lambda rehearsal, trials: map(rehearsal.run, trials),
) -> Drill:
    """Drill each fund, on the latest `days` of stress losses up to `day`. Nothing is written."""
    if days < 1:
        raise Malformed(f"days: {days} is not a number of days from 1")
    with past(store, point) as then:
        names = [name for name, _ in then.views.scan(FUNDS)]
        if fund is not None and fund not in names:
            raise Malformed(f"there is no fund {fund!r:.200}{suggestion(fund[:200], names)}")
        if member is not None:
            then.member(member)
        report, at = Drill(then.head.position), _time(then)
        fixed = Point(then.head.position, point.as_of)
        for name in [fund] if fund else names:
            try:
                rehearsal = Rehearsal(then, sources, Stage(fixed, name, at, settled))
                members = rehearsal.members()
                if groups := [x for x in _groups(list(members), pairs) if member in (None, *x)]:
                    last = day or then.local.day(at)
                    scenarios = Scenarios.read(rehearsal.books, name, members, last, days)
                    drilling = _Drilling(rehearsal, scenarios, runner, watcher)
                    report.funds.append(drilling.report(groups, every_scenario))
            except Refusal as refusal:
                report.left_out[name] = refusal.message
    if not report.funds:
        why = "; ".join(f"{name}: {reason}" for name, reason in report.left_out.items())
        message = f"there is nothing to drill ({why or 'no member could default'})"
        raise Refusal("nothing_to_drill", f"{message}; see record_stress_losses")
    return report


def _time(then: Past) -> datetime:
    """When the defaults happen. No command may be dated before one that it follows."""
    start = then.point.as_of or (datetime.now(UTC) if then.point == NOW else None)
    return max(filter(None, (start, then.latest())), default=datetime.now(UTC))


def _groups(members: Sequence[str], pairs: bool) -> Iterator[Group]:
    yield from combinations(members, 1)
    yield from combinations(members, 2) if pairs else ()


class _Drilling:
    def __init__(
        self, rehearsal: Rehearsal, scenarios: Scenarios, runner: Runner, watcher: Watcher
    ) -> None:
        self._rehearsal, self._scenarios = rehearsal, scenarios
        self._runner, self._watcher = runner, watcher
        self._choice = Choice(rehearsal, scenarios)
        self._survivors = {member: Survivor() for member in scenarios.services}
        self._trials = 0

    def report(self, groups: Sequence[Group], every_scenario: bool) -> FundDrill:
        fund = self._rehearsal.fund
        unpaid = sum(x for name, x in fund.balances.items() if name.endswith("/due") and x > 0)
        worst = [(group, self._choice.worst(group)) for group in groups]
        cases = sorted(map(self._case, worst, self._try(worst)), key=_deepest_first)
        if every_scenario:
            for group in groups:
                list(self._try([(group, x) for x in range(len(self._scenarios.names))]))
        else:
            self._try_the_others(cases)
        depths = Counter(case.depth for case in cases)
        return FundDrill(
            fund=fund.name,
            currency=fund.currency,
            days=sorted({day for day, _ in self._scenarios.names}),
            scenarios=len(self._scenarios.names),
            without_data=self._scenarios.without_data,
            unpaid=unpaid,
            trials=self._trials,
            depths={depth: depths[depth] for depth in DEPTHS if depths[depth]},
            cases=cases,
            survivors=self._survivors,
        )

    def _case(self, trial: tuple[Group, int], result: Result) -> Case:
        group, column = trial
        reached = [*result.applied, *(["uncovered"] if result.uncovered else [])]
        return Case(
            group,
            *self._scenarios.names[column],
            loss=sum(result.applied.values()) + result.uncovered,
            depth=reached[-1] if reached else "no_loss",
            applied=result.applied,
            uncovered=result.uncovered,
            called=result.called.total(),
        )

    def _try_the_others(self, cases: Sequence[Case]) -> None:
        """A scenario that is not a case's deepest may still be some survivor's worst.

        One trial with every loss at its peak bounds them all, and rules out nearly every case.
        """
        others = {
            case.defaulters: columns
            for case in cases
            if (columns := self._choice.others(case.defaulters, uncovered=case.uncovered > 0))
        }
        bounds = self._run([self._scenarios.peaks(group) for group in others])
        for (group, columns), bound in zip(others.items(), bounds, strict=True):
            if any(self._worse(bound)):
                list(self._try([(group, column) for column in columns], watched=False))

    def _try(self, trials: Sequence[tuple[Group, int]], watched: bool = True) -> Iterator[Result]:
        results = self._run([self._scenarios.losses(*trial) for trial in trials], watched)
        for (group, column), result in zip(trials, results, strict=True):
            for survivor, figure, amount in self._worse(result):
                setattr(survivor, figure, Worst(amount, group, *self._scenarios.names[column]))
            yield result

    def _run(self, trials: Sequence[Losses], watched: bool = True) -> Iterator[Result]:
        self._trials += len(trials)
        for done, result in enumerate(self._runner(self._rehearsal, trials), 1):
            if watched:
                self._watcher(self._rehearsal.stage.fund, done, len(trials))
            yield result

    def _worse(self, result: Result) -> Iterator[tuple[Survivor, str, int]]:
        for figure, amounts in (("loss", result.borne), ("call", result.called)):
            for member, amount in amounts.items():
                survivor = self._survivors.get(member) or self._add(member)
                worst = getattr(survivor, figure)
                if worst is None or amount > worst.amount:
                    yield survivor, figure, amount

    def _add(self, member: str) -> Survivor:
        """One that cannot default in the fund, and is still liable in it."""
        return self._survivors.setdefault(member, Survivor())


def _deepest_first(case: Case) -> tuple[int, int, int, Group]:
    last = case.uncovered or case.applied.get(case.depth, 0)
    return -DEPTHS.index(case.depth), -last, -case.loss, case.defaulters
