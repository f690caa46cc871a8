"""Which scenarios a drill need run. They are only chosen here: the rules give every figure."""

from collections.abc import Mapping, Sequence

import numpy as np

from enquiries.rehearsals.cast import Cast
from enquiries.rehearsals.scenarios import Figures


class Choice:
    def __init__(self, cast: Cast) -> None:
        self._scenarios = scenarios = cast.scenarios
        self._capped_amount = cast.rehearsal.fund.capped_amount
        self._has_one_service = len({x for its in scenarios.services.values() for x in its}) == 1
        # In each scenario: a member's loss, the part that it cannot meet itself, and the part
        # beyond a Capped Amount that is for its default alone.
        self._loss = {member: rows.sum(axis=0) for member, rows in scenarios.figures.items()}
        self._unmet: dict[str, Figures] = {}
        self._excess: dict[str, Figures] = {}
        for member, (own, capped) in cast.own_resources.items():
            self._unmet[member] = np.maximum(0, self._loss[member] - own)
            self._excess[member] = np.maximum(0, self._unmet[member] - capped)

    def worst(self, group: Sequence[str]) -> int:
        """The one that goes furthest beyond their resources. Ties go to the larger loss."""
        columns = np.arange(len(self._scenarios.names))
        for measure in (self._excess, self._unmet, self._loss):
            figures = _summed(measure, group)[columns]
            columns = columns[figures == figures.max()]
        return int(columns[0])

    def others(self, group: Sequence[str], *, uncovered: bool) -> list[int]:
        """Those that could cost some survivor more than the worst does.

        With one service and nothing uncovered, a survivor's loss and call grow with the sum that
        passes the Defaulters' own resources. Otherwise it matters where each part of it arises.
        """
        if self._has_one_service and not uncovered:
            return []
        reaching = _summed(self._excess, group) > self._capped_amount
        return sorted(set(self._scenarios.undominated(group, reaching)) - {self.worst(group)})


def _summed(figures: Mapping[str, Figures], group: Sequence[str]) -> Figures:
    return sum((figures[member] for member in group[1:]), figures[group[0]])
