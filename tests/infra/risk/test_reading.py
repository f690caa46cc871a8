"""Files as risk teams save them give the sheets of a clean file, or an error with its line."""

import gzip
import io
from datetime import date
from decimal import Decimal

import openpyxl
import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from domain.core.errors import Malformed
from domain.sizing import sheets
from infra.risk import delimited, tables, text
from infra.risk.options import ReadingOptions
from infra.risk.reading import read_file

HEADER = "day,scenario,member,loss\n"
CLEAN = HEADER + (
    "2025-04-03,Up,Crédit,1234567.80\n2025-04-03,Up,007,-1000.05\n2025-04-30,Down,Crédit,12\n"
)
EXPECTED = {
    date(2025, 4, 3): sheets.pack(
        "stress_losses", {("Crédit", "Up"): 123456780, ("007", "Up"): -100005}
    ),
    date(2025, 4, 30): sheets.pack("stress_losses", {("Crédit", "Down"): 1200}),
}
ROWS = [
    (date(2025, 4, 3), "Up", "Crédit", 1234567.8),
    (date(2025, 4, 3), "Up", "007", -1000.05),
    (date(2025, 4, 30), "Down", "Crédit", 12.000000000000002),
]
COLUMNS = ["Day", "Scenario", "Member", "Loss"]


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("risk") / "losses [1]"

    def read(content, kind="stress_losses", **options):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_file(path, kind, ReadingOptions(**options), bytes, "losses").days

    return read


def respelt(*pairs, separator=","):
    content = CLEAN.replace(",", separator)
    for old, new in pairs:
        content = content.replace(old, new)
    return content


def days(first, second):
    return respelt(("2025-04-03", first), ("2025-04-30", second), separator=";")


def amounts(first, second):
    return respelt(("1234567.80", first), ("-1000.05", second), separator=";")


def workbook(*pages):
    book = openpyxl.Workbook()
    for number, rows in enumerate(pages):
        page = book.create_sheet(f"Page{number}")
        for row in rows:
            page.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


def parquet(*casts):
    frame = pl.DataFrame(ROWS, COLUMNS, orient="row").with_columns(*casts)
    frame.write_parquet(content := io.BytesIO())
    return content.getvalue()


SAME = {
    "clean": CLEAN,
    "gzip": gzip.compress(CLEAN.encode()),
    **{
        name: CLEAN.encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")
    },
    "decomposed accents": respelt(("é", "e\u0301")),
    "windows": respelt(("\n", "\r\n")),
    "old mac": respelt(("\n", "\r")),
    "no last line end": CLEAN.strip(),
    "tabs": respelt(separator="\t"),
    "bars": respelt(separator="|"),
    "spaces": respelt(separator=" , "),
    "quoted": "".join(f'"{line}"\n'.replace(",", '", "') for line in CLEAN.splitlines()),
    "title": 'Stress losses, 5" shock\nsep=,\n\n' + CLEAN,
    "header": respelt((HEADER, "COB Date, SCENARIO ,Member ID,Loss (GBP)\n")),
    "reversed": "".join(",".join(line.split(",")[::-1]) + "\n" for line in CLEAN.splitlines()),
    "empty rows": respelt(("\n", "\n\n  \n,,,\n")),
    "last separator": HEADER + CLEAN.removeprefix(HEADER).replace("\n", ",\n"),
    "notes": respelt(("\n", ',"two\nlines"\n'), ('loss,"two\nlines"', "loss,note")),
    "thousands": amounts("1,234,567.8", "(1,000.05)"),
    "decimal comma": amounts("1.234.567,80", "1000,05-"),
    "no-break spaces": amounts("1\u00a0234\u202f567,8", "\u22121 000,05"),
    "pounds": amounts(" £1,234,567.80 ", "-£1,000.05"),
    "accounting": amounts("$ 1,234,567.80", " $ (1,000.05)"),
    "euros": amounts("1 234 567,80 €", "(1 000,05 €)"),
    "float noise": amounts("1234567.7999999998", "-1000.0500000000001"),
    "totals": CLEAN + "Grand Total,,,1233579.75\n",
    "swiss": amounts("1'234'567.80", "-1'000.050"),
    "lakhs": amounts("12,34,567.80", "-1000.05"),
    "exponents": amounts("1.2345678E+06", "-1.00005e3"),
    "day first": days("03/04/2025", "30/04/2025"),
    "month first": days("4/3/25", "4/30/25 12:00:00 AM"),
    "points": days("03.04.2025", "2025.04.30"),
    "names": days("03-Apr-25", "Wednesday, April 30th, 2025"),
    "compact": days("20250403", "30APR2025"),
    "serial": days("45750", "45777.0"),
    "instants": days("2025-04-02T23:00:00Z", "2025-04-30T00:00:00+09:00"),
    "xlsx": workbook([["Cover"]], [[], ["Losses"], COLUMNS, ROWS[0], [], *ROWS[1:]]),
    "parquet floats": parquet(),
    "parquet decimals": parquet(
        pl.col("Loss").cast(pl.Decimal(20, 3)), pl.col("Day").cast(pl.Datetime)
    ),
}


