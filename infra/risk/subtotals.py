"""Totals that pose as a member or a scenario. The name raises the doubt, and the sums settle it."""

import re
from collections.abc import Collection, Sequence

import numpy as np
from numpy.typing import NDArray

from domain.sizing.names import name_key
from infra.risk.labels import Codes
from infra.risk.options import Fault, quoted
from infra.risk.rows import TOTAL
from infra.risk.spool import Cells

_SUMMARY = re.compile(
    rf"{TOTAL}|^\(?(all|overall|aggregate|combined|max|maximum|worst|gesamt|summe|totale|totaal)\b"
    r"|\b(sum|max|worst)$|^\*$"
)
_SURELY = re.compile(r"(?i)\b(sub-?)?totals?:?$|^sub-?total\b|^\(?all( scenarios)?\)?$")
# A total of figures that were then rounded is a little out.
_LEEWAY = 200

Flags = NDArray[np.bool_]


class Subtotals:
    def __init__(
        self, members: Sequence[str], scenarios: Sequence[str], named: Collection[str] | None
    ) -> None:
        """Where the operator has `named` the totals, there is no doubt."""
        self._scenarios, self._is_sure = scenarios, named is not None
        keys = set(map(name_key, named or ()))

        def is_suspect(name: str) -> bool:
            return name_key(name) in keys if self._is_sure else bool(_SUMMARY.search(name))

        self._members_in_doubt, self._scenarios_in_doubt = (
            np.array(list(map(is_suspect, names)), np.bool_) for names in (members, scenarios)
        )

    def without(self, cells: Cells) -> Cells:
        """One day's cells, less any that sum up the others."""
        if self._is_sure:
            is_total = self._members_in_doubt[cells.members]
            is_total |= self._scenarios_in_doubt[cells.columns] if self._scenarios else False
            return Cells._make(each[~is_total] for each in cells)
        if self._members_in_doubt.any():
            doubt = self._members_in_doubt[cells.members]
            is_total = _sum_up(cells.amounts, cells.members, cells.columns, doubt)
            if self._scenarios_in_doubt.any():
                # One figure for all members and all scenarios.
                plain = ~doubt & ~self._scenarios_in_doubt[cells.columns]
                one_group = np.where(plain | doubt, np.uint32(0), np.uint32(1))
                is_total |= _sum_up(cells.amounts, cells.members, one_group, doubt)
            cells = Cells._make(each[~is_total] for each in cells)
        if self._scenarios_in_doubt.any():
            doubt = self._scenarios_in_doubt[cells.columns]
            is_total = _sum_up(cells.amounts, cells.columns, cells.members, doubt)
            cells = Cells._make(each[~is_total] for each in cells)
            self._check(cells)
        return cells

    def _check(self, cells: Cells) -> None:
        codes, firsts = np.unique(cells.columns, return_index=True)
        for code, first in zip(codes.tolist(), firsts.tolist(), strict=True):
            if len(codes) > 1 and _SURELY.search(name := self._scenarios[code]):
                cause = f"the scenario {quoted(name)} is not the sum of the others"
                remedy = "set `totals` to the list of those that are totals, which may be empty"
                raise Fault(f"{cause}; {remedy}", int(cells.lines[first]))


def _sum_up(amounts: NDArray[np.int64], names: Codes, groups: Codes, doubt: Flags) -> Flags:
    """The cells of each doubtful name that is, in every group, the sum or the most of the rest."""
    found = np.zeros(len(amounts), np.bool_)
    suspects = np.unique(names[doubt]).tolist()
    # The rest are those with plain names, or else all the others: TOTAL may also be a member.
    for name in suspects:
        own = names == name
        for rest in (~doubt, ~own & ~found):
            size = int(groups.max()) + 1
            sums, sizes = np.zeros(size, np.int64), np.zeros(size, np.int64)
            most = np.full(size, np.iinfo(np.int64).min)
            np.add.at(sums, groups[rest], amounts[rest])
            np.add.at(sizes, groups[rest], np.abs(amounts[rest]))
            np.maximum.at(most, groups[rest], amounts[rest])
            its, where = amounts[own], groups[own]
            is_sum = (np.abs(its - sums[where]) <= sizes[where] // _LEEWAY).all()
            if rest.any() and (is_sum or (its == most[where]).all()):
                found |= own
                break
    return found
