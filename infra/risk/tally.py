"""What a file's days add up to: the figures to show, and the grounds for doubting them."""

from collections import Counter
from datetime import date
from decimal import Decimal
from heapq import nlargest

import numpy as np
from numpy.typing import NDArray

from domain.core.money import written
from domain.sizing.reading import Figure
from infra.risk.spool import Matrix

# With more gaps than this on a day, the file is sparse by design.
_FEW_GAPS = 200


def total_of(amounts: NDArray[np.int64]) -> int:
    """In two halves, since the whole may not fit in 64 bits."""
    return (int((amounts >> 32).sum()) << 32) + int((amounts & 0xFFFFFFFF).sum())


def in_units(minor_units: int) -> Decimal:
    return Decimal(written(minor_units))


class Tally:
    def __init__(self, *, is_losses: bool) -> None:
        self._is_losses = is_losses
        self.days: list[date] = []
        self.members: set[str] = set()
        self.cells = self.total = 0
        # For losses, the days that have each scenario. For other figures, each one's total.
        self.columns: Counter[str] = Counter()
        self.largest: list[Figure] = []
        self.largest_pair: list[Figure] = []
        # Whether any scenario of a day has figures for two members.
        self.has_a_pair = False
        self._losses = self._gains = self._gained = self._largest_gain = 0
        self._gaps: dict[tuple[str, str], list[date]] | None = {}

    def add(self, day: date, matrix: Matrix) -> None:
        amounts = matrix.amounts
        self.days.append(day)
        self.members.update(matrix.members)
        self.cells += int(np.count_nonzero(matrix.given))
        self.total += total_of(amounts)
        self._losses += int(np.count_nonzero(amounts > 0))
        if (least := int(amounts.min())) < 0:
            gains = amounts[amounts < 0]
            self._gains += len(gains)
            self._gained -= total_of(gains)
            self._largest_gain = max(self._largest_gain, -least)
        self._note_largest(day, matrix)
        if self._is_losses:
            self.columns.update(matrix.columns)
            self._note_gaps(day, matrix)
            self.has_a_pair |= bool(np.count_nonzero(matrix.given) > len(matrix.columns))
        else:
            self.columns.update(dict(zip(matrix.columns, map(total_of, amounts.T), strict=True)))

    def _note_largest(self, day: date, matrix: Matrix) -> None:
        amounts, peaks = matrix.amounts, matrix.column_peaks

        def two_of(column: int) -> list[Figure]:
            rows = np.argsort(-amounts[:, column], kind="stable")[:2].tolist()
            name = matrix.columns[column]
            return [
                Figure(member=matrix.members[row], day=day, column=name, amount=in_units(amount))
                for row in rows
                if (amount := int(amounts[row, column])) > 0
            ]

        # The peaks bound every figure, so most days and columns need no search.
        if len(self.largest) < 2 or in_units(int(peaks.max())) > self.largest[1].amount:
            found = [x for column in np.argsort(-peaks, kind="stable")[:2] for x in two_of(column)]
            self.largest = nlargest(2, [*self.largest, *found], key=lambda each: each.amount)
        best = int(sum(each.amount for each in self.largest_pair) * 100)
        second = np.sort(matrix.member_peaks)[-2:][0]
        columns = np.flatnonzero(peaks + np.minimum(peaks, second) > best)
        if self._is_losses and len(columns):
            two = np.sort(amounts[:, columns], axis=0)[-2:].clip(0).sum(axis=0)
            if two.max() > best:
                self.largest_pair = two_of(int(columns[two.argmax()]))

    def _note_gaps(self, day: date, matrix: Matrix) -> None:
        if matrix.given.size - np.count_nonzero(matrix.given) > _FEW_GAPS:
            self._gaps = None
        if self._gaps is not None and not matrix.given.all():
            for row, column in np.argwhere(~matrix.given).tolist():
                self._gaps.setdefault((matrix.members[row], matrix.columns[column]), []).append(day)

    @property
    def odd_gaps(self) -> list[tuple[str, str, date]]:
        """Each member and scenario that lacks a row on one day, of three or more that have it."""
        return [
            (member, scenario, days[0])
            for (member, scenario), days in (self._gaps or {}).items()
            if len(days) == 1 and self.columns[scenario] >= 3
        ]

    @property
    def has_gains(self) -> bool:
        return self._gains > 0

    @property
    def has_losses(self) -> bool:
        return self._losses > 0

    @property
    def is_mostly_gains(self) -> bool:
        """In number and, by half as much again, in size. A file of profit and loss is like that."""
        lost = self.total + self._gained
        largest = int(self.largest[0].amount * 100) if self.largest else 0
        is_larger = 2 * self._gained > 3 * lost or 2 * self._largest_gain > 3 * largest
        return self.total < 0 and self._gains >= max(2, self._losses) and is_larger
