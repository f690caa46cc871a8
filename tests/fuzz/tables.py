"""Good tables, spoilt in a cell or in their bytes, and saved in each format."""

import gzip
import io
import zipfile
from copy import deepcopy

from tests.fuzz.mutation import mutated
from tests.risk_files import as_csv, as_xlsx, as_zip

LOSSES = [
    [
        ["day", "scenario", "member", "loss"],
        ["2025-06-02", "S1", "ALDER", "1250.50"],
        ["2025-06-02", "S1", "Total", "1250.50"],
        ["2025-06-03 23:00 UTC", "S2", "BIRCH", -3],
        ["Total", "", "", "1247.50"],
    ],
    [
        ["Losses in GBP"],
        ["Loss", "Member", "Day", "Scenario", "Ccy", "Unit", "Sign", "Status"],
        ["1.250,50", "ALDER", "13/06/2025", "S1", "GBP", "k", "loss", "OK"],
        ["(3,00)", "B", "2 Jun 2025", "S2", "GBP", "1", "gain", "OK"],
    ],
    [
        ["Date", "Scenario", "ALDER (GBP m)", "BIRCH", "Total"],
        ["2025-06-02", "S1", 1.5, "-", 1500000],
        ["2025-06-03", "S1", 2, 7, 2000007],
    ],
]
LOSS_OPTIONS = [
    *(("sign", "losses_negative"), ("scale", "1000000000"), ("scale", "0.01"), ("merge", True)),
    *(("across", each) for each in ("member", "scenario", "day")),
    *(("totals", ["S1"]), ("totals", []), ("round", True), ("decimal", "comma")),
    *(("sheet", "A"), ("sheet", ["A", "B"]), ("files", ["*"]), ("expect_total", "1")),
    *(("columns", {name: "#2"}) for name in ("loss", "day", "unit", "currency", "zone")),
]
COMMANDS = [
    (
        {"type": "record_payment", "service": "x"},
        [
            ["Date", "Member", "Amount (GBP)"],
            ["2 Jun 2025 10:00", "A", "1,000.00"],
            ["Total", "", 1000],
        ],
    ),
    (
        {"type": "record_cash_flows", "default": "D", "fund": "x"},
        [
            ["day", "member", "account", "amount", "ccy"],
            *[["2025-06-02", "A", "C", "(5)", "GBP"]] * 2,
        ],
    ),
    (
        None,
        [
            ["type", "at", "member", "services", "amount"],
            ["admit_member", "2025-06-02", "A", "x; y", ""],
            ["record_payment", "", "A", "x", 5],
        ],
    ),
]
CELLS = [
    *(
        "",
        " ",
        "-",
        "--",
        "0",
        "Total",
        "All",
        "*",
        "day",
        "loss",
        "Loss %",
        "USD m",
        "1e9",
        "1e99",
    ),
    *("=1+1", "#N/A", '"', "a\nb", "12%", "£", "$5", "999999999999999.99", "-999999999999999.99"),
    *("2025-06-02 25:00 UTC", "9999-12-31T23:00-23:00", "2025-06-02 1:00 x/y", "03/04/2025"),
    *("Rows: 5", "In millions", "correct", "propose", "adopt_rulebook", "flows", "file", "x" * 200),
]


def spoilt(random, tables):
    rows = deepcopy(random.choice(tables))
    for _ in range(random.choice([0, 1, 1, 2, 4])):
        row = random.choice(rows)
        if random.random() < 0.2:
            rows.insert(random.randrange(len(rows) + 1), random.choice([row[:], row[:1], [""]]))
        else:
            row[random.randrange(len(row))] = random.choice(CELLS)
    save = random.choice([as_csv, as_csv, as_csv, _gzipped, _zipped, _workbook])
    content = save(rows)
    if save is _workbook and random.random() < 0.3:
        return _with_spoilt_part(random, content)
    return mutated(random, content) if random.random() < 0.4 else content


def _gzipped(rows):
    return gzip.compress(as_csv(rows), mtime=0)


def _zipped(rows):
    return as_zip({"a.csv": rows[:-1], "b.csv": [*rows[:2], rows[-1]]})


def _workbook(rows):
    return as_xlsx(A=rows, B=[["Notes"]])


def _with_spoilt_part(random, content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    name = random.choice(["xl/workbook.xml", "xl/styles.xml", *["xl/worksheets/sheet1.xml"] * 3])
    return as_zip(parts | {name: mutated(random, parts[name])})
