"""The header of a table, and the rows above it."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Self

from infra.risk.options import Fault

MAX_TITLE_LINES = 100


class NoHeader(Fault):
    """This is not the table that is wanted."""


@dataclass(frozen=True)
class Row:
    line: int
    cells: Sequence[str]
    # A line of text is tried with each separator.
    separator: str = ""

    def is_above(self, other: "Row") -> bool:
        return self.line < other.line and self.separator == other.separator


@dataclass(frozen=True)
class Header:
    row: Row
    titles: Sequence[Row]
    # The place of each column that is wanted.
    places: dict[str, int]
    # Where each member, say, has a column: that label, and those places.
    label_across: str | None = None
    across: Sequence[int] = ()

    @classmethod
    def under(
        cls,
        rows: Sequence[Row],
        row: Row,
        places: dict[str, int],
        label_across: str | None = None,
        across: Sequence[int] = (),
    ) -> Self:
        titles = [each for each in rows if each.is_above(row) and "".join(each.cells).strip()]
        return cls(row, titles, places, label_across, across)

    def name(self, column: str) -> str:
        return " ".join(self.row.cells[self.places[column]].split())

    @property
    def taken(self) -> dict[str, int]:
        """The columns of a batch. A row's first cell is among them, since a note is put there."""
        return {"first cell": 0, **self.places, **{str(place): place for place in self.across}}


# Finds the header among a table's first rows, or raises a `Fault`.
Finder = Callable[[Sequence[Row]], Header]


def key(name: str) -> str:
    return re.sub(r"[\W_]+", "", name.casefold())


def chosen(name: str, cells: Sequence[str]) -> list[int]:
    """The places of a header that is named, or numbered as `#5`. `Loss` is never `Loss %`."""
    if number := re.fullmatch("#([1-9][0-9]{0,4})", name):
        return [int(number[1]) - 1] if int(number[1]) <= len(cells) else []
    for spelt in (str.strip, lambda text: re.sub(r"[\s_]+", "", text.casefold())):
        if places := [place for place, cell in enumerate(cells) if spelt(cell) == spelt(name)]:
            return places
    return []