@pytest.mark.parametrize("name", SAME)
def test_a_file_gives_the_same_sheets_however_it_was_saved(read, name):
    assert read(SAME[name]) == EXPECTED


@pytest.mark.parametrize("name", SAME)
def test_nothing_depends_on_where_a_block_ends(read, name, monkeypatch):
    monkeypatch.setattr(text, "BLOCK_BYTES", 7)
    monkeypatch.setattr(delimited, "MAX_TITLE_LINES", 4 if name == "title" else 1)
    monkeypatch.setattr(tables, "BATCH_ROWS", 2)
    assert read(SAME[name]) == EXPECTED


def one(day="2025-04-03", member="A", loss="1"):
    return f"day;scenario;member;loss\n{day};Up;{member};{loss}\n"


@pytest.mark.parametrize(
    ("content", "asks_for", "options", "day", "member", "loss"),
    [
        (one("03/04/2025"), "date_order", {"date_order": "dmy"}, date(2025, 4, 3), "A", 100),
        (one("03/04/2025"), "date_order", {"date_order": "mdy"}, date(2025, 3, 4), "A", 100),
        (one(loss="1.230"), "decimal", {"decimal": "point"}, date(2025, 4, 3), "A", 123),
        (one(loss="1.230"), "decimal", {"decimal": "comma"}, date(2025, 4, 3), "A", 123000),
        (one(loss="-0.125"), "round", {"round": True}, date(2025, 4, 3), "A", -13),
        (
            workbook([COLUMNS, ROWS[0]], [COLUMNS, ROWS[1]]),
            *("sheet", {"sheet": "Page1"}, date(2025, 4, 3), "007", -100005),
        ),
    ],
    ids=lambda value: value if isinstance(value, str) and value.isidentifier() else "",
)
def test_an_ambiguous_file_names_the_option_that_settles_it(
    read, content, asks_for, options, day, member, loss
):
    with pytest.raises(Malformed, match=f"set `{asks_for}"):
        read(content)
    assert read(content, **options) == {day: sheets.pack("stress_losses", {(member, "Up"): loss})}


def test_a_code_page_that_is_not_western_must_be_named(read):
    with pytest.raises(Malformed, match="set `encoding`"):
        read(one(member="Банк").encode("cp1251"))
    [sheet] = read(one(member="Банк").encode("cp1251"), encoding="cp1251").values()
    assert sheets.Sheet.read(sheet).members == ["Банк"]


REFUSED = {
    "losses, line 5: it repeats the day, scenario and member of line 2": CLEAN
    + "3 Apr 2025,Up, Crédit,5\n",
    "line 9: `loss` 'x' is not a number": SAME["notes"]
    + "2025-04-03,Up,B,5,\n2025-04-03,Up,C,x,\n",
    "line 5: `loss` 'NaN' is not a number": CLEAN + "2025-04-03,Up,B,NaN\n",
    "line 5: `loss` is empty": CLEAN + "2025-04-03,Up,B\n",
    "line 5: `day` is empty": CLEAN + ",Up,B,5\n",
    "line 5: `day` '2025-02-30' is not a date": CLEAN + "2025-02-30,Up,B,5\n",
    "line 5: the row has 5 cells": CLEAN + "2025-04-03,Up,B,1,234.50\n",
    "line 2: the row has 5 cells": HEADER + "2025-04-03,Up,B,1,234.50\n",
    "line 5: a quotation mark opens": CLEAN + '2025-04-03,"Up,B,5\n',
    "line 3: `loss` '5,5' is not a number with a decimal point": amounts("1.5", "5,5"),
    "line 3: `loss` '5.5' is not a number with a decimal comma": amounts("1,5", "5.5"),
    "line 3: `loss` '1,23,4.5' is not a number": amounts("1.5", "1,23,4.5"),
    "line 3: `loss` '(-5)' is not a number": amounts("1.5", "(-5)"),
    "line 3: `loss` '1.005' has more than two decimals": amounts("1.5", "1.005"),
    "line 2: `loss` '1000000000000000.00' has more than 15": one(loss="1000000000000000.00"),
    "line 2: `loss` '1e40' has more than 15": one(loss="1e40"),
    "line 4: `day` '4/30/2025' is not a date in the order dmy": days("13/4/2025", "4/30/2025"),
    "line 2: `member` 'A\\x1b' holds a control character": one(member="A\x1b"),
    "line 1: the header has no column `loss`; set `columns`": respelt(("loss", "amount")),
    "line 1: the header has the column `loss` more than once": respelt(("loss", "loss,Loss")),
    "there is no header": "a,b\n1,2\n",
    "there are no rows": HEADER,
    "the file is empty": "",
    "a line is longer": "x" * (2 << 20),
    "gzip file is damaged": gzip.compress(CLEAN.encode())[:-12],
    "Parquet file cannot be read": parquet()[:-20],
    "workbook cannot be read": workbook([COLUMNS])[:-100],
    "row 4: `loss` 'n/a' is not": workbook([[], COLUMNS, ROWS[0], (*ROWS[1][:3], "n/a")]),
    "row 1: `loss` '1234.5678' has more than two": parquet(pl.col("Loss") / 1000),
}


