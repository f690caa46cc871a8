"""A file's rows, kept on disk by day, so that memory holds one batch or one day at a time."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import IO, NamedTuple

import numpy as np
from numpy.typing import NDArray

from domain.model.risk_data import Kind
from domain.sizing import sheets
from infra.risk.labels import Codes
from infra.risk.options import Fault


class Cells(NamedTuple):
    amounts: NDArray[np.int64]
    members: Codes
    columns: Codes
    lines: Codes


_TYPES = (np.int64, np.uint32, np.uint32, np.uint32)


class Spool:
    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        # By day: the place in the file and the length of each run of its cells.
        self._runs: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)

    def add(self, days: Codes, cells: Cells) -> None:
        if (days[1:] < days[:-1]).any():
            order = np.argsort(days.astype(np.uint16), kind="stable")
            days, cells = days.take(order), Cells._make(each.take(order) for each in cells)
        ends = [*(np.flatnonzero(days[1:] != days[:-1]) + 1).tolist(), len(days)]
        for start, end in zip([0, *ends], ends, strict=False):
            self._runs[int(days[start])].append((self._file.tell(), end - start))
            for each in cells:
                self._file.write(each[start:end].data)

    def cells(self, days: Iterable[int]) -> Cells:
        runs = [run for day in days for run in self._runs[day]]
        if sum(length for _, length in runs) > sheets.MAX_CELLS:
            raise Fault(f"one day has more than {sheets.MAX_CELLS:,} figures")
        parts = []
        for place, length in runs:
            self._file.seek(place)
            parts.append(
                [np.frombuffer(self._file.read(length * each().itemsize), each) for each in _TYPES]
            )
        return Cells._make(map(np.concatenate, zip(*parts, strict=True)))


def _in_order(codes: Codes, names: Sequence[str]) -> tuple[list[str], NDArray[np.int64]]:
    """The names that `codes` use, sorted, and the place among them of each code."""
    used = sorted(np.flatnonzero(np.bincount(codes)).tolist(), key=names.__getitem__)
    places = np.zeros(len(names), np.int64)
    places[used] = np.arange(len(used))
    return [names[code] for code in used], places.take(codes)


class Repeat(Exception):
    """Two lines give a figure for the same member and column."""

    def __init__(self, first: int, second: int) -> None:
        self.first = first
        self.second = second


class Matrix:
    """One day's figures, by member and column."""

    def __init__(self, cells: Cells, members: Sequence[str], columns: Sequence[str]) -> None:
        self.members, rows = _in_order(cells.members, members)
        self.columns, places = _in_order(cells.columns, columns)
        shape = len(self.members), len(self.columns)
        try:
            sheets.check_size(*shape)
        except ValueError as error:
            raise Fault(str(error), int(cells.lines.min())) from None
        places += rows * len(self.columns)
        self.given = np.zeros(shape, np.bool_)
        self.given.reshape(-1)[places] = True
        if np.count_nonzero(self.given) < len(places):
            order = np.lexsort((cells.lines, places))
            lines = cells.lines[order]
            repeats = np.flatnonzero(np.diff(places[order]) == 0)
            first = repeats[lines[repeats + 1].argmin()]
            raise Repeat(int(lines[first]), int(lines[first + 1]))
        self.amounts: NDArray[np.int64] = np.zeros(shape, "<i8")
        self.amounts.reshape(-1)[places] = cells.amounts
        self.member_peaks: NDArray[np.int64] = self.amounts.max(1, initial=0)
        self.column_peaks: NDArray[np.int64] = self.amounts.max(0, initial=0)

    def packed(self, kind: Kind, absent: int) -> bytes:
        """The very bytes that `domain.sizing.sheets.pack` gives for these figures."""
        peaks = (each.astype("<i8").data for each in (self.member_peaks, self.column_peaks))
        amounts = (
            np.where(self.given, self.amounts, absent).astype("<i8") if absent else self.amounts
        )
        return b"".join((sheets.heading(kind, self.members, self.columns), *peaks, amounts.data))
