"""A table in any format, as batches of text cells: the columns asked for, and `line`."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

import polars as pl

from infra.risk.header import Header
from infra.risk.options import Part
from infra.risk.units import Units, is_remark

BATCH_ROWS = 500_000
# What stands in for a cell of a workbook whose value cannot be used.
UNCALCULATED, SPREADSHEET_ERROR, PERCENTAGE = "=formula", "#error", "%percentage"
CAUSES = {
    UNCALCULATED: "is a formula with no stored value; open the workbook, calculate it and save it, "
    "or set `columns` to take another column",
    SPREADSHEET_ERROR: "is a spreadsheet error",
    PERCENTAGE: "is a percentage, and no amount; set `columns` to take another column",
}


@dataclass(frozen=True)
class Table:
    part: Part
    header: Header
    # Each call starts again from the top.
    batches: Callable[[], Iterator[pl.DataFrame]]
    # The columns whose cells are all numbers, and so have a decimal point.
    numeric: frozenset[str] = frozenset()
    # What each column's number format shows: a currency, or thousands in place of units.
    shown_in: dict[str, Units] = field(default_factory=dict)
    # Text from elsewhere in the file, such as a cover sheet, by its place.
    notes: Sequence[tuple[str, str]] = ()
    hidden: frozenset[str] = frozenset()

    @property
    def titles(self) -> list[tuple[str, str]]:
        """All that is said of the table, other than among its rows, with the place of each."""
        header, taken = self.header, self.header.taken.values()
        beside = (x for at, x in enumerate(header.row.cells) if at not in taken and is_remark(x))
        return [
            *(
                (self.part.at(row.line), ", ".join(filter(None, row.cells)))
                for row in header.titles
            ),
            *((self.part.at(header.row.line), cell) for cell in beside),
            *self.notes,
        ]
