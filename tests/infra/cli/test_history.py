"""`backstop history`, and what the other enquiries say of a correction."""

import json
from pathlib import Path

import pytest

from tests.enquiring import ROOT

CASE = ROOT / "tests/cases/corrections/after-cash-moved.yaml"
LOSS = {"type": "record_loss", "default": "D1", "service": "equities"}


def saved(**fields):
    command = {"type": "correct", "by": "olive", "reason": "CEDAR misread it", **fields}
    Path("fix.json").write_text(json.dumps({"commands": [command]}))
    return "fix.json"


@pytest.fixture
def slipped(cli):
    """The case without its correction: a loss of 90m, whose calls of 54m and 18m are paid."""
    Path("slip.yaml").write_text(CASE.read_text().partition("  - type: correct")[0])
    assert cli("run", "slip.yaml").status == 0
    return saved(id="fix", replace={"loss": LOSS | {"amount": 70_000_000}})


def rows(printed):
    return [" ".join(line.split()) for line in printed.out.splitlines()]


def test_a_trial_shows_before_after_and_what_falls_due_and_writes_nothing(cli, slipped):
    log, shown = cli("events").out, rows(cli("what-if", slipped))
    borne = "BIRCH Contributions applied in D1, equities fund GBP"
    assert f"{borne} 17,500,000.00 12,500,000.00 -5,000,000.00" in shown
    assert "BIRCH GBP 0.00 4,000,000.00" in shown
    assert cli("events").out == log


def test_history_says_who_corrected_what_and_why(cli, slipped):
    before = cli("history", "--json").json
    cli("run", slipped)
    assert cli("history", "--json", "--position", before[-1]["position"]).json == before
    loss, fix = cli("history", "--json", "--corrected").json
    assert (loss["standing"], loss["command"]["amount"]) == ("replaced", "70000000.00")
    [told] = loss["corrections"]
    assert (told["correction"], told["by"], told["reason"]) == ("fix", "olive", "CEDAR misread it")
    assert (told["was"]["amount"], fix["by"]) == ("90000000.00", "olive")
    assert any(row.endswith("70000000.00 replaced by fix") for row in rows(cli("history")))
    assert "ALDER GBP 0.00 12,000,000.00" in rows(cli("history", "fix"))
    assert [
        x["type"] for x in cli("history", "--json", "--member", "DAMSON", "--last", 2).json
    ] == [
        "set_contribution",
        "issue_default_notice",
    ]
    assert cli("history", "nothing").status == 2


def test_explain_tells_of_it_but_keeps_the_reason_from_the_member(cli, slipped):
    cli("run", slipped)
    assert "by olive" in (ours := cli("explain", "BIRCH").out)
    assert "CEDAR misread it" in ours
    theirs = cli("explain", "BIRCH", "--for-member").out
    assert ("Correction 1" in theirs, "CEDAR" in theirs) == (True, False)


def test_an_overtaken_document_names_the_one_in_force_and_the_others_keep_their_references(
    cli, slipped
):
    def listed():
        found = cli("documents", "--json", "--default", "D1").json
        return {x["reference"]: x for x in found if x["member"] != "ALDER"}

    first = listed()
    call = next(name for name in first if name.startswith("call-notice"))
    as_issued = cli("document", call).out
    notice = next(x["id"] for x in cli("history", "--json", "--type", "issue_default_notice").json)
    same = {"type": "issue_default_notice", "default": "D1", "member": "DAMSON", "ground": "5(f)"}
    cli("run", saved(id="fix", replace={notice: same, "loss": LOSS | {"amount": 80_000_000}}))
    cli("run", saved(id="again", replace={"loss": LOSS | {"amount": 70_000_000}}))

    now = listed()
    assert [x for x in first if not now[x]["overtaken"]] == [x for x in now if "default-n" in x]
    successor = now[call]["overtaken"]["successor"]
    page = cli("document", call).out
    assert f"Its successor is {successor}" in page
    assert "GBP 18,000,000.00" in page
    assert "GBP 14,000,000.00" in cli("document", successor).out
    assert (
        cli("document", call, "--position", max(x["position"] for x in first.values())).out
        == as_issued
    )

    called = cli("history", "--json", "--type", "call_unfunded").json[0]["id"]
    cli("run", saved(id="third", void=[called]))
    assert "It is withdrawn" in cli("document", successor).out


def test_a_document_that_still_stands_has_the_corrected_name(cli, slipped):
    admitted = cli("history", "--json", "--member", "DAMSON").json[0]
    [notice] = (x for x in cli("documents", "--json").json if x["kind"] == "default-notice")
    named = admitted["command"] | {"at": None, "name": "Damson Bank"}
    cli("run", saved(replace={admitted["id"]: named}))
    page = cli("document", notice["reference"]).out
    assert ("Damson Bank" in page, "overtaken" in page) == (True, False)


def test_a_trial_can_correct_its_own_commands(cli, slipped):
    Path("both.yaml").write_text(
        "commands:\n"
        "  - {type: set_capped_amount, id: more, at: 2025-06-12, fund: equities, amount: 5}\n"
        "  - {type: correct, reason: x, void: [more]}\n"
    )
    state = cli("state", "--json").json
    assert cli("what-if", "both.yaml", "--json").json | {"position": state["position"]} == state


def test_a_replacement_may_name_a_file(cli):
    Path("right.csv").write_text("day,scenario,member,loss\n2025-05-30,S1,A,7\n")
    record = {"type": "record_stress_losses", "service": "forexclear"}
    rows = [{"day": "2025-05-30", "scenario": "S1", "member": "A", "loss": 5}]
    admit = {"type": "admit_member", "at": "2025-06-02", "member": "A", "services": ["forexclear"]}
    Path("a.json").write_text(json.dumps({"commands": [admit, record | {"id": "r", "rows": rows}]}))
    cli("run", "a.json")
    assert cli("run", saved(replace={"r": record | {"file": "right.csv"}})).status == 0
    first, second = (x for x in cli("events").lines if "risk_data_recorded" in x["type"])
    assert first["data"]["days"] != second["data"]["days"]
    assert cli("verify").status == 0
