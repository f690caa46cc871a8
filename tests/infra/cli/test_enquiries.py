import csv
import re
import subprocess
from pathlib import Path

import pytest

from tests.enquiring import SWAPCLEAR, stress
from tests.house import House

LOSS = "commands:\n  - {type: record_loss, default: D1, service: swapclear, amount: 5}\n"


@pytest.fixture
def defaulted(cli):
    assert cli("run", SWAPCLEAR).status == 0
    return cli


@pytest.fixture
def stressed(cli):
    house = House("backstop.db")
    with house.backstop:
        house.join("equities", A=400, B=300, C=200, D=100)
        stress(house, "equities", UP={"A": 900, "B": 700, "D": 80}, DOWN={"A": 100, "C": 240})
    return cli


def test_a_process_that_does_nothing_else_has_the_words_to_explain(defaulted, spawn):
    told, _ = spawn("explain", "BIRCH", "loss").communicate()
    assert "160,000,000.00 x 250,000,000.00 / 800,000,000.00" in told


@pytest.mark.parametrize("asked", ["deadlines", "calls", "explain ALDER"])
def test_piped_output_fits_80_columns_and_loses_no_figure(defaulted, spawn, monkeypatch, asked):
    arguments = [*asked.split(), "--as-of", "2025-06-11"]
    wide = defaulted(*arguments).out
    monkeypatch.delenv("COLUMNS")
    piped, _ = spawn(*arguments, stdin=subprocess.DEVNULL).communicate()
    assert max(map(len, piped.splitlines())) <= 80 < max(map(len, wide.splitlines()))
    figures = [sorted(re.findall(r"[0-9,]+\.[0-9]{2}\b", each)) for each in (piped, wide)]
    assert figures[0] == figures[1] != []


def test_explain(defaulted):
    told = defaulted("explain", "ALDER", "loss").out
    assert "Contributions applied in D1, rates fund: GBP 480,000,000.00" in told
    assert "-500,000,000.00  Less Margin Cover (Rule 15(a)) [" in told
    assert "500,000,000.00" not in defaulted("explain", "ALDER", "--for-member").out
    [due] = defaulted("explain", "ALDER", "call", "--as-of", "2025-06-11", "--json").json["figures"]
    assert due["amount"] == "400000000.00"


def test_diff(defaulted):
    assert "-160,000,000.00" in defaulted("diff", "2025-06-11", "2025-06-12").out
    assert "No figure has changed" in defaulted("diff", "now").out
    found = defaulted("diff", "0", "99999,2025-06-02,known:2199-01-01", "--json").json
    assert (found["start"], len(found["commands"])) == (0, 9)


def test_what_if_prints_the_state_that_a_run_would_leave(defaulted):
    Path("more.yaml").write_text(LOSS)
    before = defaulted("events").out
    assert "1 of 1 commands would be accepted" in defaulted("what-if", "more.yaml").out
    foreseen = defaulted("what-if", "more.yaml", "--json")
    assert defaulted("events").out == before
    defaulted("run", "more.yaml")
    assert (foreseen.status, foreseen.json) == (0, defaulted("state", "--json").json)


def test_what_if_fails_as_a_run_would(defaulted):
    Path("more.yaml").write_text(LOSS)
    refused = defaulted("what-if", "more.yaml", "--as-of", "2025-06-02", "--json")
    assert (refused.status, refused.json["defaults"]) == (1, {})
    assert "more.yaml" in refused.err and "would be refused (unknown_default" in refused.err
    Path("more.yaml").write_text(
        LOSS + "expect: {defaults: {D1: {funds: {rates: {uncovered: 6}}}}}"
    )
    unexpected = defaulted("what-if", "more.yaml")
    assert unexpected.status == 1 and "expected 6.00, found 5.00" in unexpected.err


def test_drill(stressed):
    shown = stressed("drill", "--top", "1").out
    assert "The deepest 1 of 10" in shown and "A + B" in shown
    assert len(stressed("drill", "--singles", "--json").json["funds"][0]["cases"]) == 4
    assert stressed("drill", "--day", "2025-01-01").status == 1


def test_a_reverse_drill(stressed):
    layers = stressed("drill", "--reverse", "--json").json["reverse"]["equities"]
    assert list(layers) == ["capped_amount", "funded", "unfunded"]
    assert layers["funded"]["defaulters"] == ["A", "B"]
    shown = stressed("drill", "--reverse").out
    assert f"{layers['funded']['factor']}     A + B" in shown and "The fewest Defaulters" in shown


def test_exposure(defaulted):
    before = defaulted("exposure", "ALDER", "--as-of", "2025-06-09", "--json").json
    assert before["services"]["swapclear"]["callable_in_period"] == "1200000000.00"
    assert "1,200,000,000.00   S8(d)" in defaulted("exposure", "ALDER", "--as-of", "2025-06-09").out
    assert defaulted("exposure", "ALDRE").status == 2


def test_a_drill_in_several_processes_gives_the_same_report(stressed, monkeypatch):
    alone = stressed("drill", "--jobs", "1", "--json").json
    monkeypatch.setattr("infra.drill_workers.WORTH_SHARING", 1)
    monkeypatch.setattr("os.cpu_count", lambda: 2)
    # Not in this process.
    monkeypatch.setattr("enquiries.rehearsals.rehearsal.Rehearsal.run", None)
    assert stressed("drill", "--jobs", "2", "--json").json == alone


def test_documents(defaulted):
    listed = defaulted("documents", "--member", "DAMSON", "--default", "D1", "--json").json
    assert listed[-1]["reference"] in defaulted("documents").out
    assert defaulted("documents", "--out", "a/b").status == 0
    printed = defaulted("document", listed[-1]["reference"]).out
    assert Path(f"a/b/{listed[-1]['reference']}.html").read_text() == printed
    proof = defaulted("document", listed[0]["reference"], "--json").json["proof"]
    assert defaulted("verify", "--head", proof["hash"]).status == 0


def test_a_members_id_cannot_choose_where_its_page_is_written(cli):
    house = House("backstop.db")
    with house.backstop:
        house.join("equities", **{"../../x": 0, "é" * 128: 0})
    assert cli("documents", "--out", "pages").status == 0
    assert [path.parent.name for path in Path().rglob("*.html")] == ["pages", "pages"]


def test_exports(stressed):
    rows = list(csv.DictReader(stressed("disclosure", "2025-Q2").out.splitlines()))
    [required] = [row for row in rows if row["Reference"] == "4.1.4"]
    assert (required["ReportDate"], required["Value"]) == ("2025-06-30", "1000.00")
    assert '<MktVal Ccy="GBP">400.00</MktVal>' in stressed("contribution-report", "A").out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["explain", "ALDR"], "did you mean ALDER?"),
        (["explain", "ALDER", "losses"], "invalid choice"),
        (["diff", "yesterday"], "is not a time"),
        (["diff", "1,2"], "two of one kind"),
        (["what-if", "none.yaml"], "none.yaml"),
        (["what-if", SWAPCLEAR, "--db", "none.db"], "none.db"),
        (["drill", "--days", "0"], "not a whole number from 1"),
        (["drill", "--day", "May"], "day: 'May' is not a time"),
        (["document", "certificate"], "there is no document"),
        (["documents", "--default", "D2"], "there is no default"),
        (["disclosure", "2025"], "is not a quarter"),
    ],
)
def test_bad_input_is_named(defaulted, arguments, message):
    printed = defaulted(*arguments)
    assert (printed.status in (2, 3), printed.out) == (True, "")
    assert message in printed.err and not Path("none.db").exists()
