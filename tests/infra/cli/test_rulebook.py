"""`backstop rulebook`, and the rulebooks in the guide to writing one."""

import json
import re
from pathlib import Path

import pytest

from infra.files.rulebooks import edition, editions
from tests.house import M

GUIDE = Path(__file__).parents[3] / "docs/rulebooks.md"
NORTH, BORROWING = re.findall(r"```yaml\n(edition:.*?)```", GUIDE.read_text("utf-8"), re.DOTALL)
ONE_TRANCHE = "[{tranches: [{pot: funded, service: equities, rule: 1}]}]"


def row(printed, first):
    (line,) = (line for line in printed.out.splitlines() if line.startswith(f"{first} "))
    return re.split(r"\s{2,}", line.strip())[1:]


def written(text, name="own.yaml"):
    Path(name).write_text(text, encoding="utf-8")
    return name


def test_list_names_every_edition(cli):
    listed = [each["edition"] for each in cli("rulebook", "list", "--json").json]
    assert listed == ["2012-05", "2013", "2016", "2016-05", "2025-01"]
    assert row(cli("rulebook", "list"), "2012-05")[0] == "2012-05-07"


def test_show_gives_each_parameter_its_citation(cli):
    shown = cli("rulebook", "show", "2013", "--fund", "commodities")
    assert row(shown, "shared_capped_amount") == ["20,000,000.00", "16(c)"]
    assert row(shown, "services.commodities.unfunded.trigger") == ["0.25", "C6(a)"]
    assert row(shown, "services.commodities.minimum")[0] == "750,000.00"
    assert "Fund swapclear" not in shown.out


def test_show_marks_what_is_borrowed_and_renumbers_only_citations(cli):
    listed = cli("rulebook", "show", "2016", "--fund", "listed_rates")
    assert row(listed, "rules.certificate") == ["19", "2013"]
    assert row(listed, "services.listed_rates.unfunded.trigger") == ["0.25", "L6(a)"]
    # Rule 30 became 23, and 30 business days did not.
    assert edition("2016").sizing["forexclear"].cover_two.look_back.business_days == 30


@pytest.mark.parametrize("name", editions())
def test_what_show_prints_as_json_is_the_same_rulebook(cli, name):
    file = written(cli("rulebook", "show", name, "--json").out, "copy.json")
    assert cli("rulebook", "check", file).status == 0
    assert cli("rulebook", "diff", name, file, "--json").json["differences"] == []


@pytest.mark.parametrize("name", editions())
def test_every_shipped_fund_can_be_sized(name):
    assert set(edition(name).sizing) == set(edition(name).funds)


def test_show_finds_the_edition_in_the_log(cli):
    def shown(*arguments):
        return cli("rulebook", "show", "--json", *arguments).json["edition"]

    assert shown() == "2025-01"
    commands = """commands:
      - {type: adopt_rulebook, at: 2012-05-08, edition: 2012-05}
      - {type: admit_member, member: DAMSON, services: [swapclear]}
      - {type: issue_default_notice, default: D1, member: DAMSON, ground: 5(a)}
      - {type: adopt_rulebook, at: 2013-07-01, edition: 2013}
      - {type: adopt_rulebook, at: 2016-01-04, edition: 2016}"""
    assert cli("run", written(commands)).status == 0
    assert [shown(), shown("--as-of", "2014-01-01"), shown("--default", "D1")] == [
        "2016",
        "2013",
        "2012-05",
    ]
    assert cli("rulebook", "show", "2013", "--default", "D1").status == 2


def test_diff_follows_a_service_into_another_fund(cli):
    found = cli("rulebook", "diff", "2013", "2025-01", "--json").json["differences"]
    by_name = {each["name"]: each for each in found}
    assert by_name["services.swapclear.fund"]["after"]["value"] == "rates"
    assert by_name["funds.repoclear.currency"]["before"]["value"] == "EUR"
    assert by_name["rules.certificate"]["kind"] == "renumbered"
    assert by_name["funds.commodities.currency"]["kind"] == "removed"
    assert "services.swapclear.unfunded.trigger" not in by_name

    assert row(cli("rulebook", "diff", "2013", "2016"), "rules.certificate") == ["26", "19"]
    assert "rules.certificate" not in cli("rulebook", "diff", "2013", "2016", "--figures").out


