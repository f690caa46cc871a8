import json
from contextlib import closing
from hashlib import sha256

import pytest

from consumers.log.verify import verify
from consumers.stream.intake import REFUSALS, Intake
from domain.catalogue import COMMAND_TYPES
from domain.core.errors import Damaged, Unreachable
from infra.kafka.commands import MAX_COMMAND_BYTES, decode_command
from infra.wiring import wire
from tests.consumers.stream.fakes import Commands, drain
from tests.sample_log import admission, contribution, state_in


@pytest.fixture
def system():
    with closing(wire(":memory:", create=True)) as system:
        yield system
        assert verify(system.store).faults == []


@pytest.fixture
def queue():
    return Commands()


@pytest.fixture
def send(system, queue):
    """Send messages, run a new intake until it is idle, and give the outcomes that it told."""

    def send(*messages):
        queue.values += [m if isinstance(m, bytes) else json.dumps(m).encode() for m in messages]
        before = len(queue.answers)
        drain(Intake(queue, system.writer, decode_command))
        return [answer.outcome for answer in queue.answers[before:]]

    return send


def codes(outcomes):
    return [outcome.code or outcome.status for outcome in outcomes]


def test_every_message_is_answered_in_order(send, queue):
    alder = admission("ALDER")
    outcomes = send(alder, alder, alder | {"member": "X"}, b"?", contribution("BIRCH", "1.00"))
    assert codes(outcomes) == [
        "accepted",
        "duplicate",
        "id_conflict",
        "malformed",
        "unknown_member",
    ]
    assert [answer.message.offset for answer in queue.answers if answer.is_dead_letter] == [3]
    assert queue.waiting() == 0


@pytest.mark.parametrize(
    ("message", "id", "reason"),
    [
        (b"", "", "not valid JSON"),
        (b"\xff\xfd\xfa", "", "not UTF-8"),
        (b"[1]", "", "must be a mapping"),
        (b"[" * 100_000, "", "nested more than"),
        (b'{"id": "a", "id": "b"}', "", "repeated"),
        (b'{"id": "\\ud800", "type": "admit_member"}', "", "member"),
        (b" " * (MAX_COMMAND_BYTES + 1), "", "larger than the limit"),
        (admission("A", id=None), "", "'id': is missing"),
        ({"id": "c1", "type": "admit_membr"}, "c1", "did you mean admit_member"),
        (contribution("A", "1.001", id="c2"), "c2", "more than 2 decimals"),
        ({"id": "c3", "type": "adopt_rulebook", "file": "rules.yaml"}, "c3", "file"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_a_malformed_message_is_a_dead_letter_and_the_next_is_served(send, message, id, reason):
    bad, good = send(message, admission("ALDER"))
    assert (bad.id, bad.status, bad.code, good.status) == (id, "refused", "malformed", "accepted")
    assert reason in bad.message


def test_a_bare_number_is_not_read_through_a_float(send, system):
    exact = json.dumps(contribution("ALDER", "?")).replace('"?"', "90071992547409.93").encode()
    send(admission("ALDER"), exact)
    members = state_in(system.store)["services"]["swapclear"]["members"]
    assert members["ALDER"]["determined"] == "90071992547409.93"


@pytest.mark.parametrize("failure", ["answer", "acknowledge"])
def test_a_crash_does_not_let_later_state_overturn_a_refusal(send, queue, system, failure):
    queue.fail_at = failure
    with pytest.raises(Unreachable):
        send(contribution("ALDER", "5.00"), admission("ALDER"))
    assert codes(send()) == ["unknown_member", "duplicate"]
    assert state_in(system.store)["funds"]["rates"]["amount"] == "0.00"


def test_a_refused_command_needs_a_new_id_or_new_content(send):
    early = contribution("ALDER", "5.00")
    first, _, in_the_same_batch = send(early, admission("ALDER"), early)
    assert send(early) == [first] == [in_the_same_batch]
    assert codes(send(early | {"id": "again"}, early | {"amount": "6.00"})) == ["accepted"] * 2


@pytest.mark.parametrize(("confirm", "hashed"), [([], ""), (["old_date"], ',["old_date"]')])
def test_a_refusal_is_found_under_the_key_that_earlier_releases_gave_it(
    send, system, confirm, hashed
):
    content = '{"amount":"5.00","fund":"rates","type":"set_capped_amount"}'
    key = sha256(f'["\\u00e9",{content}{hashed}]'.encode()).hexdigest()
    system.store.put_note(REFUSALS, key, b'{"id": "x", "status": "refused", "code": "earlier"}')
    assert codes(send(json.loads(content) | {"id": "é", "confirm": confirm})) == ["earlier"]


def test_a_database_outage_is_never_an_answer(send, queue, system, monkeypatch):
    def lost(*_):
        raise Unreachable("the database went away")

    with monkeypatch.context() as patch, pytest.raises(Unreachable):
        patch.setattr(system.store, "append", lost)
        send(admission("ALDER"))
    assert (queue.answers, queue.waiting()) == ([], 1)
    assert codes(send()) == ["accepted"]


def test_a_command_that_trips_a_fault_blocks_no_other(send, queue, monkeypatch, caplog):
    monkeypatch.setattr(COMMAND_TYPES["set_contribution"], "decide", lambda *_: 1 / 0)
    poison = contribution("ALDER", "5.00")
    outcomes = send(admission("ALDER"), admission("BIRCH"), poison, admission("CEDAR"))
    assert codes(outcomes) == ["accepted", "accepted", "internal_error", "accepted"]
    assert queue.answers[2].is_dead_letter
    assert "ZeroDivisionError" in caplog.text
    monkeypatch.undo()
    assert codes(send(poison)) == ["internal_error"]


def test_a_log_that_loses_events_between_two_batches_decides_no_more(system, queue):
    queue.values.append(json.dumps(admission("ALDER")).encode())
    drain(Intake(queue, system.writer, decode_command))
    queue.values.append(json.dumps(admission("BIRCH")).encode())
    with closing(wire(":memory:", create=True)) as empty, pytest.raises(Damaged):
        Intake(queue, empty.writer, decode_command).step()
    assert (len(queue.answers), queue.acknowledged) == (1, 1)


def test_a_strict_refusal_is_remembered_and_can_be_sent_again_confirmed(send):
    slip = admission("ALDER") | {"at": "2152-06-02"}
    send({"type": "set_strict", "id": "strict", "required": True})
    [first], [again] = send(slip), send(slip)
    [confirmed] = send(slip | {"confirm": ["future_date"]})
    assert codes([first, again, confirmed]) == ["confirmation_required"] * 2 + ["accepted"]
    assert [each.code for each in first.warnings] == ["future_date"]
    assert first.warnings == again.warnings == confirmed.warnings
