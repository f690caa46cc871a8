"""Which of a workbook's sheets hold the table."""

import io
import re
import zipfile
import zlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING
from xml.etree.ElementTree import ParseError

import polars as pl

from domain.core.errors import suggestion
from infra.risk import tables
from infra.risk.days import is_day
from infra.risk.header import MAX_TITLE_LINES, Finder, Header, NoHeader, Row, key
from infra.risk.markup import NAMES, Markup
from infra.risk.options import Fault, Part
from infra.risk.tables import Table
from infra.risk.units import in_prose, is_remark

if TYPE_CHECKING:
    from fastexcel import ExcelSheet

MAX_UNPACKED_BYTES = 1 << 30


@dataclass(frozen=True)
class _Sheet:
    name: str
    part: Part
    is_visible: bool
    # Empty columns to the left are not among its cells.
    first_column: int
    cells: pl.DataFrame
    top: list[Row]
    # A sheet whose header is in doubt is still one that holds a table.
    header: Header | Fault

    @property
    def has_table(self) -> bool:
        return not isinstance(self.header, NoHeader)

    @property
    def has_no_header(self) -> bool:
        """Whether, under any title, it starts with what could be a row of a table."""
        first = next((x.cells for x in self.top if sum(map(bool, x.cells)) > 2), ())
        has_amount = any(re.fullmatch(r"[-0-9.,() ]+", cell) and not is_day(cell) for cell in first)
        return not self.has_table and has_amount and any(map(is_day, first))

    def remarks(self, header: Header) -> list[tuple[str, str]]:
        """Text beside the table, in columns that have no header or are for notes."""
        names = enumerate(header.row.cells[: self.cells.width])
        unnamed = [at for at, name in names if key(name) in ("", "note", "notes")]
        cells = self.cells.with_row_index("line", 1).slice(header.row.line)
        found = (cells.select("line", pl.nth(at + 1)).drop_nulls().head(100) for at in unnamed)
        return [
            (self.part.at(line), x) for each in found for line, x in each.rows() if is_remark(x)
        ]


def read(
    content: bytes, name: str, find: Finder, chosen: str | Sequence[str] | None
) -> list[Table]:
    import fastexcel

    try:
        archive = zipfile.ZipFile(io.BytesIO(content)) if content.startswith(b"PK") else None
        if archive and sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise Fault("the workbook unpacks to more than 1 GiB; save it as CSV")
        workbook = fastexcel.read_excel(content)
        names = workbook.sheet_names
        listed = [chosen] if isinstance(chosen, str) else list(dict.fromkeys(chosen or ()))
        for missing in (each for each in listed if each not in names):
            raise Fault(f"there is no worksheet {missing}{suggestion(missing, names)}")
        # A list is exact. One sheet is read with the next, in case its table goes on there.
        wanted = names[names.index(chosen) :][:2] if isinstance(chosen, str) else listed or names
        sheets = []
        for each in wanted:
            loaded = workbook.load_sheet(each, header_row=None, skip_rows=0, dtypes="string")
            sheets.append(_sheet(loaded, name, find))
        taken = sheets if listed and not isinstance(chosen, str) else [_only(sheets, chosen)]
        return _tables(taken, sheets, Markup(archive))
    except (
        *(fastexcel.FastExcelError, zipfile.BadZipFile, zlib.error),
        *(ParseError, EOFError, NotImplementedError),
    ) as error:
        cause = str(error).partition("\n")[0]
        raise Fault(f"the workbook cannot be read ({cause})") from None


def _sheet(loaded: "ExcelSheet", file: str, find: Finder) -> _Sheet:
    cells = loaded.to_polars()
    rows = enumerate(cells.head(MAX_TITLE_LINES + 1).iter_rows(), 1)
    top = [Row(line, [cell or "" for cell in row]) for line, row in rows]
    header: Header | Fault
    try:
        header = find(top)
    except Fault as fault:
        header = fault
    first_column = min((each.absolute_index for each in loaded.selected_columns), default=0)
    part = Part(f"{file}, sheet {loaded.name}", "row")
    return _Sheet(loaded.name, part, loaded.visible == "visible", first_column, cells, top, header)


def _only(sheets: list[_Sheet], chosen: object) -> _Sheet:
    found = sheets[:1] if chosen else [x for x in sheets if x.has_table and x.is_visible]
    # A summary by day and scenario can look like members as columns.
    found = [x for x in found if not (isinstance(x.header, Header) and x.header.across)] or found
    if len(found) > 1:
        names = ", ".join(each.name for each in found)
        raise Fault(
            f"the worksheets {names} all hold such a table; set `sheet` to one of them, or to "
            f"[{names}] if together they make one"
        )
    if not found:
        for hidden in (each for each in sheets if each.has_table):
            cause = f"only the hidden worksheet {hidden.name} holds such a table"
            raise Fault(f"{cause}; set `sheet` to read it, or `columns` to read another")
        if not sheets:
            raise Fault("it is empty")
        return max(sheets, key=lambda x: (bool(getattr(x.header, "line", 0)), x.cells.height))
    [sheet] = found
    more = [each.name for each in sheets if each.is_visible and each.has_no_header]
    if more and isinstance(sheet.header, Header):
        raise Fault(
            f"the table of {sheet.name} seems to go on in {', '.join(more)}; set `sheet` to "
            f"[{', '.join([sheet.name, *more])}], or to [{sheet.name}] if it does not"
        )
    return sheet


def _is_of_units(comment: str) -> bool:
    return is_remark(comment) or bool(in_prose(comment).scales)


def _tables(taken: list[_Sheet], sheets: list[_Sheet], markup: Markup) -> list[Table]:
    notes = [
        (sheet.part.at(row.line), text)
        for sheet in sheets
        if sheet.is_visible and not sheet.has_table and sheet.cells.height <= MAX_TITLE_LINES
        for row in sheet.top
        if is_remark(text := " ".join(filter(None, row.cells)))
    ]
    notes += [(f"{taken[0].part.name}, a comment", x) for x in markup.comments if _is_of_units(x)]
    found: list[Table] = []
    for sheet in taken:
        header = sheet.header
        if found and sheet.has_no_header:
            above = found[-1].header
            header = replace(above, row=replace(above.row, line=0))
        if isinstance(header, Fault):
            with sheet.part.faults():
                raise header
        places = {column: at for column, at in header.taken.items() if at < sheet.cells.width}
        cells = sheet.cells.select(
            pl.nth(places[column]).alias(column) if column in places else pl.lit("").alias(column)
            for column in header.taken
        )
        marked = markup.of(sheet.name, sheet.first_column)
        cells = marked.corrected(cells, places, header.row.line)
        cells = cells.with_row_index("line", 1).slice(header.row.line)
        size = max(1, tables.BATCH_ROWS // max(1, len(header.across)))
        figures = {c: at for c, at in places.items() if c not in ("first cell", *NAMES)}
        found.append(
            Table(
                sheet.part,
                header,
                partial(cells.iter_slices, size),
                marked.numeric(figures, header.row.line),
                marked.shown_in(figures),
                [(sheet.part.name, sheet.name), *sheet.remarks(header), *notes],
                marked.hidden(figures),
            )
        )
    return found
