"""A table's rows of figures, without its empty rows, notes, totals and repeated headers."""

import re
from collections.abc import Sequence
from typing import Any

import polars as pl

from infra.risk.days import is_day
from infra.risk.header import Header
from infra.risk.options import Fault
from infra.risk.units import in_cell

# `Total`, and what Excel's subtotals and pivot tables write: `ALDER Total`, `Total for 17 June`.
TOTAL = r"(?i)^\s*((grand|sub)[- ]?)?(totals?|sum)\b|\b(sub-?)?totals?:?\s*$"
GRAND_TOTAL = r"(?i)^(grand )?totals?:?$"
ROW_COUNT = re.compile(
    r"(?i)\W*(?:(?:total |number of |no\.? of )?(?:rows?|records?)(?:[ _]?count)?|trailer)[:=, ]+"
    r"([0-9]+(?:,[0-9]{3})*)$|\W*([0-9]+) (?:rows|records)(?: selected| affected)?\W*$"
)
MAX_NOTES = 10_000
_FAULTS_LOOKED_AT = 10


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
        names = [name.strip() for name in self._header.row.cells]
        names = [x for x in names if x not in (names[at] for at in self._header.across)]
        spellings = [spelt(x) for x in names for spelt in (str, str.lower, str.upper, str.title)]
        first = pl.col(self._labels[0]).str.strip_chars()
        is_header = (first.is_in(spellings) | first.str.starts_with("--")).fill_null(False)
        # The row under the header may give the units.
        is_header |= pl.col("line") == self._header.row.line + 1
        is_whole = pl.all_horizontal(map(has_text, self._labels))
        is_odd = batch.select(~is_whole | is_header | ~has_text(*self._figures)).to_series()
        if not is_odd.any():
            return batch
        odd = batch.filter(is_odd).filter(has_text(*self._places, "first cell"))
        texts = pl.col(*self._labels, "first cell").str.strip_chars().replace("", None)
        together = pl.concat_list(texts).list.drop_nulls().list.unique().list.join(" ")
        self.totals.append(odd.filter(together.str.contains(GRAND_TOTAL) & ~is_whole))
        is_total = pl.any_horizontal(texts.str.contains(TOTAL)).fill_null(False) & ~is_whole
        for text, line in odd.filter(is_total).select(together, "line").tail(2).rows():
            self.notes.setdefault(text, line)
        kept: list[int] = []
        for row in odd.filter(~is_total).iter_rows(named=True):
            if len(kept) > _FAULTS_LOOKED_AT or not self._is_aside(row):
                kept.append(row["line"])
        self.left_out += odd.height - len(kept)
        return batch.filter(~is_odd | batch["line"].is_in(kept))

    def _is_aside(self, row: dict[str, Any]) -> bool:
        cells = {column: (row[column] or "").strip() for column in self._places}
        names = self._cells_of(self._header.row.cells)
        written = {column: _plain(cell) for column, cell in cells.items()}
        if written == names or all(re.fullmatch("--+", cell) for cell in cells.values()):
            return True
        if {written[label] for label in self._labels} <= set(names.values()):
            cause = "the header comes again with other columns or units; split the file here"
            raise Fault(f"{cause}, and put the parts in one ZIP", row["line"])
        texts = list(
            dict.fromkeys(filter(None, ((row["first cell"] or "").strip(), *cells.values())))
        )
        if not self._is_note(texts[0], cells) and not any(
            written == self._cells_of(title.cells) for title in self._header.titles
        ):
            return False
        if len(self.notes) >= MAX_NOTES:
            raise Fault(f"more than {MAX_NOTES:,} rows hold text and no figure", row["line"])
        self.notes.setdefault(", ".join(texts), row["line"])
        return True

    def _is_note(self, first: str, cells: dict[str, str]) -> bool:
        if not any(cells.values()) or ROW_COUNT.match(first):
            return True
        # The figures' units may have a row of their own, under the header.
        if is_day(cells.get("day", "")) or not all(
            in_cell(cells[x]) for x in self._figures if cells[x]
        ):
            return False
        if any(cells[x] for x in self._figures):
            return not any(cells[x].isdigit() for x in self._figures)
        # One word where a name belongs may be a row that was cut short.
        return bool(re.match(r"\W*[^\W\d]", first)) and (" " in first or cells.get("day") == first)

    def _cells_of(self, row: Sequence[str]) -> dict[str, str]:
        return {column: _plain("".join(row[at : at + 1])) for column, at in self._places.items()}


def _plain(name: str) -> str:
    return re.sub(r"[\s_]+", "", name.casefold())
