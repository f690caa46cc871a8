"""A table's rows of figures, without its empty rows, notes, totals and repeated headers."""

import re
from collections.abc import Sequence
from typing import Any

import polars as pl

from infra.risk.days import is_day
from infra.risk.header import Header
from infra.risk.options import Fault

# `Total`, and what Excel's subtotals and pivot tables write: `ALDER Total`, `Total for 17 June`.
TOTAL = r"(?i)^\s*((grand|sub)[- ]?)?(totals?|sum)\b|\b(sub-?)?totals?:?\s*$"
GRAND_TOTAL = r"(?i)^(grand )?totals?:?$"
MAX_NOTES = 10_000


def has_text(*columns: str) -> pl.Expr:
    return pl.any_horizontal(pl.col(columns).str.strip_chars().fill_null("") != "")


class Sieve:
    def __init__(self, header: Header, labels: Sequence[str], figures: Sequence[str]) -> None:
        self._header, self._labels, self._figures = header, labels, figures
        self._places = {column: header.taken[column] for column in (*labels, *figures)}
        self.left_out = 0
        # Each line of text below the header, and where it first is.
        self.notes: dict[str, int] = {}
        # The rows that call themselves the total of everything.
        self.totals: list[pl.DataFrame] = []

    def rows(self, batch: pl.DataFrame) -> pl.DataFrame:
        """A faulty row is kept, so that whatever reads its cells can say what is wrong."""
        names = [self._header.row.cells[self._places[label]].strip() for label in self._labels]
        spellings = [spelt(name) for name in names for spelt in (str, str.lower, str.upper)]
        is_header = pl.col(self._labels[0]).str.strip_chars().is_in(spellings).fill_null(False)
        is_whole = pl.all_horizontal(map(has_text, self._labels))
        is_odd = batch.select(~is_whole | is_header | ~has_text(*self._figures)).to_series()
        if not is_odd.any():
            return batch
        odd = batch.filter(is_odd).filter(has_text(*self._places, "first cell"))
        texts = pl.col(*self._labels, "first cell").str.strip_chars().replace("", None)
        together = pl.concat_list(texts).list.drop_nulls().list.unique().list.join(" ")
        self.totals.append(odd.filter(together.str.contains(GRAND_TOTAL)))
        is_total = pl.any_horizontal(texts.str.contains(TOTAL)).fill_null(False) & ~is_whole
        for row in odd.filter(~is_total).iter_rows(named=True):
            if not self._is_aside(row):
                return batch.filter(~is_odd | (batch["line"] == row["line"]))
        self.left_out += odd.height
        return batch.filter(~is_odd)

    def _is_aside(self, row: dict[str, Any]) -> bool:
        cells = {column: (row[column] or "").strip() for column in self._places}
        names = self._cells_of(self._header.row.cells)
        written = {column: _plain(cell) for column, cell in cells.items()}
        if written == names:
            return True
        if {written[label] for label in self._labels} <= set(names.values()):
            cause = "the header comes again with other columns or units; split the file here"
            raise Fault(f"{cause}, and put the parts in one ZIP", row["line"])
        first = (row["first cell"] or "").strip()
        is_title = any(written == self._cells_of(title.cells) for title in self._header.titles)
        # One word where a name belongs may be a row that was cut short.
        is_prose = re.match(r"\W*[^\W\d]", first) and (" " in first or cells.get("day") == first)
        has_figures = any(cells[figure] for figure in self._figures)
        is_title |= not any(cells.values())
        if not (is_title or (is_prose and not has_figures and not is_day(cells.get("day", "")))):
            return False
        if len(self.notes) >= MAX_NOTES:
            raise Fault(f"more than {MAX_NOTES:,} rows hold text and no figure", row["line"])
        text = ", ".join(dict.fromkeys(filter(None, (first, *cells.values()))))
        self.notes.setdefault(text, row["line"])
        return True

    def _cells_of(self, row: Sequence[str]) -> dict[str, str]:
        return {column: _plain("".join(row[at : at + 1])) for column, at in self._places.items()}


def _plain(name: str) -> str:
    return re.sub(r"[\s_]+", "", name.casefold())
