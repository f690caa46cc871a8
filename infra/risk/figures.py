"""One table of risk data, as batches with a row for each figure, in minor units."""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import TypeVar

import polars as pl

from domain.core.money import readable
from infra.risk.amounts import Amounts
from infra.risk.columns import Name, RiskColumns
from infra.risk.meaning import Meaning, Meanings, units_of_member
from infra.risk.options import Fault
from infra.risk.rows import Sieve, has_text
from infra.risk.tables import Table

T = TypeVar("T")

_BARE_TIME = r"(?i)([0-9]:[0-9]{2}(:[0-9]{2}([.,][0-9]+)?)?( ?[ap]m)?)\s*$"


def one_ahead(items: Iterator[T]) -> Iterator[T]:
    """Work on the next item while the caller works on this one."""
    with ThreadPoolExecutor(1) as worker:
        coming = worker.submit(next, items, None)
        while (item := coming.result()) is not None:
            coming = worker.submit(next, items, None)
            yield item


class Figures:
    def __init__(self, table: Table, columns: RiskColumns, meanings: Meanings) -> None:
        header, self._table, self._figures = table.header, table, columns.figures
        self._labels = [label for label in columns.labels if label != header.label_across]
        # The columns of the table that hold figures.
        self._held: Sequence[str] = [*map(str, header.across)] or columns.figures
        self._sieve = Sieve(header, self._labels, self._held)
        self._amounts = Amounts(table, self._held, meanings.options)
        self._meaning = Meaning(table, self._held, meanings)
        self._zone = Name.of(header.name("day")).zone if "day" in header.places else ""
        self.rows = self.last_line = 0

    @property
    def left_out(self) -> int:
        return self._sieve.left_out

    def batches(self) -> Iterator[pl.DataFrame]:
        for batch in one_ahead(self._table.batches()):
            if batch.is_empty():
                continue
            self.last_line = batch["line"][-1]
            if not (read := self._quickly(batch)):
                batch = self._sieve.rows(batch)
            if self._zone:
                batch = batch.with_columns(
                    pl.col("day").str.replace(_BARE_TIME, f"$1 {self._zone}")
                )
            self.rows += batch.height
            if self._table.header.across:
                yield self._unpivoted(batch, read)
            else:
                yield batch.with_columns(self._read(batch, x, read.get(x)) for x in self._held)
        self._meaning.finish(self._sieve.notes, self._amounts.currencies)

    def own_totals(self) -> Iterator[tuple[int, int]]:
        """The line and the amount of each row that is called the total, for the first figure."""
        if self._table.header.across:
            return
        for batch in self._sieve.totals:
            for row in batch.iter_slices(1):
                # What is not a number is no control.
                with suppress(Fault):
                    yield row["line"][0], self._read(row, self._held[0], None)[0]

    def _quickly(self, batch: pl.DataFrame) -> dict[str, pl.Series]:
        """The amounts of a batch in which every row is whole and plain, and otherwise nothing."""
        if any(batch[x].has_nulls() or not batch[x].str.len_bytes().min() for x in self._labels):
            return {}
        read = {}
        for column in self._held:
            if (amounts := self._amounts.plain(batch[column])) is None:
                return {}
            read[column] = amounts
        return read

    def _read(self, batch: pl.DataFrame, column: str, plain: pl.Series | None) -> pl.Series:
        power = self._meaning.power(column, batch)
        if plain is None or not isinstance(power, int) or power:
            header = self._table.header
            name = header.row.cells[int(column)].strip() if header.across else column
            plain = self._amounts.read(batch[column].alias(name), batch["line"], power)
        amounts = self._meaning.signed(plain, batch).alias(column)
        if "loss" not in self._figures and (amounts < 0).any():
            line, amount = pl.DataFrame([batch["line"], amounts]).filter(amounts < 0).row(0)
            raise Fault(f"`{plain.name}` is negative ({readable(amount)}), and cannot be", line)
        return amounts

    def _unpivoted(self, batch: pl.DataFrame, read: dict[str, pl.Series]) -> pl.DataFrame:
        """An empty cell is no row."""
        header, parts = self._table.header, []
        batch = batch.select(pl.exclude("first cell"))
        others = batch.select(pl.exclude(self._held))
        for column in self._held:
            rows = others.with_columns(batch[column])
            rows = rows if read else rows.filter(has_text(column))
            name = units_of_member(header.row.cells[int(column)])[0]
            parts.append(
                rows.select(
                    "line",
                    *self._labels,
                    self._read(rows, column, read.get(column)).alias(self._figures[0]),
                    pl.repeat(name, rows.height).alias(str(header.label_across)),
                )
            )
        # A row with no figure at all has been kept so that its fault can be named.
        for line in () if read else batch.filter(~has_text(*self._held))["line"].head(1):
            raise Fault("the row has no figure", line)
        return pl.concat(parts)
