"""After `run --correct`, the state is that of a new log given the edited file."""

import json
from itertools import count
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from backstop import Backstop
from tests.consumers.runs.conftest import ADMIT, ATTRIBUTE, D1, EQUITIES, NOTICE, loss
from tests.house import M

CORRECT = ("--correct", "--reason", "It was keyed wrongly")
KEYED = [*ADMIT, NOTICE, loss(4 * M), *ATTRIBUTE]
MEANT = [*ADMIT, NOTICE, loss(5 * M), *ATTRIBUTE]


def cover(amount, **fields):
    return {"type": "record_margin_cover", **D1, **EQUITIES, "amount": amount, **fields}


def test_an_edited_loss_takes_the_place_of_the_old_one(run, waterfall):
    run(KEYED)
    assert run(MEANT, *CORRECT) == ["accepted"]
    assert run(MEANT, *CORRECT) == []
    assert run(MEANT) == ["duplicate"] * 9
    # The Defaulter's own 1m meets the first of it.
    assert (waterfall()["loss"], waterfall()["borne"]) == ("5000000.00", {"ALDER": "4000000.00"})


def test_even_if_the_edit_has_been_run_without_the_flag(run, waterfall):
    run(KEYED)
    run(MEANT)
    assert waterfall()["loss"] == "9000000.00"
    assert run(MEANT, *CORRECT) == ["accepted"]
    assert (waterfall()["loss"], waterfall()["borne"]) == ("5000000.00", {"ALDER": "4000000.00"})


def test_a_missed_line_goes_where_the_file_has_it(run, waterfall):
    run(KEYED)
    assert run([*KEYED[:6], cover(M), *ATTRIBUTE], *CORRECT) == ["accepted"]
    assert waterfall()["borne"] == {"ALDER": "2000000.00"}


def test_a_wrong_year_and_the_line_that_it_kept_out(run, cli):
    capped = {"type": "set_capped_amount", "fund": "equities", "amount": M}
    keyed = run([*ADMIT, capped | {"at": "2152-06-03"}, NOTICE])
    assert keyed[4:] == ["accepted future_date", "out_of_order"]
    assert run([*ADMIT, capped | {"at": "2025-06-03"}, NOTICE], *CORRECT) == ["accepted"]
    assert cli("state", "--json").json["defaults"]["D1"]["member"] == "DAMSON"


def test_a_line_that_comes_back_is_not_skipped_in_silence(run, waterfall):
    whole = [*ADMIT, NOTICE, loss(4 * M), loss(M)]
    run(whole)
    run(whole[:-1], *CORRECT)
    assert run(whole)[-1] == "duplicate voided_duplicate"
    assert waterfall()["loss"] == "4000000.00"
    run(whole, *CORRECT)
    assert waterfall()["loss"] == "5000000.00"


def test_a_file_that_is_edited_to_match_a_correction_from_elsewhere_is_a_duplicate(run, cli):
    run(KEYED)
    id = cli("run", "day.jsonl", "--json").lines[5]["id"]
    correction = {"type": "correct", "reason": "A slip", "replace": {id: loss(5 * M)}}
    assert run([correction], name="other.jsonl") == ["accepted"]
    assert run(KEYED) == run(MEANT) == ["duplicate"] * 9


def test_another_files_command_is_not_this_ones_to_void(run, waterfall):
    run([*ADMIT, NOTICE, loss(4 * M)], name="other.jsonl")
    run([loss(4 * M, at="2025-06-10"), cover(M)])
    assert run([cover(M, at="2025-06-10")], *CORRECT) == []
    assert waterfall()["loss"] == "4000000.00"


def test_a_name_that_is_used_again_and_again_corrects_only_its_last_use(run, waterfall):
    run([*ADMIT, NOTICE], name="other.jsonl")
    for amount in (1, 20):
        run([loss(amount, at="2025-06-10")])
    run([loss(300, at="2025-06-10")], *CORRECT)
    assert waterfall()["loss"] == "301.00"


def test_a_refused_correction_changes_nothing_and_can_be_given_again(run, waterfall):
    run(KEYED)
    assert run([*ADMIT, *KEYED[5:]], *CORRECT) == ["correction_conflicts"]
    assert run(KEYED) == ["duplicate"] * 9
    assert run(MEANT, *CORRECT) == ["accepted"]


