"""The fire drill: every member and every pair defaults, under the recorded stress scenarios."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date

from consumers.log.replay import Point
from consumers.log.store import Store
from domain.core.money import Money
from domain.model.sources import Sources
from enquiries.past import NOW
from enquiries.rehearsals.cast import Cast, Group, Scope, drill_each
from enquiries.rehearsals.falls import Result
from enquiries.rehearsals.rehearsal import Rehearsal
from enquiries.rehearsals.scenario_choice import Choice
from enquiries.rehearsals.scenarios import Losses

# Told a fund, and how many of a round of its trials are done, of how many.
Watcher = Callable[[str, int, int], None]
# Runs trials, here or elsewhere, and gives their results in order.
Runner = Callable[[Rehearsal, Sequence[Losses]], Iterator[Result]]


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
    scope = Scope(fund, member, pairs, day, days, settled, every_scenario)
    position, funds, left_out = drill_each(
        store, sources, point, scope, lambda cast: _Drilling(cast, runner, watcher).report()
    )
    return Drill(position, list(funds.values()), left_out)


class _Drilling:
    def __init__(self, cast: Cast, runner: Runner, watcher: Watcher) -> None:
        self._cast, self._rehearsal, self._scenarios = cast, cast.rehearsal, cast.scenarios
        self._depths = ["no_loss", *cast.rehearsal.layers, "uncovered"]
        self._runner, self._watcher = runner, watcher
        self._choice = Choice(cast)
        self._survivors = {member: Survivor() for member in cast.scenarios.services}
        self._trials = 0

    def report(self) -> FundDrill:
        fund, groups = self._rehearsal.fund, self._cast.groups
        worst = [(group, self._choice.worst(group)) for group in groups]
        cases = sorted(map(self._case, worst, self._try(worst)), key=self._deepest_first)
        if self._cast.scope.every_scenario:
            for group in groups:
                list(self._try([(group, x) for x in range(len(self._scenarios.names))]))
        else:
            self._try_the_others(cases)
        depths = Counter(case.depth for case in cases)
        return FundDrill(
            fund=fund.name,
            currency=fund.currency,
            days=self._scenarios.days,
            scenarios=len(self._scenarios.names),
            without_data=self._scenarios.without_data,
            unpaid=self._cast.unpaid,
            trials=self._trials,
            depths={depth: depths[depth] for depth in self._depths if depths[depth]},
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

    def _deepest_first(self, case: Case) -> tuple[int, int, int, Group]:
        last = case.uncovered or case.applied.get(case.depth, 0)
        return -self._depths.index(case.depth), -last, -case.loss, case.defaulters
