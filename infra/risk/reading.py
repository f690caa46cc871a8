"""From a file of risk data to one stored sheet for each of its days."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from pathlib import Path
from tempfile import TemporaryFile

import numpy as np
import polars as pl

from domain.core.errors import Malformed
from domain.model.risk_data import Kind
from domain.sizing.names import name_key
from domain.sizing.reading import Read
from domain.sizing.sheets import ABSENT
from infra.risk import checks, spool
from infra.risk.columns import RiskColumns
from infra.risk.days import has_instants, read_days
from infra.risk.figures import Figures, one_ahead
from infra.risk.labels import Labels
from infra.risk.meaning import Meanings
from infra.risk.opening import open_tables
from infra.risk.options import Fault, Part, ReadingOptions
from infra.risk.rows import TOTAL
from infra.risk.subtotals import Subtotals
from infra.risk.tables import Table
from infra.risk.tally import Tally, in_units

MAX_DAYS = 10_000
MAX_MEMBERS = 10_000
MAX_SCENARIOS = 1_000_000
MAX_ROWS = 500_000_000
TABLES_NAMED = 12


@dataclass(frozen=True)
class Reading:
    # What `stage` gave for each day's sheet.
    days: dict[date, str]
    # Where each member first appears, for a refusal to name.
    places: dict[str, str]
    read: Read


def read_file(
    path: Path,
    kind: Kind,
    options: ReadingOptions,
    stage: Callable[[bytes], str],
    name: str | None = None,
    *,
    merge: bool = False,
) -> Reading:
    """Check every row, and hand each day's sheet to `stage`. Messages call the file `name`."""
    name = name or str(path)
    with Part(name).faults(), TemporaryFile() as file:
        rows = _Rows(kind, options, spool.Spool(file))
        for table in open_tables(path, name, rows.columns, options):
            rows.add(table)
        with rows.lines.faults():
            sheets = rows.sheets(ABSENT if merge else 0)
            days = {day: stage(sheet) for day, sheet in one_ahead(sheets)}
            read = rows.read()
    lines = rows.labels["member"].first_lines
    return Reading(days, {member: rows.lines.at(line) for member, line in lines.items()}, read)


class _Lines:
    """The lines of a file's tables, numbered on from one table to the next."""

    def __init__(self) -> None:
        self.parts: list[Part] = []
        self.starts: list[int] = []

    def at(self, line: int, beside: int | None = None) -> str:
        """A place. It is given briefly if it is in the same table as the line `beside`."""
        index = bisect_left(self.starts, line) - 1
        part, line = self.parts[index], line - self.starts[index]
        is_near = beside and bisect_left(self.starts, beside) - 1 == index
        return f"{part.unit} {line}" if is_near else part.at(line)

    @contextmanager
    def faults(self) -> Iterator[None]:
        try:
            yield
        except Fault as fault:
            if not fault.line:
                raise
            raise Malformed(f"{self.at(fault.line)}: {fault.cause}") from None


