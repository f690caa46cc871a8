"""One table of risk data, as batches with a row for each figure, in minor units."""

import re
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import TypeVar

import polars as pl

from domain.core.money import readable
from infra.risk.amounts import Amounts
from infra.risk.columns import RiskColumns
from infra.risk.headings import heading, member_in
from infra.risk.meaning import Meaning, Meanings
from infra.risk.options import Fault, quoted
from infra.risk.rows import ROW_COUNT, Sieve, has_text
from infra.risk.tables import Table
from infra.risk.units import in_prose

T = TypeVar("T")

_BARE_TIME = r"(?i)[ t][0-9]{1,2}:[0-9]{2}(:[0-9]{2}([.,][0-9]+)?)?( ?[ap]m)?\s*$"
_ZONE_IN_TITLE = re.compile(
    r"(?i)\b(?:times|timestamps|dates|time ?zone)\W+(?:are |in )*(utc|gmt)\b"
)


def one_ahead(items: Iterator[T]) -> Iterator[T]:
    """Work on the next item while the caller works on this one."""
    with ThreadPoolExecutor(1) as worker:
        coming = worker.submit(next, items, None)
        while (item := coming.result()) is not None:
            coming = worker.submit(next, items, None)
            yield item


def _zone(table: Table) -> pl.Expr | None:
    """That of the times that have none of their own: in a column, the heading or a title."""
    header = table.header
    if "day" not in header.places:
        return None
    if "zone" in header.places:
        return pl.col("zone")
    titled = (found[1] for _, text in table.titles if (found := _ZONE_IN_TITLE.search(text)))
    zone = heading(header.name("day")).zone or next(titled, None)
    return pl.lit(zone) if zone else None


class Figures:
    def __init__(self, table: Table, columns: RiskColumns, meanings: Meanings) -> None:
        header, self._table, self._figures = table.header, table, columns.figures
        self._labels = [label for label in columns.labels if label != header.label_across]
        # The columns of the table that hold figures.
        self._held: Sequence[str] = [*map(str, header.across)] or columns.figures
        self._sieve = Sieve(header, self._labels, self._held)
        self._amounts = Amounts(table, self._held, meanings.options)
        self._meaning = Meaning(table, self._held, meanings)
        self._zone = _zone(table)
        # The lines of the first row of figures, and of the last.
        self._span = 0, 0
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
            if self._zone is not None:
                zoned = pl.concat_str("day", self._zone, separator=" ", ignore_nulls=True)
                is_bare = pl.col("day").str.contains(_BARE_TIME)
                batch = batch.with_columns(day=pl.when(is_bare).then(zoned).otherwise("day"))
            if not batch.is_empty():
                self._span = self._span[0] or batch["line"][0], batch["line"][-1]
            self.rows += batch.height
            self._meaning.note_status(batch)
            if self._table.header.across:
                yield self._unpivoted(batch, read)
            else:
                yield batch.with_columns(self._read(batch, x, read.get(x)) for x in self._held)
        self._check_one_scale()
        self._meaning.finish(self._sieve.notes, self._amounts.currencies)

    def _check_one_scale(self) -> None:
        """Files that were joined may each have had a title."""
        of_titles = frozenset[int]().union(*(in_prose(x).scales for _, x in self._table.titles))
        for text, line in self._sieve.notes.items():
            if self._span[0] < line < self._span[1] and not in_prose(text).scales <= of_titles:
                cause = "gives the rows below it another scale; put the scale in a column `unit`"
                raise Fault(f"{quoted(text)} {cause}", line)

    def own_counts(self) -> list[int]:
        """What the table's titles and notes say is its number of rows."""
        texts = (*(text for _, text in self._table.titles), *self._sieve.notes)
        found = filter(None, map(ROW_COUNT.match, texts))
        return [int((each[1] or each[2]).replace(",", "")) for each in found]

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
            name = member_in(header.row.cells[int(column)])[0]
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