@pytest.mark.parametrize("message", REFUSED)
def test_a_fault_is_named_with_its_line(read, message):
    with pytest.raises(Malformed) as raised:
        read(REFUSED[message])
    assert message in str(raised.value)


def test_margins_have_two_figures_and_neither_may_be_negative(read):
    margins = "member,day,Peak,End of day\nA,2025-04-03,2,1\n"
    expected = sheets.pack("margins", {("A", "end_of_day"): 100, ("A", "peak"): 200})
    assert read(margins, "margins") == {date(2025, 4, 3): expected}
    with pytest.raises(Malformed, match="line 3: `peak` is negative"):
        read(margins + "B,2025-04-03,(2),1\n", "margins")


@settings(max_examples=30)
@given(
    st.dictionaries(
        st.tuples(st.integers(1, 3), st.sampled_from("ABC"), st.sampled_from("xyz")),
        st.integers(-(10**17) + 1, 10**17 - 1),
        min_size=1,
    ),
    st.sampled_from(["", ","]),
)
def test_every_amount_is_read_exactly_whatever_the_order_of_the_rows(read, cells, grouping):
    lines = [
        f'2025-04-0{day},{scenario},{member},"{Decimal(loss) / 100:{grouping}.2f}"\n'
        for (day, member, scenario), loss in cells.items()
    ]
    assert read(HEADER + "".join(lines), sign="losses_positive") == {
        date(2025, 4, day): sheets.pack(
            "stress_losses", {key[1:]: loss for key, loss in cells.items() if key[0] == day}
        )
        for day, _, _ in cells
    }


def test_a_scenario_is_never_split_by_its_spelling(read):
    rows = HEADER + "2025-04-03,Rates up,A,1\n2025-04-03,{},B,2\n"
    expected = sheets.pack("stress_losses", {("A", "Rates up"): 100, ("B", "Rates up"): 200})
    for spelling in ("Rates\u00a0up", "RATES UP", "Rates  up", "Ratés up"):
        assert read(rows.format(spelling)) == {date(2025, 4, 3): expected}


@settings(max_examples=30)
@given(
    st.dictionaries(
        st.tuples(st.integers(1, 3), st.sampled_from("xyz"), st.sampled_from("ABC")),
        st.integers(-9, 99),
        min_size=1,
    )
)
def test_the_figures_shown_are_those_of_a_search_of_every_row(tmp_path_factory, cells):
    path = tmp_path_factory.getbasetemp() / "shown.csv"
    path.write_text(
        HEADER + "".join(f"2025-04-0{d},{s},{m},{x}\n" for (d, s, m), x in cells.items())
    )
    read = read_file(path, "stress_losses", ReadingOptions(sign="losses_positive"), len).read

    def two(keys):
        return sorted((cells[key] for key in keys if cells[key] > 0), reverse=True)[:2]

    pairs = (sum(two(key for key in cells if key[:2] == each[:2])) for each in cells)
    assert (read.rows, read.total) == (len(cells), sum(cells.values()))
    assert [each.amount for each in read.largest] == two(cells)
    assert sum(each.amount for each in read.largest_pair) == max(pairs)
