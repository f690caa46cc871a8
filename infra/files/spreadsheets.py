"""Tables as CSV and XLSX. Text stays text: no cell can become a formula."""

import csv
import io
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from domain.core.money import written

# An int is an amount in minor units, and a Decimal is any other number.
Cell = str | int | Decimal | date | None

# A spreadsheet holds 15 digits, so a larger amount goes in as text, to keep its last pennies.
_EXACT_BELOW = 10**15
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


@dataclass(frozen=True)
class Worksheet:
    name: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Cell]]


def as_text(cell: Cell) -> str:
    if isinstance(cell, int):
        return written(cell)
    return f"{cell:f}" if isinstance(cell, Decimal) else str(cell or "")


def to_csv(sheet: Worksheet) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(
        [
            f"'{cell}"
            if isinstance(cell, str) and cell.startswith(_FORMULA_STARTS)
            else as_text(cell)
            for cell in row
        ]
        for row in (sheet.headings, *sheet.rows)
    )
    return text.getvalue()


def to_xlsx(sheets: Iterable[Worksheet]) -> bytes:
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as workbook:
        bold = workbook.add_format({"bold": True})
        money = workbook.add_format({"num_format": "#,##0.00"})
        day = workbook.add_format({"num_format": "yyyy-mm-dd"})
        for sheet in sheets:
            page = workbook.add_worksheet(sheet.name)
            page.freeze_panes(1, 0)
            rows = (sheet.headings, *sheet.rows)
            for across, column in enumerate(zip(*rows, strict=True)):
                page.set_column(across, across, min(60, max(map(len, map(as_text, column))) + 6))
                for down, cell in enumerate(column):
                    if isinstance(cell, int) and abs(cell) < _EXACT_BELOW:
                        page.write_number(down, across, Decimal(written(cell)), money)
                    elif isinstance(cell, Decimal):
                        page.write_number(down, across, cell)
                    elif isinstance(cell, date):
                        page.write_datetime(down, across, cell, day)
                    elif cell is not None:
                        page.write_string(down, across, as_text(cell), None if down else bold)
    return content.getvalue()
