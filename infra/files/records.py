"""The rows of a table of commands, with each cell written as a command would have it."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path

import polars as pl

from domain.core.errors import Malformed
from domain.core.money import from_written, readable, written
from infra.files.fields import Column
from infra.risk import units
from infra.risk.amounts import Amounts
from infra.risk.days import read_days, read_times
from infra.risk.header import Finder
from infra.risk.headings import heading
from infra.risk.labels import tidy
from infra.risk.meaning import Meaning, Meanings
from infra.risk.opening import open_tables
from infra.risk.options import Fault, Part, ReadingOptions, quoted
from infra.risk.rows import GRAND_TOTAL, TOTAL, has_text
from infra.risk.tables import CAUSES, Table

MAX_ROWS = 500_000


@dataclass(frozen=True)
class Record:
    part: Part
    line: int
    # An empty cell gives no field.
    fields: dict[str, str]


@dataclass
class Records:
    rows: list[Record] = field(default_factory=list)
    tables: list[str] = field(default_factory=list)
    not_read: dict[str, None] = field(default_factory=dict)
    power: int = 0

    @property
    def total(self) -> int:
        return sum(from_written(each.fields.get("amount", "0.00")) for each in self.rows)

    def summary(self) -> str:
        said = f"Read {len(self.rows):,} rows of {'; '.join(self.tables[:12])}"
        if any("amount" in each.fields for each in self.rows):
            said += f", with a total of {readable(self.total)}"
        left = ", ".join(map(quoted, self.not_read))
        return f"{said}. Columns not read: {left}" if left else said


def read_records(
    path: Path, find: Finder, columns: Mapping[str, Column], options: ReadingOptions
) -> Records:
    records = Records()
    for table in open_tables(path, str(path), find, options):
        with table.part.faults():
            reader = _Reader(table, columns, options)
            records.rows += reader.records(MAX_ROWS - len(records.rows))
        records.tables.append(table.part.name)
        records.power = max([records.power, *reader.meanings.powers], key=abs)
        cells = enumerate(table.header.row.cells)
        records.not_read |= {
            x: None for at, x in cells if x and at not in table.header.places.values()
        }
    total = Decimal(written(records.total))
    try:
        options.check_controls(len(records.rows), [total.scaleb(-records.power), total], Decimal())
    except ValueError as error:
        with Part(str(path)).faults():
            raise Fault(str(error)) from None
    return records


class _Reader:
    def __init__(
        self, table: Table, columns: Mapping[str, Column], options: ReadingOptions
    ) -> None:
        self._table, self._options = table, options
        self._columns = {name: columns[name] for name in table.header.places if name in columns}
        self._figures = [name for name, each in self._columns.items() if each.form == "amount"]
        self.meanings = Meanings(options)
        self._meaning = Meaning(table, self._figures, self.meanings)
        self._amounts = Amounts(table, self._figures, options)

    def records(self, most: int) -> list[Record]:
        cells = self._cells(most)
        if cells.is_empty():
            return []
        notes = {}
        given = [cell for cell in cells.select(*self._columns).row(0) if cell and cell.strip()]
        if self._figures and given and all(map(units.is_units, given)):
            notes, cells = {" ".join(given): cells["line"][0]}, cells.slice(1)
        is_total = cells.select(self._is_total()).to_series()
        totals, cells = cells.filter(is_total), cells.filter(~is_total)
        values = {name: self._values(name, cells) for name in self._columns}
        if self._figures:
            self._meaning.note_status(cells)
            if failed := self.meanings.failed:
                raise Malformed(
                    f"{failed} is a bad status; take the row out, or `ignore` the column"
                )
            self._meaning.finish(notes, self._amounts.currencies)
            values["expected_currency"] = self._currencies(cells)
        records = [
            Record(
                self._table.part, line, {x: each[row] for x, each in values.items() if each[row]}
            )
            for row, line in enumerate(cells["line"])
        ]
        return self._less_total(records, totals) if "amount" in values else records

    def _cells(self, most: int) -> pl.DataFrame:
        """Without empty rows and repeated headers."""
        header, batches, count = self._table.header, [], 0
        names = (pl.col(x).eq_missing(header.row.cells[at]) for x, at in header.places.items())
        is_row = has_text(*header.places) & ~pl.all_horizontal(names)
        for batch in self._table.batches():
            batches.append(batch.filter(is_row))
            if (count := count + batches[-1].height) > most:
                raise Fault(f"there are more than {MAX_ROWS:,} rows; split the file")
        return pl.concat(batches) if batches else pl.DataFrame()

    def _is_total(self) -> pl.Expr:
        """It calls itself one, and has nothing else but amounts, where a row has more."""
        others = [name for name in self._columns if name not in self._figures]
        if not self._figures or len(others) < 2:
            return pl.col("line") < 0
        is_called = pl.any_horizontal(pl.col(*others, "first cell").str.contains(TOTAL))
        return is_called.fill_null(False) & (pl.sum_horizontal(map(has_text, others)) <= 1)

    def _less_total(self, records: list[Record], totals: pl.DataFrame) -> list[Record]:
        amounts = [from_written(each.fields.get("amount", "0.00")) for each in records]
        # In a table of members and amounts alone, only its sum shows that the last is a total.
        is_called = records and any(re.match(GRAND_TOTAL, x) for x in records[-1].fields.values())
        if is_called and amounts[-1] == sum(amounts[:-1]):
            return records[:-1]
        if self._options.expect_total is None and not totals.is_empty():
            given = [from_written(each or "0.00") for each in self._values("amount", totals)]
            if any(given) and sum(amounts) not in (given[-1], sum(given)):
                raise Fault(
                    f"the total is {readable(given[-1])}, and the rows add up to "
                    f"{readable(sum(amounts))}; if none is missing, set `expect_total` to that",
                    totals["line"][-1],
                )
        return records

    def _values(self, name: str, cells: pl.DataFrame) -> list[str]:
        given = cells.filter(has_text(name))
        form, lines = self._columns[name].form, given["line"].to_list()
        texts: list[str] = [tidy(each) for each in given[name]]
        for text, line in zip(texts, lines, strict=True):
            if text in CAUSES:
                raise Fault(f"`{name}` {CAUSES[text]}", line)
        if form == "amount" and texts:
            power = self._meaning.power(name, given)
            texts = list(map(written, self._amounts.read(given[name], given["line"], power)))
        elif form in ("day", "time"):
            if zone := heading(self._table.header.name(name)).zone:
                texts = [
                    f"{x} {zone}" if re.search(r"(?i):\d\d( ?[ap]m)?$", x) else x for x in texts
                ]
            read = read_days if form == "day" else read_times
            first_lines = dict(zip(texts[::-1], lines[::-1], strict=True))
            days = read(first_lines, self._options.date_order, name, self._options.time_zone)
            texts = [days[each].isoformat() for each in texts]
        elif form == "choice":
            texts = ["_".join(each.lower().split()) for each in texts]
        by_line = dict(zip(lines, texts, strict=True))
        return [by_line.get(line, "") for line in cells["line"]]

    def _currencies(self, cells: pl.DataFrame) -> list[str]:
        """Beside the amount, in its header, in a column or in a title. `$` is taken for USD."""
        figure = self._figures[0]
        own = self._meaning.own[figure].currency
        is_by_row = "currency" in cells.columns or self._amounts.currencies
        of_table = () if is_by_row else next(iter(self.meanings.currencies), ())
        column = cells["currency"] if "currency" in cells.columns else [None] * cells.height
        found = []
        for amount, cell in zip(cells[figure], column, strict=True):
            beside = units.split(amount or "")[1].currency if self._amounts.currencies else ()
            in_column = (units.in_cell(cell or "") or units.as_code((cell or "").strip())).currency
            named = [each for each in (beside, own, in_column, of_table) if each]
            # A code is surer than the sign that it has.
            sure = [x for each in named[1:] for x in each if len(each) == 1 and x in named[0]]
            found.append((sure or named[0])[0] if named else "")
        return found
