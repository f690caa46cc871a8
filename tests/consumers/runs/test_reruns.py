"""Running a file again is harmless, and what has changed since is said."""

import json
from pathlib import Path

import pytest

from tests.consumers.runs.conftest import ADMIT, ATTRIBUTE, EQUITIES, NOTICE, loss, told
from tests.house import M

STRICT = {"type": "set_strict", "required": True}
# The loss is keyed before its notice, refused, and keyed again.
TOO_SOON = [*ADMIT, loss(4 * M, id="L1", at="2025-06-10"), NOTICE, loss(4 * M, id="L2")]
OWING = [ADMIT[0], {"type": "set_contribution", **EQUITIES, "member": "ALDER", "amount": M}]
PAYMENT = {"type": "record_payment", "at": "2025-06-03", **EQUITIES, "member": "ALDER", "amount": 5}


@pytest.mark.parametrize("batch_size", [1, 2, 1000])
def test_a_refused_line_stays_refused(run, waterfall, monkeypatch, batch_size):
    monkeypatch.setattr("consumers.runs.running.BATCH_SIZE", batch_size)
    assert run(TOO_SOON)[4:] == ["unknown_default"]
    assert run(TOO_SOON, "--keep-going")[4:] == ["unknown_default", "accepted", "accepted"]
    assert run(TOO_SOON)[4:] == ["unknown_default"]
    for name in ("day.jsonl", "moved/day.jsonl", "moved/day.jsonl"):
        again = run(TOO_SOON, "--keep-going", name=name)
        assert again[4:] == ["unknown_default", "duplicate", "duplicate"]
    assert waterfall()["loss"] == "4000000.00"


def test_it_is_tried_again_once_the_log_has_a_command_from_elsewhere(run):
    assert run([loss(M, at="2025-06-10")]) == ["unknown_default"]
    run([*ADMIT, NOTICE], name="other.jsonl")
    assert run([loss(M, at="2025-06-10")]) == ["accepted"]


def test_or_once_the_file_has_changed(run):
    assert run([*ADMIT, loss(M, at="2025-06-10")])[4:] == ["unknown_default"]
    assert run([*ADMIT, NOTICE, loss(M)]) == ["duplicate"] * 4 + ["accepted"] * 2


def test_a_file_that_only_grows_draws_no_warning(run):
    run([*ADMIT, NOTICE, loss(4 * M), *ATTRIBUTE])
    again = run([*ADMIT, NOTICE, loss(4 * M), *ATTRIBUTE, loss(M), *ATTRIBUTE])
    assert again == ["duplicate"] * 9 + ["accepted"] * 4


def test_an_edit_is_said_once_with_the_decisions_that_it_leaves_stale(run):
    run([*ADMIT, NOTICE, loss(4 * M), *ATTRIBUTE])
    edited = [*ADMIT, NOTICE, loss(5 * M), *ATTRIBUTE]
    assert (
        run(edited)[4:]
        == ["duplicate", "accepted file_changed"] + ["duplicate stale_duplicate"] * 3
    )
    assert run(edited) == ["duplicate"] * 9


def test_an_edit_of_a_line_with_an_id_is_refused_and_explained(run):
    run([*ADMIT, NOTICE, loss(4 * M, id="L")])
    assert run([*ADMIT, NOTICE, loss(5 * M, id="L")])[-1] == "id_conflict file_changed"


@pytest.mark.parametrize("removed", [5, 6])
def test_a_removal_is_said_at_the_nearest_line(run, removed):
    lines = [*ADMIT, NOTICE, loss(4 * M), loss(M)]
    run(lines)
    del lines[removed]
    assert run(lines) == ["duplicate"] * 5 + ["duplicate file_changed"]


def test_lines_that_only_change_places_are_no_edit(run):
    run([*ADMIT, NOTICE, loss(4 * M), loss(M)])
    assert run([*ADMIT, NOTICE, loss(M), loss(4 * M)]) == ["duplicate"] * 7


def test_a_namesake_in_another_folder_is_the_same_file_only_if_they_share_a_command(run):
    run([*ADMIT, NOTICE, loss(4 * M)], name="june/day.jsonl")
    assert run([loss(M, at="2025-07-01")], name="july/day.jsonl") == ["accepted"]
    moved = run([*ADMIT, NOTICE, loss(5 * M, at="2025-07-02")], name="copy/day.jsonl")
    assert moved[-1] == "accepted file_changed"


def test_an_equal_payment_from_another_file_may_be_a_second_one(run):
    run([*OWING, PAYMENT], name="morning.jsonl")
    for _ in range(2):
        assert run([PAYMENT]) == ["duplicate possible_repeat"]
    assert run([PAYMENT | {"id": "second"}]) == ["accepted"]
    assert run([*OWING, PAYMENT], name="morning.jsonl") == ["duplicate"] * 3


def test_a_decision_is_stale_only_if_its_own_inputs_have_changed(run):
    settle = {"type": "settle_calls", **EQUITIES}
    run([*OWING, settle])
    other_fund = {"type": "set_capped_amount", "fund": "rates", "amount": M}
    assert run([*OWING, other_fund, settle])[2:] == ["accepted", "duplicate"]
    more = OWING[1] | {"amount": 2 * M}
    assert run([*OWING, other_fund, more, settle])[3:] == ["accepted", "duplicate stale_duplicate"]


def test_strict_mode_holds_an_edit_back_until_it_is_confirmed(run, waterfall):
    run([STRICT, *ADMIT, NOTICE, loss(4 * M)])
    for _ in range(2):
        assert (
            run([STRICT, *ADMIT, NOTICE, loss(5 * M)])[-1] == "confirmation_required file_changed"
        )
    confirmed = [STRICT, *ADMIT, NOTICE, loss(5 * M, confirm=["file_changed"])]
    assert run(confirmed)[-1] == "accepted file_changed"
    assert run([STRICT, *ADMIT, NOTICE, loss(5 * M)])[-1] == "duplicate"
    assert waterfall()["loss"] == "9000000.00"


def test_strict_mode_does_not_skip_a_possible_repeat(run):
    run([STRICT, *OWING, PAYMENT], name="morning.jsonl")
    assert run([PAYMENT]) == ["confirmation_required possible_repeat"]


def test_people_are_told_where_and_the_exit_status_is_unchanged(run, cli):
    run([*OWING, PAYMENT], name="morning.jsonl")
    Path("noon.jsonl").write_text(Path("morning.jsonl").read_text().splitlines()[-1])
    printed = cli("run", "noon.jsonl")
    assert printed.status == 0
    assert "noon.jsonl:1: warning (possible_repeat)" in printed.err
    assert "morning.jsonl" in printed.err


def test_what_happened_after_a_decision_does_not_make_it_stale(run, cli):
    run(OWING, name="facts.jsonl")
    run([{"type": "settle_calls", "at": "2025-06-03", **EQUITIES}])
    later = OWING[1] | {"at": "2025-07-01", "amount": 2 * M}
    Path("july.jsonl").write_text(json.dumps(later))
    assert told(cli("run", "july.jsonl", "day.jsonl", "--json").lines) == ["accepted", "duplicate"]
