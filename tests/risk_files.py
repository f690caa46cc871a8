"""A month of ForexClear stress losses, to be saved in many forms.

On 17 June ALDER loses 120m and BIRCH 80m, and on every other day each loses 10m. By F1(a) and
F1(c) the fund is (120m + 80m) x 1.1 = 220m.
"""

import csv
import io
import json
import zipfile
from datetime import date

import openpyxl

from tests.house import M
from tests.risk_data import weekdays

FUND = 220 * M
HEADER = ["day", "scenario", "member", "loss"]
PEAKS = {"ALDER": 120 * M, "BIRCH": 80 * M}
DAYS = sorted(weekdays("2025-07-01", 32))
ROWS = [
    [day, "Rally", member, peak if day == "2025-06-17" else 10 * M]
    for day in DAYS
    for member, peak in PEAKS.items()
]
# 62 rows of 10m, and the two peaks.
TOTAL = 820 * M


def table(header=HEADER, row=lambda *cells: cells, above=(), below=(), rows=ROWS):
    return [*above, header, *(row(*each) for each in rows), *below]


def losses(name, figure=lambda loss: loss, **more):
    """The table with another header over its losses, and with each written another way."""
    return table([*HEADER[:3], name], lambda *x: (*x[:3], figure(x[3])), **more)


def beside(name, value, loss="loss", figure=lambda loss: loss):
    """The table with one more column."""
    return table([*HEADER[:3], loss, name], lambda *x: (*x[:3], figure(x[3]), value(x[3])))


def as_csv(rows):
    csv.writer(text := io.StringIO(), lineterminator="\n").writerows(rows)
    return text.getvalue().encode()


def as_xlsx(change=lambda book: None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append([date.fromisoformat(x) if x in DAYS else x for x in row])
    change(book)
    book.save(content := io.BytesIO())
    return content.getvalue()


def as_zip(files):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, each in files.items():
            archive.writestr(name, each if isinstance(each, bytes) else as_csv(each))
    return content.getvalue()


def load(house, folder, content, type="record_stress_losses", service="forexclear", **options):
    """Record a file, given as its bytes or its rows, and give the outcome."""
    (folder / "losses").write_bytes(content if isinstance(content, bytes) else as_csv(content))
    command = {"type": type, "at": house.at, "service": service, "file": "losses", **options}
    path = folder / f"{len(list(folder.iterdir()))}.json"
    path.write_text(json.dumps({"commands": [command]}))
    [outcome] = house.backstop.run(path).outcomes
    return outcome


def admitted(house, *members, service="forexclear"):
    for member in members or PEAKS:
        house.do("admit_member", at="2025-01-06", member=member, services=[service])
    house.at = "2025-07-01"
    return house


def determined(house, fund="forexclear"):
    """The fund's amount, and the determination's warnings."""
    outcome = house.do("determine_contributions", fund=fund)
    return float(house.state()["funds"][fund]["amount"]), warnings(outcome)


def warnings(outcome):
    return {each.code: each.message for each in outcome.warnings}