class _Rows:
    def __init__(self, kind: Kind, options: ReadingOptions, kept: spool.Spool) -> None:
        self.zone_used: str | None = None
        self.kind, self.options, self.kept = kind, options, kept
        self.columns = RiskColumns(kind, options)
        self.meanings, self.lines = Meanings(options), _Lines()
        self.tally = Tally(is_losses=kind == "stress_losses")
        self.labels = {"day": Labels("day", MAX_DAYS), "member": Labels("member", MAX_MEMBERS)}
        if kind == "stress_losses":
            self.labels["scenario"] = Labels("scenario", MAX_SCENARIOS, name_key)
        self.headers: dict[str, dict[str, None]] = defaultdict(dict)
        self.own_totals: list[tuple[int, int]] = []
        self.rows = self.cells = self.left_out = self.last_line = 0
        self.is_wide = False
        self.doubts: dict[str, str] = {}

    def add(self, table: Table) -> None:
        start, header = self.last_line, table.header
        self.lines.parts.append(table.part)
        self.lines.starts.append(start)
        with table.part.faults():
            figures = Figures(table, self.columns, self.meanings)
            for batch in figures.batches():
                with self.lines.faults():
                    self._keep(batch, start)
            checks.own_counts(figures.own_counts(), figures.rows, self.options)
            self.own_totals += [(start + line, amount) for line, amount in figures.own_totals()]
        self.rows += figures.rows
        self.left_out += figures.left_out
        self.last_line += figures.last_line
        self.doubts |= checks.gross_loss(header, self.options)
        self.is_wide |= bool(header.across)
        for column in header.places:
            self.headers[column][header.name(column)] = None
        if header.label_across:
            names = [header.row.cells[at].strip() for at in (header.across[0], header.across[-1])]
            self.headers[f"each {header.label_across}"][" to ".join(dict.fromkeys(names))] = None

    def _keep(self, batch: pl.DataFrame, start: int) -> None:
        self.cells += batch.height * len(self.columns.figures)
        if self.cells > MAX_ROWS * len(self.columns.figures):
            raise Fault(f"there are more than {MAX_ROWS:,} rows; split the file by day")
        if batch.is_empty():
            return
        lines = batch["line"].to_numpy() + np.uint32(start)
        codes = {name: labels.encode(batch[name], lines) for name, labels in self.labels.items()}
        for place, figure in enumerate(self.columns.figures):
            columns = codes.get("scenario")
            if columns is None:
                columns = np.full(batch.height, place, np.uint32)
            cells = spool.Cells(batch[figure].to_numpy(), codes["member"], columns, lines)
            self.kept.add(codes["day"], cells)

    def sheets(self, absent: int) -> Iterator[tuple[date, bytes]]:
        spellings = self.labels["day"].first_lines
        of_days = {text: line for text, line in spellings.items() if not re.search(TOTAL, text)}
        if not of_days:
            raise Fault("there are no rows under the header")
        order, zone = self.options.date_order, self.options.time_zone
        days, codes = read_days(of_days, order, zone=zone), defaultdict(list)
        self.zone_used = zone if has_instants(of_days, order) else None
        for code, spelling in enumerate(spellings):
            if spelling in days:
                codes[days[spelling]].append(code)
        members = list(self.labels["member"].first_lines)
        scenarios = list(self.labels["scenario"].first_lines) if "scenario" in self.labels else []
        subtotals = Subtotals(members, scenarios, self.options.totals)
        for day in sorted(codes):
            cells = subtotals.without(self.kept.cells(codes[day]))
            if not len(cells.amounts):
                continue
            try:
                matrix = spool.Matrix(cells, members, scenarios or self.columns.figures)
            except spool.Repeat as repeat:
                key = "day, scenario and member" if scenarios else "day and member"
                cause = f"it repeats the {key} of {self.lines.at(repeat.first, repeat.second)}"
                raise Fault(cause, repeat.second) from None
            if self.is_wide and not absent:
                checks.no_empty_cell(matrix, day)
            self.tally.add(day, matrix)
            yield day, matrix.packed(self.kind, absent)

    def read(self) -> Read:
        tally, meanings, figures = self.tally, self.meanings, self.columns.figures
        if not tally.days:
            raise Fault("there are no rows but totals")
        subtotals = (self.cells - tally.cells) // len(figures)
        rows = self.rows if self.is_wide else self.rows - subtotals
        checks.controls(tally, meanings, figures, rows, self.own_totals)
        tables = [part.name for part in self.lines.parts]
        if len(tables) > TABLES_NAMED:
            tables[TABLES_NAMED - 1 :] = [f"{len(tables) - TABLES_NAMED + 1} more"]
        return Read(
            tables=tuple(tables),
            columns={column: " or ".join(names) for column, names in self.headers.items()},
            scale=tuple(Decimal(10) ** power for power in sorted(meanings.powers)),
            sign=self.options.sign,
            currencies=() if self.kind == "volumes" else tuple(meanings.currencies.values()),
            rows=rows,
            rows_left_out=self.left_out + self.rows - rows,
            days=len(tally.days),
            first_day=tally.days[0],
            last_day=tally.days[-1],
            members=len(set(map(name_key, tally.members))),
            scenarios=len(tally.columns) if "scenario" in self.labels else None,
            total=in_units(tally.total),
            largest=tuple(tally.largest),
            largest_pair=tuple(tally.largest_pair),
            time_zone=self.zone_used,
            doubts=self.doubts | checks.doubts(tally, meanings)
            if "scenario" in self.labels
            else {},
        )
