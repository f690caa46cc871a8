"""Delimited text, block by block. Polars reads a regular block, and `csv` any other."""

import csv
import io
from collections.abc import Iterator
from itertools import islice

import numpy as np
import polars as pl

from infra.risk import text
from infra.risk.days import is_day
from infra.risk.header import MAX_TITLE_LINES, Finder, Header, NoHeader, Row
from infra.risk.options import Fault

SEPARATORS = ",;\t|"
_MOST_WRAPPED = 12


def find_header(path: text.Source, find: Finder, encoding: str | None) -> tuple[Header, int]:
    """The header, and the most cells that a row may have."""
    top: list[str] = []
    for block in text.blocks(path, encoding, text.TOP_BYTES):
        top += map(bytes.decode, islice(io.BytesIO(block), MAX_TITLE_LINES + 2 - len(top)))
        if len(top) > MAX_TITLE_LINES + 1:
            break
    if not any(line.strip() for line in top):
        raise NoHeader("the file is empty")
    rows = [
        row for number in range(len(top)) for each in SEPARATORS if (row := _row(top, number, each))
    ]
    header = find(rows)
    # Some exports end each row, though not the header, with a separator.
    first = next((x for x in rows if header.row.is_above(x) and any(x.cells)), header.row)
    return header, max(len(header.row.cells), len(first.cells))


def _row(top: list[str], number: int, separator: str) -> Row | None:
    """A header's cell may be wrapped, in quotation marks. Its line is then its last."""
    try:
        reader = csv.reader(top[number:], delimiter=separator, skipinitialspace=True)
        cells = next(reader)
        if reader.line_num > _MOST_WRAPPED or number + reader.line_num == len(top):
            reader = csv.reader([top[number]], delimiter=separator, skipinitialspace=True)
            cells = next(reader)
    except csv.Error:
        return None
    return Row(number + reader.line_num, cells, separator)


def batches(
    path: text.Source, header: Header, width: int, encoding: str | None
) -> Iterator[pl.DataFrame]:
    layout = _Layout(header, width)
    line, rest = 1, b""
    for block in text.blocks(path, encoding, text.BLOCK_BYTES):
        above = list(islice(io.BytesIO(block), max(0, header.row.line + 1 - line)))
        line += len(above)
        batch, lines, rest = layout.read(rest + block[sum(map(len, above)) :], line)
        if len(rest) > text.MAX_LINE_BYTES:
            break
        line += lines
        yield batch
    if rest:
        raise Fault("a quotation mark opens a cell and nothing closes it", line)


class _Layout:
    def __init__(self, header: Header, width: int) -> None:
        self.places, self.separator, self.width = header.taken, header.row.separator, width
        self.named = max(place for place, name in enumerate(header.row.cells) if name.strip()) + 1

    def read(self, block: bytes, line: int) -> tuple[pl.DataFrame, int, bytes]:
        """The rows of a block that starts at `line`, their lines, and any unfinished row."""
        lines = np.count_nonzero(np.frombuffer(block, np.uint8) == ord("\n"))
        cells = self._regular(block)
        if cells is None or cells.height != lines:
            return self._irregular(block, line)
        named = {column: cells.to_series(place) for column, place in self.places.items()}
        return pl.DataFrame(named).with_row_index("line", line), cells.height, b""

    def _regular(self, block: bytes) -> pl.DataFrame | None:
        if b'"' in block and f'{self.separator} "'.encode() in block:
            return None
        try:
            cells = pl.read_csv(
                block,
                has_header=False,
                separator=self.separator,
                schema={f"column_{place}": pl.String for place in range(self.width)},
                missing_columns="insert",
            )
        except pl.exceptions.PolarsError:
            return None
        unnamed = cells.get_columns()[self.named :]
        return None if any((each.str.strip_chars() != "").any() for each in unnamed) else cells

    def _irregular(self, block: bytes, line: int) -> tuple[pl.DataFrame, int, bytes]:
        lines = list(io.StringIO(block.decode(), newline="\n"))
        # The extra line is swallowed by a row that is still inside quotation marks.
        reader = csv.reader([*lines, "\n"], delimiter=self.separator, skipinitialspace=True)
        rows, done = [], 0
        try:
            for cells in reader:
                if reader.line_num > len(lines):
                    break
                self._check_no_row_inside(lines[done + 1 : reader.line_num], line + done)
                self._check_width(cells, line + done)
                cells += [""] * self.width
                rows.append((line + done, *(cells[at] for at in self.places.values())))
                done = reader.line_num
        except csv.Error:
            raise Fault("a cell is too long; is a quotation mark missing?", line + done) from None
        schema = {"line": pl.UInt32, **dict.fromkeys(self.places, pl.String)}
        return pl.DataFrame(rows, schema, orient="row"), done, "".join(lines[done:]).encode()

    def _check_no_row_inside(self, further_lines: list[str], line: int) -> None:
        """Two ditto marks look like the ends of one cell, which would swallow the rows between."""
        for number, further in enumerate(further_lines, line + 1):
            cells = further.split(self.separator)
            has_day = "day" in self.places and any(is_day(cell.strip('" \r\n')) for cell in cells)
            if len(cells) > max(self.places.values()) and (has_day or len(cells) >= self.named):
                raise Fault(
                    f"a quotation mark opens a cell that swallows the row on line {number}; "
                    'take the mark out, or write it as """"',
                    line,
                )

    def _check_width(self, cells: list[str], line: int) -> None:
        too_many = len(cells) > self.width or "".join(cells[self.named :]).strip()
        if too_many and "".join(cells).strip():
            raise Fault(
                f"the row has {len(cells)} cells and the header names {self.named}; a cell that "
                f"holds {self.separator!r} needs quotation marks",
                line,
            )
