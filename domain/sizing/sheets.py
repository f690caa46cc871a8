"""One day's risk data for one service, as it is stored: a matrix of minor units.

The bytes are a line naming the format, a line of JSON naming the rows (members) and the columns,
each in order, and then little-endian 64-bit integers: each row's peak, each column's peak, and
the cells row by row. They depend on the figures alone, so the same figures have the same hash
whatever file they came in.
"""

import json
import sys
from array import array
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

from domain.model.risk_data import Kind

# The amounts in a row of each kind of data. A sheet of losses has a column for each scenario.
FIGURES: dict[Kind, tuple[str, ...]] = {
    "stress_losses": ("loss",),
    "margins": ("end_of_day", "peak"),
    "tolerance_use": ("peak",),
    "volumes": ("volume",),
}
FORMAT = b"backstop-sheet-1"
MAX_CELLS = 20_000_000
# In a sheet that amends a day, a figure that is not given. It is less than any amount.
ABSENT = -(2**63)


def check_size(members: int, columns: int) -> None:
    if members * columns > MAX_CELLS:
        raise ValueError(
            f"{members:,} members by {columns:,} scenarios is more than {MAX_CELLS:,} figures "
            "for one day"
        )


def heading(kind: Kind, members: Sequence[str], columns: Sequence[str]) -> bytes:
    names = json.dumps(
        {"kind": kind, "members": members, "columns": columns}, separators=(",", ":")
    )
    return b"%b\n%b\n" % (FORMAT, names.encode())


def pack(kind: Kind, cells: Mapping[tuple[str, str], int], absent: int = 0) -> bytes:
    """The stored form of figures keyed by member and column."""
    members = sorted({member for member, _ in cells})
    columns = sorted({column for _, column in cells})
    check_size(len(members), len(columns))
    rows = {member: [cells.get((member, each), absent) for each in columns] for member in members}
    return pack_rows(kind, columns, rows)


def pack_rows(kind: Kind, columns: Sequence[str], by_member: Mapping[str, Sequence[int]]) -> bytes:
    members = sorted(by_member)
    rows = [by_member[member] for member in members]
    numbers = array("q", (max(0, *line) for line in (*rows, *zip(*rows, strict=True))))
    for row in rows:
        numbers.extend(row)
    return heading(kind, members, columns) + _little_endian(numbers).tobytes()


def _little_endian(numbers: "array[int]") -> "array[int]":
    if sys.byteorder == "big":
        numbers.byteswap()
    return numbers


@dataclass(frozen=True)
class Sheet:
    kind: Kind
    members: list[str]
    columns: list[str]
    body: memoryview

    @classmethod
    def read(cls, data: bytes) -> Self:
        if not data.startswith(FORMAT + b"\n"):
            raise ValueError("it is not a sheet of risk data")
        end = data.index(b"\n", len(FORMAT) + 1)
        sheet = cls(**json.loads(data[len(FORMAT) : end]), body=memoryview(data)[end + 1 :])
        height, width = len(sheet.members), len(sheet.columns)
        if len(sheet.body) != 8 * (height + width + height * width):
            raise ValueError("it is not as long as its heading says")
        return sheet

    @cached_property
    def member_peaks(self) -> dict[str, int]:
        """Each member's largest figure, or zero."""
        return dict(zip(self.members, self._numbers(0, len(self.members)), strict=True))

    @cached_property
    def column_peaks(self) -> dict[str, int]:
        peaks = self._numbers(len(self.members), len(self.columns))
        return dict(zip(self.columns, peaks, strict=True))

    def row(self, place: int) -> "array[int]":
        """A member's figures as they are stored."""
        height, width = len(self.members), len(self.columns)
        return self._numbers(height + width + place * width, width)

    def figures(self, members: Iterable[str], columns: Iterable[str]) -> dict[str, list[int]]:
        """The rows that it has of `members`. A negative figure or a missing column gives zero."""
        width = len(self.columns)
        row_of = {member: row for row, member in enumerate(self.members)}
        place_of = {column: place for place, column in enumerate(self.columns)}
        places = [place_of.get(column, width) for column in columns]
        rows = {}
        for member in members:
            if member in row_of:
                row = self.row(row_of[member])
                row.append(0)
                rows[member] = [each if each > 0 else 0 for each in map(row.__getitem__, places)]
        return rows

    def _numbers(self, start: int, count: int) -> "array[int]":
        numbers = array("q")
        numbers.frombytes(self.body[8 * start : 8 * (start + count)])
        return _little_endian(numbers)