def test_the_guides_own_rulebook_runs_a_default(cli, house):
    assert row(cli("rulebook", "check", written(NORTH)), "energy")[:2] == ["EUR", "power"]
    rulebook = json.loads(cli("rulebook", "show", "own.yaml", "--json").out)
    house.do("adopt_rulebook", rulebook=rulebook)
    house.join("power", ALDER=60 * M, DAMSON=40 * M)
    house.do("issue_default_notice", default="D1", member="DAMSON", ground="4(b)")
    house.lose("power", 64 * M)
    call = {"type": "call_unfunded", "default": "D1", "service": "power"}
    assert house.refused("trigger_not_met", **call).rule == "12(a)"  # 24 / 60 is under a half
    house.lose("power", 6 * M)
    house.do(**call)
    assert house.members("power", "due")["ALDER"] == 42 * M
    assert house.state()["defaults"]["D1"]["certificates"][0]["rule"] == "11"


def test_the_guides_borrowing_changes_only_what_it_says(cli):
    found = cli("rulebook", "diff", "2025-01", written(BORROWING), "--json").json["differences"]
    changed, *removed = found
    assert changed["name"] == "services.equities.unfunded.trigger"
    assert changed["after"] == {"value": "0.1", "rule": "E9"}
    assert {each["name"].rpartition(".")[0] for each in removed} == {"closure.repoclear"}


@pytest.mark.parametrize(
    ("text", "wrong", "right", "cause"),
    [
        (NORTH, "trigger: {value: 1.5", "trigger: {value: 0.5", "1.5 is not between 0 and 1"),
        (NORTH, "curency: EUR", "currency: EUR", "did you mean currency?"),
        (NORTH, "limit: {value: 2}", "limit: {value: 2, rule: 12(c)}", "limit.rule': is missing"),
        (BORROWING, "edition: 2025-02, ", "edition: 2025-01, ", "there is no edition 2025-02"),
        (BORROWING, '["fnds"]', '["*"]', "has no part fnds"),
        (BORROWING, "repo: {method: {value: by_margin, rule: 1}}", "repoclear: null", "not one of"),
    ],
    ids=["range", "misspelt", "uncited", "lender", "part", "fund"],
)
def test_check_names_the_line_and_the_cause(cli, text, wrong, right, cause):
    line = text[: text.index(right)].count("\n") + 1
    checked = cli("rulebook", "check", written(text.replace(right, wrong)))
    assert (checked.status, checked.out) == (2, "")
    assert any(f"own.yaml:{line}:" in x and cause in x for x in checked.err.splitlines())


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (NORTH.replace("calendar: SE", "calendar: ZZ"), "no holidays are known for ZZ"),
        (NORTH.replace("{pot: unfunded}", "{pool: third}"), "no tier takes the unfunded"),
        (
            BORROWING.replace("    services:", f"    recourse: {ONE_TRANCHE}\n    services:"),
            "no tranche takes the unfunded",
        ),
        (BORROWING + "sizing: {rates: {floor: {value: 7000000000}}}", "is above the `cap`"),
        (BORROWING + "auctions: {rates: {service: equities}}", "not a service of rates"),
        ("", "must be a mapping"),
        ("borrows: 3", "must be a list"),
    ],
    ids=["calendar", "tier", "tranche", "floor", "service", "empty", "borrows"],
)
def test_check_finds_faults_between_sections(cli, text, cause):
    checked = cli("rulebook", "check", written(text))
    assert checked.status == 2
    assert "own.yaml" in checked.err
    assert cause in checked.err


def test_unknown_names_are_plain_errors(cli):
    assert "did you mean 2025-01?" in cli("rulebook", "show", "2025").err
    assert "has no fund rates" in cli("rulebook", "show", "2013", "--fund", "rates").err
    assert cli("rulebook", "check", "missing.yaml").status == 2
