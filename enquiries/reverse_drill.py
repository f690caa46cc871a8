"""The reverse drill: how large a stress, and how many Defaulters, would exhaust each layer."""

import heapq
from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cache, partial
from math import ceil

from consumers.log.replay import Point
from consumers.log.store import Store
from domain.core.ledger import LAYERS, POTS
from domain.core.money import Money
from domain.model.sources import Sources
from enquiries.past import NOW
from enquiries.rehearsals.cast import Cast, Group, Scope, drill_each
from enquiries.rehearsals.layer_bounds import Bounds

# Factors are in hundredths.
AS_RECORDED, LARGEST_FACTOR = 100, 1000_00
MOST_DEFAULTERS = 30
# For each number of Defaulters.
_SCENARIOS_TRIED = 3


@dataclass(frozen=True)
class Fewest:
    """The fewest Defaulters that exhaust a layer under the losses as recorded."""

    # Affiliates count as one.
    count: int
    defaulters: Group
    day: date
    scenario: str
    loss: Money


@dataclass(frozen=True)
class Exhaustion:
    # The least multiple of the recorded losses that uses the layer up. Null if none does.
    factor: Decimal | None
    defaulters: Group
    day: date | None
    scenario: str | None
    # At that multiple.
    loss: Money | None
    fewest: Fewest | None


@dataclass(frozen=True)
class Basis:
    """What a fund's figures rest on, as in the ordinary drill."""

    currency: str
    days: list[date]
    scenarios: int
    without_data: list[str]
    unpaid: Money
    trials: int
    # No more than this many Defaulters were tried together. Null if all were.
    most_defaulters: int | None


@dataclass(frozen=True)
class ReverseDrill:
    position: int
    # By fund, then layer, in the waterfall's order.
    reverse: dict[str, dict[str, Exhaustion]]
    basis: dict[str, Basis]
    left_out: dict[str, str] = field(default_factory=dict)


def reverse_drill(
    store: Store, sources: Sources, point: Point = NOW, scope: Scope | None = None
) -> ReverseDrill:
    position, found, left_out = drill_each(store, sources, point, scope or Scope(), _reverse)
    layers = {fund: its for fund, (its, _) in found.items()}
    return ReverseDrill(position, layers, {fund: x for fund, (_, x) in found.items()}, left_out)


def _reverse(cast: Cast) -> tuple[dict[str, Exhaustion], Basis]:
    # The pools, the Capped Amount and the contributions. No other layer has a size beforehand.
    sized = [x for x in cast.rehearsal.layers if x in ("capped_amount", *POTS) or x not in LAYERS]
    search = _Search(cast, Bounds(cast, sized))
    layers = {layer: search.exhaustion(layer) for layer in sized}
    scenarios = cast.scenarios
    return layers, Basis(
        currency=cast.rehearsal.fund.currency,
        days=scenarios.days,
        scenarios=len(scenarios.names),
        without_data=scenarios.without_data,
        unpaid=cast.unpaid,
        trials=search.trials,
        most_defaulters=MOST_DEFAULTERS if len(cast.units) > MOST_DEFAULTERS else None,
    )


class _Search:
    """The bounds only say where to look. The allocation decides every answer."""

    def __init__(self, cast: Cast, bounds: Bounds) -> None:
        self._cast, self._scenarios, self._bounds = cast, cast.scenarios, bounds
        self.trials = 0

    def exhaustion(self, layer: str) -> Exhaustion:
        factor, group, column = self._least_factor(layer)
        fewest = self._fewest(layer, (group, column) if factor <= AS_RECORDED else None)
        if not group:
            return Exhaustion(None, (), None, None, None, fewest)
        loss = self._loss(group, column, factor)
        where = self._scenarios.names[column]
        return Exhaustion(Decimal(factor).scaleb(-2), group, *where, loss, fewest)

    def _least_factor(self, layer: str) -> tuple[int, Group, int]:
        """The cases with the lowest bounds go first, until none that is left could do better."""
        best: tuple[int, Group, int] = LARGEST_FACTOR + 1, (), 0
        # A bound from each member's peak loss is quick. It is refined when it reaches the front.
        queue = [(self._bounds.at_peaks(layer, x), len(x), x, False) for x in self._cast.groups]
        heapq.heapify(queue)
        while queue and queue[0][0] <= best[0] - 1:
            _, size, group, is_refined = heapq.heappop(queue)
            bounds = self._bounds.by_scenario(layer, group)
            if not is_refined:
                heapq.heappush(queue, (bounds.min(), size, group, True))
                continue
            columns = self._scenarios.undominated(group, bounds <= best[0] - 1)
            for column in sorted(columns, key=lambda x: (bounds[x], x)):
                passes = cache(partial(self._passes, layer, group, column))
                if bounds[column] <= best[0] - 1 and passes(best[0] - 1):
                    best = _least(passes, ceil(bounds[column]), best[0] - 1), group, column
        return best

    def _fewest(self, layer: str, known: tuple[Group, int] | None) -> Fewest | None:
        """In each scenario, those that would take most from the layer default first."""
        ranking = self._bounds.ranking(layer)

        def case(count: int) -> tuple[Group, int] | None:
            if known and self._cast.count(known[0]) <= count:
                return known
            for group, column in ranking.heaviest(count, _SCENARIOS_TRIED):
                could = self._bounds.by_scenario(layer, group, [column])[0] <= AS_RECORDED
                if could and self._passes(layer, group, column, AS_RECORDED):
                    return group, column
            return None

        # A further Defaulter can bring a further call, so more need not always go deeper.
        for count in range(1, min(MOST_DEFAULTERS, len(self._cast.units)) + 1):
            if found := case(count):
                group, column = found
                loss = self._loss(group, column, AS_RECORDED)
                return Fewest(self._cast.count(group), group, *self._scenarios.names[column], loss)
        return None

    def _passes(self, layer: str, group: Group, column: int, factor: int) -> bool:
        """A layer is used up when the least coin more would go beyond it."""
        self.trials += 1
        losses = {
            member: {service: x * factor // AS_RECORDED + 1 for service, x in its.items() if x}
            for member, its in self._scenarios.losses(group, column).items()
        }
        falls, _ = self._cast.rehearsal.falls(losses)
        return any(fall.passes(layer) for fall in falls)

    def _loss(self, group: Sequence[str], column: int, factor: int) -> int:
        losses = self._scenarios.losses(group, column).values()
        return sum(x * factor // AS_RECORDED for its in losses for x in its.values())


def _least(passes: Callable[[int], bool], guess: int, most: int) -> int:
    """The least factor that passes, given that `most` does. The guess is nearly always right."""
    if not passes(guess):
        return bisect_left(range(most), True, lo=guess + 1, key=passes)
    if guess and passes(guess - 1):
        return bisect_left(range(guess - 1), True, key=passes)
    return guess
