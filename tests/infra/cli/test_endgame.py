"""The deadlines, and the views of a default's end, on the shipped whole default."""

import re
from pathlib import Path

import pytest

from tests.endgame import Spent
from tests.house import House, M

EXAMPLE = Path(__file__).parents[3] / "examples" / "whole-default.yaml"


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    path = tmp_path_factory.mktemp("whole") / "whole.db"
    with House(path).backstop as backstop:
        backstop.run(EXAMPLE)
    return path


def due(cli, *arguments):
    rows = cli("deadlines", "--json", *arguments).json
    return [(x["due_on"], x["member"], x["rule"], x["amount"], x["command"]) for x in rows]


def test_deadlines_follow_the_default(cli, whole):
    def on(day, *more):
        return due(cli, "--db", whole, "--as-of", f"2025-06-{day}", *more)

    assert on(10)[0] == ("2025-06-11", None, "Client Clearing Annex 4.1", None, "port_account")
    assert ("2025-09-10", None, "22", "100000000.00", None) in on(10)
    assert on(10)[-1] == (None, None, "16(b)", None, "certify_default_loss")
    assert on(12, "--member", "CEDAR") == [
        ("2025-06-13", "CEDAR", "F8", "20000000.00", "record_payment"),
        ("2025-06-13", "CEDAR", "S8", "36800000.00", "record_payment"),
    ]
    assert on(13) == [("2025-06-27", None, "F9", None, "open_ballot")]
    assert on(17)[-1] == (None, None, "F9(a)", None, "open_ballot")
    assert on(18, "--member", "BIRCH") == [
        ("2025-06-19", "BIRCH", "F10", None, "record_voluntary_payment")
    ]
    # The determination is made, and those yet to volunteer have the rest of the day.
    assert on(19)[0][::2] == ("2025-06-19", "F10", "record_voluntary_payment")
    assert ("2025-06-20", None, "F11", None, "close_service") in on(19)
    assert set(on(20)) == {
        ("2025-06-20", None, "F11", "15000000.00", "pay_closure_instalment"),
        ("2025-06-20", None, "F11", "5000000.00", "pay_closure_instalment"),
        ("2025-06-20", "CEDAR", "F11", "20000000.00", "record_closure_payment"),
    }
    assert cli("deadlines", "--db", whole).out == "Nothing is due.\n"


def test_a_member_that_misses_a_call_is_overdue_and_can_be_declared_in_default(cli):
    house = House("backstop.db")
    spent = Spent(house, calls=False)
    house.do("call_unfunded", default="D1", service="forexclear")
    for member, amount in (("A", 50), ("B", 30), ("C", 5)):
        house.do("record_payment", service="forexclear", member=member, amount=amount * M)
    assert "OVERDUE" not in cli("deadlines", "--on", "2025-06-11").out
    late = cli("deadlines", "--on", "2025-06-12").out
    assert "2025-06-11 OVERDUE" in late and "(issue_default_notice): C." in late
    house.do("issue_default_notice", at="2025-06-12", default="D2", member="C", ground="5(f)")
    assert "issue_default_notice" not in cli("deadlines", "--on", "2025-06-12").out
    house.do("attribute_losses", default="D1")
    # What C paid had fallen due before its own notice.
    assert spent["borne"] == {"A": 100, "B": 60, "C": 25}
    house.backstop.close()


