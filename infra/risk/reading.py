"""From a file of risk data to one stored sheet for each of its days."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from tempfile import TemporaryFile
from typing import TypeVar

import numpy as np
import polars as pl

from domain.core.errors import Malformed
from domain.core.money import readable
from domain.model.risk_data import Kind
from domain.sizing.sheets import FIGURES
from infra.risk import amounts, spool
from infra.risk.days import read_days
from infra.risk.labels import Labels
from infra.risk.options import Fault, ReadingOptions
from infra.risk.tables import Table, format_of, open_table

T = TypeVar("T")

MAX_DAYS = 10_000
MAX_MEMBERS = 10_000
MAX_SCENARIOS = 1_000_000
MAX_ROWS = 500_000_000


@dataclass(frozen=True)
class Reading:
    # What `stage` gave for each day's sheet.
    days: dict[date, str]
    # Where each member first appears, for a refusal to name.
    places: dict[str, str]


def read_file(
    path: Path,
    kind: Kind,
    options: ReadingOptions,
    stage: Callable[[bytes], str],
    name: str | None = None,
) -> Reading:
    """Check every row, and hand each day's sheet to `stage`. Messages call the file `name`."""
    name, place = name or str(path), "line"
    labels = ("day", "scenario", "member") if kind == "stress_losses" else ("day", "member")
    try:
        format = format_of(path)
        place = "line" if format == "text" else "row"
        table = open_table(path, format, labels, FIGURES[kind], options)
        with TemporaryFile() as file:
            rows = _Rows(kind, table, options, spool.Spool(file))
            for batch in _one_ahead(table.batches()):
                rows.add(batch)
            days = {day: stage(sheet) for day, sheet in _one_ahead(rows.sheets(place))}
    except Fault as fault:
        where = f"{name}, {place} {fault.line}" if fault.line else name
        raise Malformed(f"{where}: {fault.cause}") from None
    except OSError as error:
        raise Malformed(f"{name}: {error.strerror or error}") from None
    lines = rows.labels["member"].first_lines
    return Reading(days, {member: f"{name}, {place} {line}" for member, line in lines.items()})


def _one_ahead(items: Iterator[T]) -> Iterator[T]:
    """Work on the next item while the caller works on this one."""
    with ThreadPoolExecutor(1) as worker:
        coming = worker.submit(next, items, None)
        while (item := coming.result()) is not None:
            coming = worker.submit(next, items, None)
            yield item


class _Rows:
    def __init__(
        self, kind: Kind, table: Table, options: ReadingOptions, kept: spool.Spool
    ) -> None:
        self.kind = kind
        self.figures = FIGURES[kind]
        self.order = options.date_order
        self.kept = kept
        self.count = 0
        self.amounts = amounts.Amounts(table, self.figures, options)
        self.labels = {"day": Labels("day", MAX_DAYS), "member": Labels("member", MAX_MEMBERS)}
        if kind == "stress_losses":
            self.labels["scenario"] = Labels("scenario", MAX_SCENARIOS, one_spelling=True)

    def add(self, batch: pl.DataFrame) -> None:
        self.count += batch.height
        if self.count > MAX_ROWS:
            raise Fault(f"there are more than {MAX_ROWS:,} rows; split the file by day")
        if batch["day"].has_nulls() or batch["member"].has_nulls():
            batch = batch.filter(~_IS_TOTAL)
        batch = self._with_amounts(batch)
        if batch.is_empty():
            return
        lines = batch["line"].to_numpy()
        codes = {name: labels.encode(batch[name], lines) for name, labels in self.labels.items()}
        for place, figure in enumerate(self.figures):
            if "scenario" in codes:
                columns = codes["scenario"]
            else:
                columns = np.full(batch.height, place, np.uint32)
                for line, amount in batch.filter(pl.col(figure) < 0)["line", figure][:1].rows():
                    raise Fault(f"`{figure}` is negative ({readable(amount)}), and cannot be", line)
            cells = spool.Cells(batch[figure].to_numpy(), codes["member"], columns, lines)
            self.kept.add(codes["day"], cells)

    def _with_amounts(self, batch: pl.DataFrame) -> pl.DataFrame:
        """The batch without its empty rows, and with minor units for its amounts."""
        if self.amounts.may_be_plain:
            read = batch.with_columns(amounts.plain(batch[figure]) for figure in self.figures)
            if not any(read[figure].has_nulls() for figure in self.figures):
                return read
            is_odd = read.select(pl.any_horizontal(pl.col(self.figures).is_null())).to_series()
            if batch.filter(is_odd).filter(_HAS_TEXT).is_empty():
                return read.filter(~is_odd)
        batch = batch.filter(_HAS_TEXT)
        return batch.with_columns(
            **{figure: self.amounts.read(batch[figure], batch["line"]) for figure in self.figures}
        )

    def sheets(self, place: str) -> Iterator[tuple[date, bytes]]:
        spellings = self.labels["day"].first_lines
        if not spellings:
            raise Fault("there are no rows under the header")
        codes = defaultdict(list)
        for code, day in enumerate(read_days(spellings, self.order).values()):
            codes[day].append(code)
        members = list(self.labels["member"].first_lines)
        scenarios = self.labels.get("scenario")
        columns = list(scenarios.first_lines) if scenarios else self.figures
        for day in sorted(codes):
            try:
                yield day, spool.pack(self.kind, self.kept.cells(codes[day]), members, columns)
            except spool.Repeat as repeat:
                key = "day, scenario and member" if scenarios else "day and member"
                cause = f"it repeats the {key} of {place} {repeat.first}"
                raise Fault(cause, repeat.second) from None


_HAS_TEXT = pl.any_horizontal(pl.exclude("line").str.strip_chars().fill_null("") != "")
_IS_TOTAL = pl.concat_str("day", "member", ignore_nulls=True).str.contains(
    r"(?i)^\s*(grand )?totals?:?\s*$"
)
