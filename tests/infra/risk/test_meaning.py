"""An ordinary file gives the right fund, or is refused with the option that then gives it."""

import io
import json
from datetime import date, datetime, timedelta
from pathlib import Path

import polars as pl
import pytest
import xlsxwriter
from openpyxl.comments import Comment

from domain.core.errors import Malformed
from tests.house import M
from tests.risk_files import (
    DAYS,
    FUND,
    HEADER,
    PEAKS,
    ROWS,
    TOTAL,
    admitted,
    as_csv,
    as_xlsx,
    as_zip,
    beside,
    determined,
    load,
    losses,
    table,
    warnings,
)

MAY, JUNE = ROWS[:22], ROWS[22:]
DRAFT = losses("loss", lambda loss: loss // 10)
WIDE = [[one[0], "Rally", one[3], two[3]] for one, two in zip(ROWS[::2], ROWS[1::2], strict=True)]
WIDE_HEADER = ["Date", "Scenario", "ALDER", "BIRCH"]
# A second scenario, in which each loses half as much.
TWO = [row for each in ROWS for row in (each, [each[0], "Crash", each[2], each[3] // 2])]


def thousands(loss):
    return loss // 1000


def millions(loss):
    return loss // M


def hide(name):
    return lambda book: setattr(book[name], "sheet_state", "hidden")


def formatted(format):
    def change(book):
        for cell in book.active["D"][1:]:
            cell.number_format = format

    return change


def comment(book):
    book.active["D1"].comment = Comment("In USD thousands", "Risk")


def hide_losses(book):
    book.active.column_dimensions["D"].hidden = True


def merge_days(book):
    for row in range(2, len(ROWS) + 2, 2):
        book.active.merge_cells(f"A{row}:A{row + 1}")


def formulas(*, stored):
    with xlsxwriter.Workbook(content := io.BytesIO(), {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(1, 2, [*HEADER, "Worked"])
        for number, row in enumerate(ROWS, 2):
            sheet.write_row(number, 2, [*row, row[3]])
            sheet.write_formula(number, 5, f"=G{number + 1}", None, row[3] if stored else 0)
        sheet.write_row(number + 1, 2, ["Total", None, None, "=SUM(F3:F66)"])
    return content.getvalue()


def parquet(rows):
    pl.DataFrame(rows[1:], rows[0], orient="row").write_parquet(content := io.BytesIO())
    return content.getvalue()


def at_london_midnight(format, name="day"):
    def row(day, *rest):
        return (f"{datetime.fromisoformat(day) - timedelta(hours=1):{format}}", *rest)

    return table([name, *HEADER[1:]], row)


def with_subtotals(*rows):
    """After each day's rows, those that `rows` make of the day and the sum of its losses."""
    made = [HEADER]
    for one, two in zip(ROWS[::2], ROWS[1::2], strict=True):
        made += [one, two, *(row(one[0], one[3] + two[3]) for row in rows)]
    return made


def summed_up(name, times):
    return table(rows=[*TWO, *([day, name, x, int(loss * times)] for day, _, x, loss in ROWS)])


READ = {
    "a percentage beside": beside("Loss %", lambda loss: 50, "Stress loss"),
    "a ratio beside": beside("Loss (pct of margin)", lambda loss: 50),
    "a gross loss beside": beside("Gross loss", lambda loss: loss * 6, "Uncovered loss"),
    "yesterday's beside": beside("Previous uncovered loss", lambda loss: 1),
    "a hidden draft": as_xlsx(hide("Draft"), Final=losses("Loss USD"), Draft=DRAFT),
    "calculated formulas": formulas(stored=True),
    "merged days": as_xlsx(merge_days, Data=table()),
    "a currency format": as_xlsx(formatted('"$"#,##0.00_);("$"#,##0.00)'), Data=table()),
    **{
        name: losses(name, thousands)
        for name in (
            "Loss (USD '000)",
            "loss_usd_k",
            "Loss ($000s)",
            "Loss in thousands",
            "Loss kUSD",
        )
    },
    **{name: losses(name, millions) for name in ("Loss ($m)", "LossUSDmn", "Stress loss [mm]")},
    "billions": as_xlsx(Data=losses("Loss, US$ bn", lambda loss: loss / 10**9)),
    "cents": losses("Loss (cents)", lambda loss: loss * 100),
    "a column of units": beside("Unit", lambda loss: "USD m", figure=millions),
    "a multiplier": beside("Multiplier", lambda loss: 1000, figure=thousands),
    "units by row": beside(
        "Scale",
        lambda loss: "millions" if loss > 10 * M else "units",
        figure=lambda loss: millions(loss) if loss > 10 * M else loss,
    ),
    "a business unit": beside("Unit", lambda loss: "FX desk"),
    "the fund's currency": beside("Ccy", lambda loss: "usd"),
    "a converted loss": beside("Currency", lambda loss: "JPY", "Loss (USD)"),
    "a code in each cell": losses("loss", "USD {:,}.00".format),
    "a title that repeats the header": losses("Loss (USD m)", millions, above=[["In millions"]]),
    "a title about other things": table(
        above=[["EUR/JPY and GBP swaps; 3M tenor; members over USD 5 million"], ["P&L vectors"]]
    ),
    "gains marked in a column": [
        *beside("Gain/Loss", lambda loss: "Loss"),
        *(["2025-06-17", "Crash", x, 900 * M, "Gain"] for x in ("ALDER", "BIRCH")),
    ],
    "a few large gains": table(below=[["2025-06-17", "Crash", "ALDER", -500 * M]]),
    "Excel's subtotals": with_subtotals(lambda day, sum: [f"{day} Total", "", "", sum]),
    "a total for a member": with_subtotals(lambda day, sum: [day, "Rally", "Total", sum]),
    "all members": with_subtotals(lambda day, sum: [day, "All", "All members", sum]),
    "a total for a day": with_subtotals(lambda day, sum: ["Subtotal", "All", "All", sum]),
    "a total for a scenario": summed_up("Total", 1.5),
    "all scenarios": summed_up("All scenarios", 1.5),
    "the worst scenario": summed_up("Worst case", 1),
    "a scenario that is no total": table(row=lambda day, _, *x: (day, "Total meltdown", *x)),
    "a grand total and a note": table(below=[["Total", "", "", TOTAL], [], ["End of report"]]),
    "a note of two lines": beside("Note", lambda loss: "Checked,\nand agreed"),
    "a wrapped header": losses("Uncovered\nloss"),
    "members in another case": table(row=lambda *x: (*x[:2], x[2].title(), x[3])),
    "a member with an accent": table(rows=[[*x[:2], x[2].replace("E", "É"), x[3]] for x in ROWS]),
    "members as columns": [WIDE_HEADER, *WIDE],
    "members as columns, with a total": as_xlsx(
        Data=[[*WIDE_HEADER, "Total"], *([*x, x[2] + x[3]] for x in WIDE)]
    ),
    "members as columns, in their own units": [
        ["Date", "Scenario", "ALDER (USD m)", "BIRCH", "Currency"],
        *([*x[:2], millions(x[2]), x[3], "USD"] for x in WIDE),
    ],
    "members as columns of Parquet": parquet([WIDE_HEADER, *WIDE]),
    "a dash for zero": table(
        below=[["2025-06-17", "Calm", "ALDER", " - "], ["2025-06-17", "Calm", "BIRCH", "$ \u2013"]]
    ),
    "two files joined": [
        *table(above=[["Losses"]], rows=MAY),
        *table(above=[["Losses"]], rows=JUNE),
    ],
    "two files joined, with totals": [
        *table(rows=MAY, below=[["Total", "", "", 220 * M]]),
        *table(rows=JUNE, below=[["Total", "", "", 600 * M]]),
    ],
    "a multiplier as an exponent": beside("Scale factor", lambda loss: "1e3", figure=thousands),
    "a header that multiplies": losses("Loss x 1,000,000", millions),
    "a currency in words": beside("Currency", lambda loss: "US Dollar"),
    "numbers in a title": table(above=[["Run of 1,000 scenarios at 06:00:00.000, 64 members"]]),
    "a query's output": [HEADER, ["----"] * 4, *ROWS, [], ["64 rows selected."]],
    "summary sheets": as_xlsx(
        Top=[["Largest (USD m)"], ["Date", "Scenario", "Cover 2"], ["2025-06-17", "Rally", 200]],
        Ranks=[["Date", "Scenario", "Member", "Rank"], ["2025-06-17", "Rally", "ALDER", 1]],
        Data=table(),
    ),
    "a column for each member's loss": [["day", "scenario", "ALDER loss", "BIRCH_loss_USD"], *WIDE],
    "ids kept as text": table(row=lambda *x: (*x[:2], f'="{x[2]}"', x[3])),
    "a ZIP of one": as_zip({"out/losses.csv": table(), "__MACOSX/._losses.csv": b"\0\5"}),
    "a ZIP of several": as_zip(
        {
            "may.xlsx": as_xlsx(Data=losses("Loss (USD m)", millions, rows=MAY)),
            "june-1.parquet": parquet(table(rows=JUNE[:9])),
            "june-2.csv": [row[::-1] for row in table(rows=JUNE[9:])],
            "README.txt": b"From the risk system",
        }
    ),
}


@pytest.mark.parametrize("name", READ)
def test_the_file_gives_the_right_fund_and_no_warning(house, tmp_path, name):
    outcome = load(admitted(house), tmp_path, READ[name])
    assert (outcome.status, warnings(outcome)) == ("accepted", {}), outcome
    assert determined(house) == (FUND, {})


GROSS = beside("Uncovered loss", lambda loss: loss, "Loss", lambda loss: loss * 6)
IN_YEN = table([*HEADER, "currency", "USD"], lambda *x: (*x[:3], x[3] * 150, "JPY", x[3]))
NEGATIVE, ASKS_SIGN = {"sign": "losses_negative"}, "set `sign`"
SETTLED = {
    "gross and uncovered": (
        GROSS,
        "could be 'Loss' or 'Uncovered loss'; set `columns`",
        {"columns": {"loss": "uncovered loss"}},
    ),
    "gross and net": (
        beside("Loss net of IM", lambda loss: loss, "Stress loss", lambda loss: loss * 6),
        "set `columns`",
        {"columns": {"loss": "Loss net of IM"}},
    ),
    "unknown headers": (
        table(["Run", "Shock", "Firm", "Amount"]),
        "set `columns`",
        {"columns": {"day": "Run", "scenario": "Shock", "member": "Firm", "loss": "Amount"}},
    ),
    "a column of yen": (
        IN_YEN,
        "'JPY' gives JPY, and forexclear is in USD",
        {"columns": {"loss": "USD"}},
    ),
    "the currency of the trades": (
        beside("ccy", lambda loss: "EUR"),
        "set `currency`",
        {"currency": "USD"},
    ),
    "a title in euros": (table(above=[["Margin in EUR"]]), "set `currency`", {"currency": "USD"}),
    "minus signs": (losses("loss", lambda loss: -loss), ASKS_SIGN, NEGATIVE),
    "brackets": (losses("loss", "({:,}.00)".format), ASKS_SIGN, NEGATIVE),
    "a header of profit": (losses("Stress P&L", lambda loss: -loss), ASKS_SIGN, NEGATIVE),
    "as many gains as losses": (
        losses("loss", lambda x: -x, rows=[*ROWS, *([x[0], "Fall", x[2], -9 * M] for x in ROWS)]),
        ASKS_SIGN,
        NEGATIVE,
    ),
    "a title of profit": (
        losses(
            "loss",
            lambda loss: -loss,
            above=[["Profit and loss by member"]],
            rows=[*ROWS, *([x[0], "Fall", x[2], -500 * M] for x in ROWS)],
        ),
        ASKS_SIGN,
        NEGATIVE,
    ),
    "mostly covered": (
        table(rows=[*ROWS, *([x[0], "Fall", x[2], -500 * M] for x in ROWS)]),
        ASKS_SIGN,
        {"sign": "losses_positive"},
    ),
    **{
        title: (losses("loss", thousands, above=[[title]]), "set `scale` to 1000,", {"scale": 1000})
        for title in ("All figures in thousands", "Stress losses (USD '000)", "Units: $k")
    },
    **{
        title: (losses("loss", millions, above=[[title]]), "set `scale`", {"scale": M})
        for title in ("Units: 1e6", "Multiplier 1,000,000", "Q2 2025 millions", "Losses MUSD")
    },
    "a row of units": (
        [HEADER, ["date", "text", "id", "USD '000"], *losses("", thousands)[1:]],
        "set `scale`",
        {"scale": 1000},
    ),
    "a comment": (as_xlsx(comment, Data=losses("loss", thousands)), "a comment", {"scale": 1000}),
    "a note at the side": (
        as_xlsx(
            Data=[HEADER, [*ROWS[0][:3], 10, None, "Figures in $m"], *losses("", millions)[2:]]
        ),
        "row 2: 'Figures in $m' gives a scale",
        {"scale": M},
    ),
    "a hidden column": (
        as_xlsx(hide_losses, Data=beside("Amount", lambda x: x, figure=lambda x: x * 6)),
        "'loss' is hidden",
        {"columns": {"loss": "Amount"}},
    ),
    "one heading twice": (
        beside("Loss", lambda loss: loss, "Loss", lambda loss: loss * 6),
        "{loss: '#5'}",
        {"columns": {"loss": "#5"}},
    ),
    "a subtotal of some scenarios": (
        summed_up("FX total", 2),
        "set `totals`",
        {"totals": ["FX total"]},
    ),
    "a count that is out": (table(below=[["Record count: 66"]]), "has 64", {"expect_rows": 64}),
    "a footnote": (
        losses("loss", millions, below=[["* Amounts in USD m"]]),
        "`scale`",
        {"scale": M},
    ),
    "a remark beside the header": (
        table([*HEADER, "", "All figures in $m"], lambda *x: (*x[:3], millions(x[3]))),
        "set `scale`",
        {"scale": M},
    ),
    "a cover sheet": (
        as_xlsx(Cover=[["Units", "USD millions"]], Data=losses("loss", millions)),
        "sheet Cover, row 1",
        {"scale": M},
    ),
    "a title about margin": (table(above=[["Margin in millions"]]), "or to 1", {"scale": 1}),
    "shown in millions, held in units": (
        as_xlsx(formatted("#,##0.0,,"), Data=losses("Loss (USD m)")),
        "or to 1 if the cells hold units",
        {"scale": 1},
    ),
    "formulas never calculated": (
        formulas(stored=False),
        "row 3: `loss` is a formula with no stored value",
        {"columns": {"loss": "Worked"}},
    ),
    "only a hidden sheet": (
        as_xlsx(hide("Data"), Cover=[["Hello"]], Data=table()),
        "hidden worksheet Data",
        {"sheet": "Data"},
    ),
    "a draft beside an unknown header": (
        as_xlsx(Draft=DRAFT, Final=losses("Amount")),
        "set `sheet`",
        {"sheet": "Final", "columns": {"loss": "Amount"}},
    ),
    "a second sheet": (
        as_xlsx(May=table(rows=MAY), June=table(rows=JUNE)),
        "or to [May, June]",
        {"sheet": ["May", "June"]},
    ),
    "a second sheet with no header": (
        as_xlsx(
            One=losses("Loss (USD m)", millions, rows=MAY), Two=losses("", millions, rows=JUNE)[1:]
        ),
        "seems to go on in Two; set `sheet` to [One, Two]",
        {"sheet": ["One", "Two"]},
    ),
    "scenarios as columns": (
        [["day", "member", "Rally", "Crash"], *([x[0], x[2], x[3], 5] for x in ROWS)],
        "`across: scenario`",
        {"across": "scenario"},
    ),
    "days as columns": (
        [
            ["scenario", "member", *DAYS],
            *(["Rally", ROWS[n][2], *(x[3] for x in ROWS[n::2])] for n in (0, 1)),
        ],
        "`across: day`",
        {"across": "day"},
    ),
    "a ZIP with other files": (
        as_zip({"losses.csv": table(), "margins.csv": [["day", "member", "peak"]]}),
        "file margins.csv",
        {"files": ["loss*"]},
    ),
    "a total that is out": (
        table(below=[["Total", "", "", TOTAL + 10 * M]]),
        "the total is 830,000,000.00, and the rows add up to 820,000,000.00",
        {"expect_total": TOTAL},
    ),
}


def cause(house, folder, content, **options):
    try:
        outcome = load(house, folder, content, **options)
    except Malformed as error:
        return str(error)
    assert outcome.status == "refused", outcome
    return outcome.message


@pytest.mark.parametrize("name", SETTLED)
def test_a_file_in_doubt_names_the_option_that_gives_the_right_fund(house, tmp_path, name):
    content, message, options = SETTLED[name]
    assert message in cause(admitted(house), tmp_path, content)
    assert load(house, tmp_path, content, **options).status == "accepted"
    assert determined(house) == (FUND, {})


def with_notes(notes):
    rows = [f"{','.join(map(str, row))},{notes.get(n, '')}" for n, row in enumerate(ROWS, 2)]
    return "\n".join(["day,scenario,member,loss,note", *rows]).encode()


REFUSED = {
    "'Loss %' is a ratio": (losses("Loss %"), {"columns": {"loss": "Loss %"}}),
    "line 2: `loss` '12.5%' is a percentage": (losses("loss", lambda loss: "12.5%"), {}),
    "row 2: `loss` is a percentage": (as_xlsx(formatted("0.0%"), Data=table()), {}),
    "row 2: `loss` is a formula": (as_xlsx(Data=losses("loss", "={}".format)), {}),
    "row 66: `loss` is a formula": (as_xlsx(Data=table(below=[["=A2", "=B2", "=C2", "=1"]])), {}),
    "row 2: `BIRCH` is a spreadsheet error": (
        as_xlsx(Data=[WIDE_HEADER, *([*x[:3], "#N/A"] for x in WIDE)]),
        {},
    ),
    "'Loss (EUR)' gives EUR": (losses("Loss (EUR)"), {"currency": "USD"}),
    "'Loss (TRY)' gives TRY": (losses("Loss (TRY)"), {}),
    "'JPY stress losses' gives JPY": (table(above=[["JPY stress losses"]]), {}),
    "line 2: 'JPY' gives JPY": (beside("CCY_CD", lambda loss: "JPY"), {}),
    "gives the rows below it another scale": (
        [*table(rows=MAY), *losses("loss", thousands, rows=JUNE, above=[["In thousands"]])],
        {"scale": 1000},
    ),
    "line 2 gives GBP": (losses("loss", "£{}".format), {}),
    "'loss' gives JPY": (as_xlsx(formatted("[$JPY] #,##0"), Data=table()), {}),
    "line 46: 'EUR' gives EUR": (beside("ccy", lambda x: "EUR" if x > 10 * M else "USD"), {}),
    "the scale 1000000, and `scale` another": (losses("Loss ($m)"), {"scale": 1000}),
    "set `scale` to 1000000,": (table(above=[["In millions"]]), {"scale": 1000}),
    "must be a power of ten": (table(), {"scale": 1024}),
    "`columns` names 'los'": (table(), {"columns": {"los": "loss"}}),
    "the header has no column 'Net'": (table(), {"columns": {"loss": "Net"}}),
    "there are 64 rows, and `expect_rows` is 66": (table(), {"expect_rows": 66}),
    "add up to 820,000,000, and `expect_total` is 820,000,000.01": (
        table(),
        {"expect_total": "820000000.01"},
    ),
    "line 46: a quotation mark opens a cell that swallows the row on line 47": (
        with_notes({46: '"', 47: '"'}),
        {},
    ),
    "line 9: a quotation mark opens a cell that swallows": (with_notes({9: '"so', 50: 'a 5"'}), {}),
    "the scenario 'Total' is not the sum of the others": (summed_up("Total", 2), {}),
    "line 24: the header comes again with other columns or units": (
        [*table(rows=MAY), *losses("loss (USD m)", millions, rows=JUNE)],
        {},
    ),
    "file b.csv, line 2: it repeats the day, scenario and member of": (
        as_zip({"a.csv": table(), "b.csv": table(rows=JUNE)}),
        {},
    ),
    "file b.csv: there is no header": (as_zip({"a.csv": table(rows=MAY), "b.csv": JUNE}), {}),
    "the cell of BIRCH in Crash on 2025-06-17 is empty": (
        [WIDE_HEADER, *WIDE, ["2025-06-17", "Crash", 5, ""]],
        {},
    ),
    "ALDER has a figure twice": (table(below=[["2025-06-17", "Rally", "Alder", 5]]), {}),
    "line 66: `loss` is empty": (as_csv(table()) + b"2025-06-30", {}),
}


@pytest.mark.parametrize("message", REFUSED)
def test_a_file_that_cannot_be_right_is_refused_with_its_cause(house, tmp_path, message):
    content, options = REFUSED[message]
    assert message in cause(admitted(house), tmp_path, content, **options)


def test_control_totals_are_of_the_figures_as_the_sender_wrote_them(house, tmp_path):
    content = losses("P&L ($k)", lambda x: -thousands(x), below=[["Total", "", "", -820_000]])
    options = {"scale": 1000, "expect_rows": 64, "expect_total": -820_000, **NEGATIVE}
    assert load(admitted(house), tmp_path, content, **options).status == "accepted"
    assert determined(house) == (FUND, {})


@pytest.mark.parametrize(
    "content",
    [
        *map(
            at_london_midnight,
            (
                *("%Y-%m-%d %H:%M:%S UTC", "%d/%m/%Y %H:%M GMT", "%Y-%m-%dT%H:%M:%S.000Z"),
                *("%d-%b-%Y %I:%M %p +0000", "%Y-%m-%d %H:%M:%S+00", "%Y-%m-%d 19:00 EDT"),
                *("%Y-%m-%d 19:00 America/New_York", "%a, %d %b %Y 18:00:00 UTC-5"),
                "%Y-%m-%dT19:00-04:00[America/New_York]",
            ),
        ),
        [["All times are UTC"], *at_london_midnight("%Y-%m-%d %H:%M")],
        [[*x, "UTC" if n else "tz"] for n, x in enumerate(at_london_midnight("%Y-%m-%dT%H:%M"))],
        at_london_midnight("%Y-%m-%d %H:%M", "Date (UTC)"),
        at_london_midnight("%Y-%m-%d %H:%M:%S", "timestamp_utc"),
    ],
)
def test_an_instant_falls_on_its_london_day_however_its_zone_is_spelt(house, tmp_path, content):
    load(admitted(house), tmp_path, content)
    [recorded] = [x["data"] for x in house.backstop.events() if "risk_data" in x["type"]]
    assert list(recorded["days"]) == DAYS


def test_a_scenario_that_is_a_date_cell_joins_the_same_text(house, tmp_path):
    """CS1: ALDER loses 900m + 100m and BIRCH 600m + 400m, and 2,000m x 1.1 is 2,200m."""
    admitted(admitted(house, service="swapclear"), service="listed_rates")
    days = pl.date_range(date(2025, 3, 1), date(2025, 6, 30), eager=True)

    def rows(scenario, **peaks):
        return [
            [day, scenario, member, M * (peak if day == date(2025, 6, 17) else 10)]
            for day in days
            for member, peak in peaks.items()
        ]

    load(house, tmp_path, table(rows=rows("15/09/2008", ALDER=900, BIRCH=600)), service="swapclear")
    listed = as_xlsx(Data=table(rows=rows(date(2008, 9, 15), ALDER=100, BIRCH=400)))
    assert not warnings(load(house, tmp_path, listed, service="listed_rates"))
    assert determined(house, "rates") == (2200 * M, {})


def test_a_row_that_other_days_have_is_missed(house, tmp_path):
    outcome = load(admitted(house), tmp_path, table(rows=TWO[:-1]))
    assert "BIRCH in Crash on 2025-06-30" in warnings(outcome)["rows_missing"]


@pytest.mark.parametrize(
    ("code", "content"),
    [
        ("loss_unsure", beside("Initial margin", lambda loss: 500 * M)),
        ("rows_missing", table(row=lambda day, _, member, loss: (day, member, member, loss))),
        ("rows_failed", beside("Run status", lambda loss: "FAILED" if loss > 80 * M else "OK")),
    ],
)
def test_a_file_that_is_read_may_still_be_doubted(house, tmp_path, code, content):
    assert list(warnings(load(admitted(house), tmp_path, content))) == [code]


def test_loading_and_trying_a_file_show_what_was_read(cli):
    Path("june.xlsx").write_bytes(as_xlsx(Final=losses("Stress loss ($m)", millions)))
    admit = [{"type": "admit_member", "member": x, "services": ["forexclear"]} for x in PEAKS]
    record = {"type": "record_stress_losses", "service": "forexclear", "file": "june.xlsx"}
    Path("a.json").write_text(json.dumps([*admit, record]))
    for printed in (cli("run", "a.json"), cli("what-if", "a.json")):
        for line in (
            "Read june.xlsx, sheet Final",
            "loss from 'Stress loss ($m)', multiplied by 1,000,000",
            "64 rows, 32 days, 2 members, 1 scenario; from 2025-05-16 to 2025-06-30",
            "total 820,000,000.00",
            "120,000,000.00 (ALDER, Rally, 2025-06-17) and 80,000,000.00 (BIRCH, Rally,",
        ):
            assert line in printed.out
    read = cli("run", "a.json", "--json").lines[-1]["read"]
    assert (read["rows"], read["total"]) == (64, "820000000.00")


def test_an_edited_file_is_checked_when_it_is_run_as_a_correction(cli):
    admit = [{"type": "admit_member", "member": x, "services": ["forexclear"]} for x in PEAKS]
    record = {"type": "record_stress_losses", "service": "forexclear", "file": "june.csv"}
    Path("a.json").write_text(json.dumps([x | {"at": "2025-07-01"} for x in (*admit, record)]))
    Path("june.csv").write_bytes(as_csv(DRAFT))
    cli("run", "a.json")
    for header, status in (("Loss (EUR)", 1), ("Loss (USD)", 0)):
        Path("june.csv").write_bytes(as_csv(losses(header)))
        assert cli("run", "a.json", "--correct", "--reason", "A draft").status == status


def test_a_sign_that_leaves_no_loss_is_doubted(house, tmp_path):
    assert "sign_unsure" in warnings(load(admitted(house), tmp_path, table(), **NEGATIVE))