def test_votes_charges_certificates_and_insurers_have_deadlines(cli):
    house = House("backstop.db")
    spent = Spent(house, "equities")
    house.do("issue_rule19_certificate", default="D1", insurance={"equities": 30 * M})
    house.do("attribute_losses", default="D1")
    spent.start().day(11, fields={"paid": False})
    spent.do("open_ballot", closes_on="2025-06-12")
    spent.do("cast_vote", member="A", in_favour=True)
    house.do("record_loss", default="D1", service="equities", amount=M)
    house.do("certify_default_loss", default="D1")
    charge = ("2025-06-11", "C", "E10", "10000000.00", "record_charge_payment")
    vote = ("2025-06-12", "C", "E10(d)(ii)", None, "cast_vote")
    assert due(cli, "--on", "2025-06-12", "--member", "C") == [charge, vote]
    assert due(cli, "--on", "2025-06-13", "--member", "C") == [charge]
    assert due(cli, "--on", "2025-06-12")[-2:] == [
        (None, None, "19", "51000000.00", "issue_rule19_certificate"),
        (None, None, "15(f)", "30000000.00", "record_insurance_payment"),
    ]
    house.backstop.close()


def test_programs_get_the_figures(cli, whole):
    def view(name):
        return cli(name, "D1", "--db", whole, "--json").json

    [period] = view("distribution")
    assert period["days"][1]["members"] == {"ALDER": "130000000.00", "BIRCH": "-30000000.00"}
    assert [ballot["carried"] for ballot in period["ballots"]] == [True, False]
    assert view("closure")["closures"][0]["net_sums"]["CEDAR"] == "-20000000.00"
    assert view("recoveries")["recoveries"][0]["repaid"]["voluntary"] == {"BIRCH": "20000000.00"}
    assert [loss["number"] for loss in view("losses")] == [1, 2, 3, 4, 5, 6, 7]


@pytest.mark.parametrize(
    ("name", "shown", "before"),
    [
        ("distribution", "lost: those in favour hold less than 75%", "no loss distribution"),
        ("closure", "-510,000,000.00", "no closure"),
        ("recoveries", "408,000,000.00", "Nothing has been recovered"),
        ("losses", "CHARITY", "100,000,000.00"),
    ],
)
def test_people_get_tables(cli, whole, name, shown, before):
    assert shown in cli(name, "D1", "--db", whole).out
    assert before in cli(name, "D1", "--db", whole, "--as-of", "2025-06-10").out
    unknown = cli(name, "D2", "--db", whole)
    assert unknown.status == 2 and "there is no default D2" in unknown.err


def test_a_bad_day_or_member_is_named(cli, whole):
    assert "'soon' is not a day" in cli("deadlines", "--db", whole, "--on", "soon").err
    assert "did you mean ALDER" in cli("deadlines", "--db", whole, "--member", "alder").err


def test_a_leaver_is_due_its_contribution_and_a_shared_capped_amount_needs_no_certificate(cli):
    house = House("backstop.db")
    house.do("adopt_rulebook", edition="2013")
    house.join("equities", A=50 * M, D=M)
    house.do("resign_from_service", service="equities", member="A", effective_on="2025-09-01")
    house.default("D")
    house.do("record_loss", default="D1", service="equities", amount=21 * M)
    house.do("certify_default_loss", default="D1")
    assert due(cli, "--on", "2025-06-03") == [
        ("2025-09-01", None, "33", None, "repay_contribution"),
        (None, None, "28", "20000000.00", "attribute_losses"),
    ]
    house.backstop.close()


@pytest.mark.parametrize(
    "asked",
    [
        "deadlines",
        "calls",
        "replay",
        "statement ALDER",
        *(f"{view} D1" for view in ("losses", "auctions", "accounts", "distribution", "closure")),
        "auctions D1 SECOND",
        "explain ALDER",
    ],
)
def test_a_table_fits_a_narrow_terminal_and_loses_no_figure(cli, whole, monkeypatch, asked):
    day = "2025-06-12" if asked in ("deadlines", "calls") else "2025-06-20"

    def shown(columns):
        monkeypatch.setenv("COLUMNS", str(columns))
        return cli(*asked.split(), "--db", whole, "--as-of", day).out

    narrow, wide = shown(80), shown(500)
    assert [line for line in narrow.splitlines() if len(line) > 80] == []
    figures = [sorted(re.findall(r"[0-9,]+\.[0-9]{2}\b", each)) for each in (narrow, wide)]
    assert figures[0] == figures[1] != []
