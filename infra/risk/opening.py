"""The tables in a file. Its format is told by its first bytes, not by its name."""

import re
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fnmatch import fnmatch
from functools import partial
from pathlib import Path

import polars as pl

from infra.risk import delimited, tables, workbooks
from infra.risk.header import Finder, Header, NoHeader, Row
from infra.risk.options import Fault, Part, TableOptions
from infra.risk.tables import Table
from infra.risk.text import Source

MAX_FILES = 1000
# Of a workbook, or of a Parquet file in a ZIP: these are held in memory.
MAX_HELD_BYTES = 1 << 30

_ZIP, _OLD_WORKBOOK, _PARQUET = b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"PAR1"
_LITTER = re.compile(r"(?i)(^|/)(__MACOSX/|\.|~\$|thumbs\.db$)|/$|\.(md5|sha\d*|sig|asc|pdf|log)$")
_README = re.compile(r"(?i)(^|/)(read.?me|manifest|checksums?)[^/]*$|\.(md|json|xml|ya?ml)$")


def open_tables(path: Path, name: str, find: Finder, options: TableOptions) -> Iterator[Table]:
    """Together they are one table. Messages call the file `name`."""
    with Part(name).faults():
        if not _is_archive(path):
            yield from _tables(path, name, find, options)
            return
        try:
            with zipfile.ZipFile(path) as archive:
                yield from _unpacked(archive, name, find, options)
        except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError) as error:
            raise Fault(f"the ZIP file cannot be read ({error})") from None


def _is_archive(path: Path) -> bool:
    if _start(path) != _ZIP:
        return False
    try:
        with zipfile.ZipFile(path) as archive:
            return not {"[Content_Types].xml", "mimetype", "xl/workbook.xml"} & {
                *archive.namelist()
            }
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        return path.suffix.lower() == ".zip"


def _start(path: Source) -> bytes:
    with path.open("rb") as file:
        return file.read(4)


def _unpacked(
    archive: zipfile.ZipFile, name: str, find: Finder, options: TableOptions
) -> Iterator[Table]:
    inside = sorted(each for each in archive.namelist() if not _LITTER.search(each))
    if len(inside) > MAX_FILES:
        raise Fault(f"it holds more than {MAX_FILES:,} files")
    if len(set(inside)) < len(inside):
        raise Fault("it holds two files of one name")
    if any(each.flag_bits & 1 for each in archive.infolist()):
        raise Fault("it has a password; unpack it first")
    wanted = [] if options.files else [each for each in inside if not _README.search(each)]
    for pattern in options.files:
        found = [x for x in inside if x == pattern or fnmatch(x.rpartition("/")[2], pattern)]
        if not found:
            raise Fault(f"`files`: it has no {pattern}, but {', '.join(inside[:20]) or 'nothing'}")
        wanted += [each for each in found if each not in wanted]
    if not wanted:
        raise Fault("it holds no table")
    notes = []
    for each in filter(_README.search, set(inside) - set(wanted)):
        with archive.open(each) as file:
            notes.append((f"{name}, file {each}", file.read(1 << 16).decode(errors="replace")))

    def find_or_ask(rows: Sequence[Row]) -> Header:
        try:
            return find(rows)
        except NoHeader as fault:
            hint = "; to leave this file out, set `files`" if len(wanted) > 1 else ""
            raise NoHeader(fault.cause + hint, fault.line) from None

    for each in wanted:
        source = zipfile.Path(archive, each)
        called = f"{name}, file {''.join(filter(str.isprintable, each))}"
        for table in _tables(source, called, find_or_ask, options):
            yield replace(table, notes=[*table.notes, *sorted(notes)])


def _tables(path: Source, name: str, find: Finder, options: TableOptions) -> list[Table]:
    with Part(name).faults():
        start = _start(path)
        if start in (_ZIP, _OLD_WORKBOOK):
            return workbooks.read(_content(path), name, find, options.sheet)
        if start == _PARQUET:
            return [
                _parquet(path.resolve() if isinstance(path, Path) else _content(path), name, find)
            ]
        header, width = delimited.find_header(path, find, options.encoding)
    batches = partial(delimited.batches, path, header, width, options.encoding)
    return [Table(Part(name), header, batches)]


def _content(path: Source) -> bytes:
    with path.open("rb") as file:
        content = file.read(MAX_HELD_BYTES + 1)
    if len(content) > MAX_HELD_BYTES:
        raise Fault("it is larger than 1 GiB; save it as CSV")
    return content


def _parquet(source: Path | bytes, name: str, find: Finder) -> Table:
    def collect(query: pl.LazyFrame) -> pl.DataFrame:
        try:
            return query.collect()
        except (pl.exceptions.PolarsError, pl.exceptions.PanicException) as error:
            cause = str(error).partition("\n")[0]
            raise Fault(f"the Parquet file cannot be read ({cause})") from None

    scan = pl.scan_parquet(source, glob=False)
    schema = collect(scan.head(0)).schema
    header = find([Row(0, schema.names())])
    cells = {column: pl.nth(place).cast(pl.String) for column, place in header.taken.items()}
    cells["first cell"] = pl.lit(None, pl.String)
    size = max(1, tables.BATCH_ROWS // max(1, len(header.across)))

    def batches() -> Iterator[pl.DataFrame]:
        for start in range(0, collect(scan.select(pl.len())).item(), size):
            batch = collect(scan.slice(start, size).select(**cells))
            yield batch.with_row_index("line", start + 1)

    types = schema.dtypes()
    numeric = frozenset(column for column, at in header.taken.items() if types[at].is_numeric())
    return Table(Part(name, "row"), header, batches, numeric)
