"""The scale, currency and sign of a table's figures, from wherever the table gives them.

A figure's own header or row is believed. A title, a note or a sheet's name may be about something
else, so the operator must confirm it. An option never silently overrules either.
"""

from collections.abc import Iterable
from decimal import Decimal

import polars as pl

from domain.sizing.reading import CurrencyNamed
from infra.risk import units
from infra.risk.headings import heading, member_in
from infra.risk.options import Fault, Part, ReadingOptions, quoted
from infra.risk.tables import Table
from infra.risk.units import Units

_DIRECTIONS = {
    **dict.fromkeys(("loss", "l", "dr", "debit"), 1),
    **dict.fromkeys(("gain", "g", "profit", "p", "cr", "credit"), -1),
}
ASK_SIGN = "set `sign` to losses_negative or losses_positive"
_FAILED = r"(?i)fail|error|reject|cancel|revers|return|void|pending|incomplete|timeout|stale"
_CONVERT = "convert the figures, or set `columns` to take another column"
_CONFIRM = "convert the figures, or set `currency` if they are not in that one"


def _written(power: int) -> str:
    return f"{Decimal(10) ** power:f}"


class Meanings:
    """Gathered over all the tables of a file."""

    def __init__(self, options: ReadingOptions) -> None:
        self.options = options
        self.powers: set[int] = set()
        self.currencies: dict[tuple[str, ...], CurrencyNamed] = {}
        # The first text that speaks of profit or of signs, with its place.
        self.of_sign: str | None = None
        # The first status that says that its row is not to be used, with its place.
        self.failed: str | None = None
        self.is_sign_given = options.sign is not None
        self.name(options.currency and (options.currency,), "`currency`", "convert the figures")

    def name(self, currency: Iterable[str] | None, place: str, remedy: str) -> None:
        if any_of := tuple(currency or ()):
            named = CurrencyNamed(any_of=any_of, place=place, remedy=remedy)
            self.currencies.setdefault(any_of, named)


