"""An event that is too large for one message. The limit is lowered, so that most events are."""

import json
import subprocess
import sys
from contextlib import closing
from dataclasses import replace

import pytest
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

from backstop import Backstop
from consumers.log.replay import Point
from consumers.stream.projector import Projector
from domain import parts
from domain.core.errors import Damaged
from domain.record import read_record
from enquiries.diff import diff
from enquiries.documents import list_documents
from enquiries.explain import explain
from infra.audit.audit import audit
from infra.audit.export import export
from infra.audit.signing import signer_of
from infra.store.opening import open_store
from tests.consumers.stream.fakes import Events, drain
from tests.sample_log import events_in, state_in
from tests.test_cases import ROOT

PART = "backstop.event_part.v1"
LIMIT = 700


@pytest.fixture(scope="module")
def logs(tmp_path_factory):
    """The same history in whole events, and in parts."""
    whole, parted = (tmp_path_factory.mktemp("parts") / "log.db" for _ in range(2))
    for db, limit in ((whole, parts.MAX_DATA_BYTES), (parted, LIMIT)):
        with pytest.MonkeyPatch.context() as patch, Backstop(db, create=True) as backstop:
            patch.setattr(parts, "MAX_DATA_BYTES", limit)
            assert backstop.run(ROOT / "examples/whole-default.yaml").ok
    return whole, parted


@pytest.fixture
def stores(logs):
    whole, parted = (open_store(str(db), create=False) for db in logs)
    with closing(whole), closing(parted):
        yield whole, parted


def test_a_consumer_can_join_the_parts_from_the_manual_alone(logs):
    whole, parted = ([json.loads(each) for each in events_in(db)] for db in logs)
    found, text, postings = [], "", []
    for event in parted:
        kind, data = event["type"], event["data"]
        assert len(json.dumps(data, separators=(",", ":"))) <= LIMIT
        if kind == PART:
            text, postings = text + data["text"], postings + data["postings"]
            if data["part"] < data["parts"]:
                continue
            kind, data = data["of"], json.loads(text) | {"postings": postings}
            text, postings = "", []
        found.append((kind, event["subject"], event["subjectversion"], data))
    assert len(parted) > 2 * len(whole)
    assert found == [(x["type"], x["subject"], x["subjectversion"], x["data"]) for x in whole]


def test_a_consumer_that_knows_nothing_of_parts_has_every_posting(logs):
    command = [sys.executable, ROOT / "examples/exposure.py"]
    whole, parted = (subprocess.check_output(command, input=b"\n".join(events_in(x))) for x in logs)
    assert b"ALDER" in whole and parted == whole


def test_the_log_verifies_and_gives_the_same_state(logs):
    with Backstop(logs[0]) as whole, Backstop(logs[1]) as parted:
        assert parted.verify().faults == []
        expected = whole.state() | {"position": parted.rebuild()}
        assert parted.state() == parted.replay(from_start=True) == expected


def test_the_events_topic_alone_gives_the_same_state(logs, stores, tmp_path):
    with closing(open_store(str(tmp_path / "views.db"), create=True)) as views:
        drain(Projector(Events(events_in(logs[1]), page=3), views))
        assert state_in(views) == state_in(stores[1])


def test_enquiries_read_whole_events(stores):
    def answers(store):
        figures = explain(store, "ALDER").figures
        return (
            [(x.title, x.amount, [each.amount for each in x.movements]) for x in figures],
            [replace(x, reference="", position=0, first=None) for x in list_documents(store)],
            [each.events for each in diff(store, Point(position=0)).commands],
        )

    assert answers(stores[1]) == answers(stores[0])


def test_it_passes_an_audit(stores, tmp_path):
    key = Ed25519PrivateKey.generate()
    export(stores[1], tmp_path / "bundle.zip", key)
    findings = audit(tmp_path / "bundle.zip", signer=signer_of(key))
    assert (findings.faults, findings.differences) == ([], [])


@pytest.mark.parametrize("lost", [1, 2, -1])
def test_a_missing_part_is_damage(logs, lost):
    records = [read_record(each) for each in events_in(logs[1])]
    first = next(at for at, record in enumerate(records) if record.type == PART)
    del records[first + (lost - 1 if lost > 0 else records[first].data.parts - 1)]
    with pytest.raises(Damaged, match="a part of an event is missing"):
        list(parts.joined(records))


def test_any_text_survives_and_no_part_is_over_the_limit(house, monkeypatch):
    house.join("equities", A=100)
    monkeypatch.setattr(parts, "MAX_DATA_BYTES", LIMIT)
    before, name = house.state()["position"], '\U0001f3e6"\\£' * 125
    house.do("admit_member", member="B", services=["equities"], name=name)
    given = [x["data"] for x in house.backstop.events(before) if x["type"] == PART]
    assert json.loads("".join(each["text"] for each in given))["name"] == name
    compact = (json.dumps(x, ensure_ascii=False, separators=(",", ":")).encode() for x in given)
    assert max(map(len, compact)) <= LIMIT


def test_there_is_a_limit_to_the_parts(house, monkeypatch):
    house.join("equities", A=100)
    monkeypatch.setattr(parts, "MAX_DATA_BYTES", LIMIT)
    monkeypatch.setattr(parts, "MAX_PARTS", 3)
    house.refused(
        "event_too_large", "admit_member", member="B", services=["equities"], name="£" * 500
    )