def test_a_line_that_was_refused_is_left_out_when_the_run_keeps_going(run, waterfall):
    early = loss(4 * M, id="L1", at="2025-06-10")
    run([*ADMIT, early, NOTICE, loss(4 * M)], "--keep-going")
    edited = [*ADMIT, early, NOTICE, loss(5 * M)]
    assert run(edited, "--keep-going", *CORRECT) == ["accepted", "unknown_default"]
    run(edited, "--keep-going")
    assert waterfall()["loss"] == "5000000.00"


def test_with_no_earlier_run_only_ids_can_tell_what_changed(run, cli, waterfall):
    run([*ADMIT, NOTICE, loss(4 * M, id="L")], name="other.jsonl")
    run([*ADMIT, NOTICE, loss(5 * M)], *CORRECT)
    printed = cli("run", "day.jsonl", *CORRECT)
    assert (printed.status, "no note of an earlier run" in printed.err) == (2, True)
    assert run([*ADMIT, NOTICE, loss(5 * M, id="L")], *CORRECT) == ["accepted"]
    assert waterfall()["loss"] == "5000000.00"


def test_under_four_eyes_it_is_proposed(run, cli, waterfall, monkeypatch):
    run(KEYED)
    run([{"type": "set_four_eyes", "required": True}], name="other.jsonl")
    edited = [*MEANT[:6], cover(M), *ATTRIBUTE]
    assert run(edited, *CORRECT) == ["approval_required"]

    def sign_in(name, role):
        token = cli("token", "add", name, "--role", role, "--json").json["token"]
        monkeypatch.setenv("BACKSTOP_TOKEN", token)

    sign_in("ann", "operator")
    assert cli("propose", "P", "day.jsonl", *CORRECT).status == 0
    sign_in("bob", "approver")
    assert cli("approve", "P", cli("proposals", "P", "--json").json["figures"]).status == 0
    assert run(edited) == ["duplicate"] * 10
    assert waterfall()["borne"] == {"ALDER": "3000000.00"}


@pytest.mark.parametrize("flags", [["--correct"], ["--reason", "x"], ["day.jsonl", *CORRECT]])
def test_it_needs_a_reason_and_one_file(run, cli, flags):
    run(KEYED)
    assert cli("run", "day.jsonl", *flags).status == 2


# Few values, so that identical lines, moves and returns are common. Any such file is accepted.
_STEPS = st.sampled_from(
    [
        *([make(x * M)] for make in (loss, cover) for x in (1, 2)),
        *([loss(x * M, id="L")] for x in (1, 3)),
        [loss(2 * M), *ATTRIBUTE],
        [cover(M, at="next")],
    ]
)


def _file(steps):
    days, lines = count(11), []
    for line in (each for step in steps for each in step):
        if not (line.get("id") and any("id" in each for each in lines)):
            lines.append(line | {"at": f"2025-06-{next(days)}"} if "at" in line else line)
    return "\n".join(map(json.dumps, [*ADMIT, NOTICE, *lines]))


@settings(max_examples=40)
@given(st.lists(st.tuples(st.lists(_STEPS, max_size=5), st.booleans()), min_size=2, max_size=3))
def test_any_run_of_edits(tmp_path_factory, versions):
    path = Path(tmp_path_factory.mktemp("edits"), "day.jsonl")
    with Backstop(":memory:", create=True) as edited, Backstop(":memory:", create=True) as fresh:
        for number, (steps, is_run_first) in enumerate(versions):
            path.write_text(_file(steps))
            if is_run_first or not number:
                edited.run(path)
            corrected = edited.correct(path, "An edit")
            assert corrected.ok, corrected
        again = edited.run(path).outcomes
        assert {(each.status, each.warnings) for each in again} == {("duplicate", ())}
        assert fresh.run(path).ok
        assert edited.state() | {"position": 0} == fresh.state() | {"position": 0}


def test_one_more_of_an_identical_line_counts_after_another_was_voided(run, waterfall):
    run([*ADMIT, NOTICE, loss(M), cover(M), loss(M)])
    run([*ADMIT, NOTICE, cover(M), loss(M)], *CORRECT)
    assert run([*ADMIT, NOTICE, cover(M), loss(M), loss(M)])[-2:] == ["duplicate", "accepted"]
    assert waterfall()["loss"] == "2000000.00"