class Meaning:
    """Of one table's `figures`, which are columns of its batches."""

    def __init__(self, table: Table, figures: Iterable[str], all: Meanings) -> None:
        self._table, self._all, self._options = table, all, all.options
        self._given = None if all.options.scale is None else all.options.scale.adjusted()
        self.own: dict[str, Units] = {}
        header = table.header
        for figure in figures:
            text, shown = (
                header.row.cells[header.taken[figure]],
                table.shown_in.get(figure, Units()),
            )
            name = heading(text)
            said = member_in(text)[1] if header.across else name.units
            if name.is_profit and not self._options.sign and not header.across:
                raise Fault(
                    f"{quoted(text)} may have its losses negative; {ASK_SIGN}", header.row.line
                )
            if figure in table.hidden and not header.across and figure not in self._options.columns:
                cause = f"the column {quoted(text)} is hidden; set `columns` to it, or to another"
                raise Fault(cause, header.row.line)
            if len(said.scales) > 1 or said.is_ratio:
                raise Fault(f"the unit of {quoted(text)} is not understood", header.row.line)
            if shown.scales and said.scales != shown.scales and (said.scales or any(shown.scales)):
                # The header is in the units that are shown, and the cells may hold others.
                self._confirm(
                    said.scales | shown.scales, f"the format of {quoted(text)}", header.row.line
                )
                said = Units(said.currency)
            self.own[figure] = Units(said.currency or shown.currency, said.scales)
            place = f"{table.part.at(header.row.line)}: {quoted(text)}"
            all.name(self.own[figure].currency, place, _CONVERT)
            all.of_sign = all.of_sign or (place if units.is_of_profit(text) else None)
        self._has_currency = any(each.currency for each in self.own.values())
        self._scales = frozenset[int]().union(*(each.scales for each in self.own.values()))

    def power(self, figure: str, batch: pl.DataFrame) -> int | pl.Series:
        """The power of ten in which a figure is written, for the batch or for each row."""
        own, by_cell = self.own[figure], {}
        for column in {"currency", "unit"} & set(batch.columns):
            cells = batch.select(column, "line").unique(column, keep="first", maintain_order=True)
            by_cell[column] = {
                cell: said.scales
                for cell, line in cells.iter_rows()
                if (said := self._in_cell(column, cell, line, own)).scales
            }
        default = self._agreed(own.scales, "its header", self._table.header.row.line)
        powers = [
            pl.col(column).replace_strict(
                {cell: min(x) for cell, x in scales.items()}, default=None
            )
            for column, scales in by_cell.items()
            if scales
        ]
        if not powers:
            self._all.powers.add(default)
            return default
        each = batch.select(pl.coalesce(*powers, default)).to_series()
        self._all.powers.update(each.unique())
        return each

    def note_status(self, batch: pl.DataFrame) -> None:
        if "status" in batch.columns and not self._all.failed:
            failed = batch.filter(pl.col("status").str.contains(_FAILED)).head(1)
            for line, status in failed.select("line", "status").rows():
                self._all.failed = f"{self._table.part.at(line)}: {quoted(status)}"

    def signed(self, amounts: pl.Series, batch: pl.DataFrame) -> pl.Series:
        """With losses positive."""
        flip = -1 if self._options.sign == "losses_negative" else 1
        if "direction" not in batch.columns:
            return amounts if flip == 1 else -amounts
        word = batch["direction"].str.strip_chars().str.to_lowercase()
        direction = word.replace_strict(
            _DIRECTIONS | {"-": -flip}, default=None, return_dtype=pl.Int64
        )
        self._all.is_sign_given |= not direction.has_nulls()
        return (amounts.abs() * direction).fill_null(amounts * flip)

    def finish(self, notes: dict[str, int], beside_amounts: dict[str, int]) -> None:
        """Check what the rest of the table says."""
        table = self._table
        for sign, line in beside_amounts.items():
            self._all.name(units.split(sign)[1].currency, table.part.at(line), _CONVERT)
        texts = [*table.titles, *((table.part.at(line), text) for text, line in notes.items())]
        said = [(place, quoted(text), units.in_prose(text)) for place, text in texts]
        if not (self._has_currency or beside_amounts or self._options.currency):
            for place, text, each in said:
                self._all.name(each.currency, f"{place}: {text}", _CONFIRM)
        scales = self._scales.union(*(each.scales for _, _, each in said))
        for place, text, each in said:
            if each.scales and not each.scales & self._scales:
                with Part(place).faults():
                    self._confirm(scales, text, None)
        for place, text in texts:
            if units.is_of_profit(text):
                self._all.of_sign = self._all.of_sign or f"{place}: {quoted(text)}"

    def _said_in(self, column: str, cell: str, line: int) -> Units:
        said = units.in_cell(cell) if cell else Units()
        if said is None and column == "currency":
            # A column that only has the word in its heading may hold anything.
            is_other = len(cell) == len("USD") or any(map(str.isdigit, cell))
            said = units.as_code(cell) if is_other else units.in_prose(cell) or None
        elif said is None and heading(self._table.header.name(column)).key == "unit":
            # It may be a business unit, but a number there is a scale.
            said = units.in_prose(cell) if any(map(str.isalpha, cell)) else None
        if said is not None and len(said.scales) <= 1 and not said.is_ratio:
            return said
        option = "currency" if column == "currency" else "scale"
        if getattr(self._options, option) is None:
            raise Fault(f"the {column} {quoted(cell)} is not understood; set `{option}`", line)
        return Units()

    def _in_cell(self, column: str, cell: str | None, line: int, own: Units) -> Units:
        said = self._said_in(column, (cell or "").strip(), line)
        if said.currency and not own.currency and not self._options.currency:
            self._has_currency = True
            self._all.name(said.currency, f"{self._table.part.at(line)}: {quoted(cell)}", _CONFIRM)
        if said.scales:
            self._scales |= said.scales
            if own.scales and own.scales != said.scales:
                raise Fault(f"{quoted(cell)} is not the unit in the header; correct one", line)
            self._agreed(said.scales, quoted(cell), line)
        return said

    def _agreed(self, scales: frozenset[int], what: str, line: int) -> int:
        for power in scales:
            if self._given not in (None, power):
                cause = f"{what} gives a figure the scale {_written(power)}, and `scale` another"
                raise Fault(cause, line)
        return min(scales, default=self._given or 0)

    def _confirm(self, scales: frozenset[int], what: str, line: int | None) -> None:
        if self._given not in (0, *scales):
            choices = " or ".join(map(_written, sorted(scales - {0})))
            cause = (
                f"{what} gives a scale; set `scale` to {choices}, or to 1 if the cells hold units"
            )
            raise Fault(cause, line)
