"""Below what factor some Defaulters cannot exhaust a layer. It only chooses what is tried."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from domain.model.default.payments import Payment
from enquiries.rehearsals.cast import Cast, Group
from enquiries.rehearsals.rehearsal import BOUNDLESS

# No figure that is reported passes through these.
Estimates = NDArray[np.float64]
# Keeps an estimate's rounding error on the low side.
_SLACK = 1 - 1e-9


@dataclass(frozen=True)
class _Room:
    """All that meets one kind of loss down to a layer, and the members' parts of it."""

    amount: int
    stakes: Counter[str]

    def without(self, group: Group) -> int:
        return self.amount - sum(self.stakes[member] for member in group)


@dataclass(frozen=True)
class Ranking:
    """By scenario: the members, or groups of affiliates, that would take most from a layer."""

    units: Sequence[Group]
    order: NDArray[np.intp]
    taken: Estimates

    def heaviest(self, count: int, scenarios: int) -> Iterator[tuple[Group, int]]:
        for column in np.argsort(-self.taken[count - 1], kind="stable")[:scenarios]:
            units = (self.units[at] for at in self.order[:count, column])
            yield tuple(sorted(member for unit in units for member in unit)), int(column)


class Bounds:
    """Defaulters pass a layer only if what they cannot meet is as much as the others have in it."""

    def __init__(self, cast: Cast, layers: Sequence[str]) -> None:
        self._cast = cast
        self._own = {member: float(sum(its)) for member, its in cast.own_resources.items()}
        self._loss = {
            x: rows.sum(axis=0, dtype=float) for x, rows in cast.scenarios.figures.items()
        }
        self._peak = {member: loss.max(keepdims=True) for member, loss in self._loss.items()}
        self._rooms: dict[str, list[_Room]] = {layer: [] for layer in layers}
        alike: dict[tuple[str, str], list[str]] = {}
        for member, services in cast.scenarios.services.items():
            for service in services:
                alike.setdefault((service, cast.rehearsal.fund.standing(member)), []).append(member)
        # By layer and number of Defaulters: the calls that each of them is sure of.
        self._calls: dict[tuple[str, int], list[_Room]] = {}
        for (service, _), members in alike.items():
            self._measure(service, members[:2])
            for size in {len(group) for group in cast.groups} - {1}:
                self._measure_calls(service, sorted(members, key=self._own.__getitem__), size)

    def _measure(self, service: str, members: Sequence[str]) -> None:
        """A boundless loss shows every stake but its Defaulter's, which a second one shows."""
        falls = {x: self._cast.rehearsal.falls({x: {service: BOUNDLESS}})[0][0] for x in members}
        for layer, rooms in self._rooms.items():
            stakes: Counter[str] = Counter()
            others = []
            for member, fall in falls.items():
                if (payments := fall.as_far_as(layer, fall.default.losses[0])) is not None:
                    its = _stakes(payments)
                    met = sum(each.amount for each in payments)
                    others.append(met - its.total() - sum(self._cast.own_resources[member]))
                    stakes |= its
            if others:
                rooms.append(_Room(max(0, min(others)) + stakes.total(), stakes))

    def _measure_calls(self, service: str, members: Sequence[str], size: int) -> None:
        """Each default can have its own call, which the others' boundless losses cannot take."""
        losses = {member: {service: BOUNDLESS} for member in members[:size]}
        falls = self._cast.rehearsal.falls(losses)[0] if len(losses) == size else []
        for layer in self._rooms:
            rooms = self._calls.setdefault((layer, size), [])
            if not falls:  # Too few are alike to measure it, so no call is counted on.
                rooms.append(_Room(0, Counter()))
            for fall in falls:
                [loss] = fall.default.losses
                paid = fall.as_far_as(layer, loss) or ()
                stakes = _stakes(x for x in paid if x.applications[loss.number].name == "unfunded")
                rooms.append(_Room(stakes.total(), stakes))

    def at_peaks(self, layer: str, group: Group) -> float:
        return float(self._factors(layer, group, np.array([self._peak[x] for x in group]))[0])

    def by_scenario(self, layer: str, group: Group, columns: list[int] | None = None) -> Estimates:
        chosen = slice(None) if columns is None else columns
        return self._factors(layer, group, np.array([self._loss[x][chosen] for x in group]))

    def _factors(self, layer: str, group: Group, losses: Estimates) -> Estimates:
        """In hundredths. As the factor grows, the Defaulters pass their own resources in turn."""
        rooms = [x.without(group) for x in self._rooms[layer]]
        if self._cast.scope.every_scenario:
            return np.where(losses.any(axis=0), 0, np.inf)
        own = np.array([self._own[member] for member in group])
        with np.errstate(divide="ignore", invalid="ignore"):
            turns = np.argsort(own[:, None] / losses, axis=0)
            lost = np.take_along_axis(losses, turns, axis=0).cumsum(axis=0)
            needed = own[turns].cumsum(axis=0) + min(rooms, default=np.inf)
            factors = np.where(lost > 0, 100 * _SLACK * needed / lost, np.inf)
            least = factors.min(axis=0)
            # One of them must also pass its own call.
            calls = self._calls.get((layer, len(group)), ())
            if (call := min((x.without(group) for x in calls), default=0)) > 0:
                alone = np.where(losses > 0, 100 * _SLACK * (own[:, None] + call) / losses, np.inf)
                least = np.maximum(least, alone.min(axis=0))
        return np.asarray(least)

    def ranking(self, layer: str) -> Ranking:
        """A Defaulter takes its unmet loss from a layer, and takes its own stake out of it."""
        units, asked = self._cast.units, self._cast.scope.member

        def taken(member: str) -> Estimates:
            stake = max((room.stakes[member] for room in self._rooms[layer]), default=0)
            return np.asarray(np.maximum(0, self._loss[member] - self._own[member]) + float(stake))

        by_unit = np.array([np.sum([taken(x) for x in unit], axis=0) for unit in units])
        first = np.array([[np.inf if asked in unit else 0] for unit in units])
        order = np.argsort(-(by_unit + first), axis=0, kind="stable")
        return Ranking(units, order, np.take_along_axis(by_unit, order, axis=0).cumsum(axis=0))


def _stakes(payments: Iterable[Payment]) -> Counter[str]:
    return sum((Counter(each.shares) for each in payments), Counter[str]())
