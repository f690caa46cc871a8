"""A table in any format, as batches of text cells: the columns asked for, and `line`."""

import zipfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Literal

import polars as pl

from domain.core.errors import suggestion
from infra.risk import delimited
from infra.risk.header import MAX_TITLE_LINES, Header
from infra.risk.options import Fault, Mark, ReadingOptions

Format = Literal["text", "parquet", "workbook"]

_STARTS: dict[bytes, Format] = {
    b"PAR1": "parquet",
    b"PK\x03\x04": "workbook",
    b"\xd0\xcf\x11\xe0": "workbook",
}
BATCH_ROWS = 500_000
MAX_WORKBOOK_BYTES = 1 << 30


@dataclass(frozen=True)
class Table:
    # Each call starts again from the top.
    batches: Callable[[], Iterator[pl.DataFrame]]
    decimal: Mark | None = None


def format_of(path: Path) -> Format:
    """It is told by the file's first bytes, not by its name."""
    with path.open("rb") as file:
        return _STARTS.get(file.read(4), "text")


def open_table(
    path: Path,
    format: Format,
    labels: Sequence[str],
    figures: Sequence[str],
    options: ReadingOptions,
) -> Table:
    if format == "parquet":
        return _parquet(path, labels, figures)
    if format == "workbook":
        return _workbook(path, (*labels, *figures), options.sheet)
    return Table(partial(delimited.batches, path, (*labels, *figures), options.encoding))


def _parquet(path: Path, labels: Sequence[str], figures: Sequence[str]) -> Table:
    def collect(query: pl.LazyFrame) -> pl.DataFrame:
        try:
            return query.collect()
        except (pl.exceptions.PolarsError, pl.exceptions.PanicException) as error:
            cause = str(error).partition("\n")[0]
            raise Fault(f"the Parquet file cannot be read ({cause})") from None

    scan = pl.scan_parquet(path.resolve(), glob=False)
    schema = collect(scan.head(0)).schema
    header = Header([(None, schema.names())], (*labels, *figures))
    types = {column: schema.dtypes()[place] for column, place in header.places.items()}
    cells = {column: pl.nth(place).cast(pl.String) for column, place in header.places.items()}

    def batches() -> Iterator[pl.DataFrame]:
        for start in range(0, collect(scan.select(pl.len())).item(), BATCH_ROWS):
            batch = collect(scan.slice(start, BATCH_ROWS).select(**cells))
            yield batch.with_row_index("line", start + 1)

    is_typed = all(types[column].is_numeric() for column in figures)
    return Table(batches, "point" if is_typed else None)


def _workbook(path: Path, columns: Sequence[str], chosen: str | None) -> Table:
    found: dict[str, tuple[Header, pl.DataFrame]] = {}
    faults = []
    for name, cells in _worksheets(path, chosen):
        try:
            rows = enumerate(cells.head(MAX_TITLE_LINES).iter_rows(), 1)
            found[name] = Header(rows, columns), cells
        except Fault as fault:
            faults.append(fault)
    if not found:
        raise max(faults, key=lambda fault: fault.line is not None, default=Fault("it is empty"))
    if len(found) > 1:
        raise Fault(f"the worksheets {', '.join(found)} all hold such a table; set `sheet`")
    [(header, cells)] = found.values()
    table = cells.select(**{column: pl.nth(place) for column, place in header.places.items()})
    table = table.with_row_index("line", 1).slice(header.line)
    return Table(partial(table.iter_slices, BATCH_ROWS))


def _worksheets(path: Path, chosen: str | None) -> Iterator[tuple[str, pl.DataFrame]]:
    import fastexcel

    try:
        if zipfile.is_zipfile(path):
            with zipfile.ZipFile(path) as archive:
                if sum(part.file_size for part in archive.infolist()) > MAX_WORKBOOK_BYTES:
                    raise Fault("the workbook unpacks to more than 1 GiB; save it as CSV")
        workbook = fastexcel.read_excel(path.read_bytes())
        names = workbook.sheet_names
        if chosen is not None and chosen not in names:
            raise Fault(f"there is no worksheet {chosen}{suggestion(chosen, names)}")
        for name in [chosen] if chosen else names:
            sheet = workbook.load_sheet(name, header_row=None, skip_rows=0, dtypes="string")
            yield name, sheet.to_polars()
    except (fastexcel.FastExcelError, zipfile.BadZipFile) as error:
        cause = str(error).partition("\n")[0]
        raise Fault(f"the workbook cannot be read ({cause})") from None
