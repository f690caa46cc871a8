"""A table's rows of figures, without its empty rows, notes, totals and repeated headers."""

import re
from collections.abc import Sequence
from typing import Any

import polars as pl

from infra.risk.days import is_day
from infra.risk.header import Header
from infra.risk.options import Fault
from infra.risk.units import is_units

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
        is_whole = pl.all_horizontal(map(has_text, self._labels))
        is_odd = batch.select(~is_whole | ~has_text(*self._figures) | self._may_be_a_header())
        odd = batch.filter(is_odd.to_series()).filter(has_text(*self._places, "first cell"))
        texts = pl.col(*self._labels, "first cell").str.strip_chars().replace("", None)
        is_total = pl.any_horizontal(texts.str.contains(TOTAL)).fill_null(False) & ~is_whole
        name = pl.concat_list(texts).list.drop_nulls().list.unique(maintain_order=True)
        totals = odd.filter(is_total).with_columns(name=name.list.join(" "))
        self.totals.append(totals.filter(pl.col("name").str.contains(GRAND_TOTAL)))
        # The last may give the units: `Total (USD m)`.
        self.notes |= dict(totals.select("name", "line").tail(1).rows())
        kept: list[int] = []
        for row in odd.filter(~is_total).iter_rows(named=True):
            if len(kept) > _FAULTS_LOOKED_AT or not self._is_aside(row):
                kept.append(row["line"])
        self.left_out += odd.height - len(kept)
        return batch.filter(~is_odd.to_series() | batch["line"].is_in(kept))

    def _may_be_a_header(self) -> pl.Expr:
        """The header again, a rule of dashes, or the row under the header, which may give units."""
        header = self._header
        names = [x.strip() for at, x in enumerate(header.row.cells) if at not in header.across]
        spellings = [spelt(x) for x in names for spelt in (str, str.lower, str.upper, str.title)]
        first = pl.col(self._labels[0]).str.strip_chars().fill_null("")
        is_next = pl.col("line") == header.row.line + 1
        return first.is_in(spellings) | first.str.starts_with("--") | is_next

    def _is_aside(self, row: dict[str, Any]) -> bool:
        cells = {column: (row[column] or "").strip() for column in self._places}
        names = self._cells_of(self._header.row.cells)
        written = {column: _plain(cell) for column, cell in cells.items()}
        first = (row["first cell"] or "").strip()
        texts = [text for text in dict.fromkeys((first, *cells.values())) if text.strip("-")]
        if written == names or not texts:
            return True
        if {written[label] for label in self._labels} <= set(names.values()):
            cause = "the header comes again with other columns or units; split the file here"
            raise Fault(f"{cause}, and put the parts in one ZIP", row["line"])
        is_title = any(written == self._cells_of(title.cells) for title in self._header.titles)
        if not is_title and not self._is_note(texts[0], cells):
            return False
        if len(self.notes) >= MAX_NOTES:
            raise Fault(f"more than {MAX_NOTES:,} rows hold text and no figure", row["line"])
        self.notes.setdefault(", ".join(texts), row["line"])
        return True

    def _is_note(self, first: str, cells: dict[str, str]) -> bool:
        if not any(cells.values()) or ROW_COUNT.match(first):
            return True
        if is_day(cells.get("day", "")):
            return False
        if figures := [cells[figure] for figure in self._figures if cells[figure]]:
            return all(map(is_units, figures))
        # One word where a name belongs may be a row that was cut short.
        return bool(re.match(r"\W*[^\W\d]", first)) and (" " in first or cells.get("day") == first)

    def _cells_of(self, row: Sequence[str]) -> dict[str, str]:
        return {column: _plain("".join(row[at : at + 1])) for column, at in self._places.items()}


def _plain(name: str) -> str:
    return re.sub(r"[\s_]+", "", name.casefold())
