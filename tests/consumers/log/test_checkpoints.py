import json
import zlib
from datetime import UTC, datetime, timedelta
from itertools import count
from random import Random

import pytest

from backstop import Backstop
from consumers.log import checkpoints as module
from consumers.log import replay as replaying
from consumers.log.checkpoints import checkpoints, drop_checkpoints
from consumers.log.read_models import rebuild
from consumers.log.replay import Point, replay
from consumers.log.verify import verify
from domain.parsing import parse_command
from infra.wiring import wire
from projections.state import state
from projections.views import all_tables
from tests.test_cases import CASES

START = datetime(2025, 6, 2, 9, tzinfo=UTC)
SERVICES = ("swapclear", "repoclear", "equities")


@pytest.fixture(autouse=True)
def close_together(monkeypatch):
    monkeypatch.setattr(module, "EVERY", 10)


def fill(db, commands=90, lag=25, restart=0.1):
    """Each service has its own business clock, and one of them runs `lag` days behind."""
    random, ticks = Random(5), count()
    clock = lambda: START + timedelta(days=400, minutes=next(ticks))  # noqa: E731
    system = wire(str(db), create=True, clock=clock)
    script = [
        {"type": "admit_member", "member": service, "services": [service], "at": "2025-01-01"}
        for service in SERVICES
    ]
    for day in range(commands):
        service = random.choice(SERVICES)
        at = START + timedelta(days=day - lag * (service == "equities"))
        amount, paid = random.randrange(1, 1000), random.random() < 0.5
        fields = {"service": service, "member": service, "amount": amount, "paid": paid}
        script.append({"type": "set_contribution", "at": at, **fields})
    for number, command in enumerate(script):
        if random.random() < restart:
            system.close()
            system = wire(str(db), create=True, clock=clock)
        outcome = system.writer.submit(parse_command(command | {"id": f"c{number}"}))
        assert outcome.status == "accepted"
    return system


@pytest.fixture
def store(tmp_path):
    system = fill(tmp_path / "log.db")
    yield system.store
    system.close()


def everything(views):
    """History rows that a correction has superseded stay stored, but no query gives them."""
    read = {True: views.scan, False: views.dump}
    return views.head, {name: read[x.history](x) for name, x in all_tables().items()}


def points(store):
    random, last = Random(1), store.last_record().position
    for _ in range(24):
        yield Point(
            random.choice([None, random.randrange(last + 5)]),
            random.choice([None, START + timedelta(days=random.randrange(-30, 95))]),
            random.choice([None, START + timedelta(days=400, minutes=random.randrange(-2, 99))]),
        )


def assert_same_as_from_the_start(store):
    for number, point in enumerate(points(store)):
        assert_same_at(store, point, with_history=number % 2)


def assert_same_at(store, point, **options):
    quick, slow = (replay(store, point, from_start=each, **options) for each in (False, True))
    assert everything(quick) == everything(slow)
    assert state(quick) == state(slow)


def test_any_point_is_the_same_from_a_checkpoint_as_from_the_first_event(store):
    assert len(checkpoints(store)) > 8
    assert verify(store).faults == []
    assert_same_as_from_the_start(store)


@pytest.mark.parametrize(
    "point",
    [
        Point(position=85),
        Point(as_of=START + timedelta(days=40)),
        Point(known_at=START + timedelta(days=400, minutes=50)),
    ],
)
def test_only_the_events_near_the_point_are_read(tmp_path, monkeypatch, point):
    system = fill(tmp_path / "log.db", lag=0)
    read = []
    monkeypatch.setattr(replaying, "PARSED_TOGETHER", 1)
    reader = replaying.read_record
    monkeypatch.setattr(replaying, "read_record", lambda *row: read.append(row) or reader(*row))
    assert replay(system.store, point).position > 50
    assert len(read) < 25 < system.store.last_record().position / 5
    system.close()


def test_writers_that_come_and_go_take_the_same_checkpoints_as_one_that_stays(tmp_path):
    taken = []
    for restart in (0, 1):
        system = fill(tmp_path / f"{restart}.db", commands=30, restart=restart)
        taken.append([(c.since, c.earliest, c.latest, c.rows) for c in checkpoints(system.store)])
        system.close()
    assert taken[0] == taken[1] != []


def test_they_can_be_deleted_and_are_taken_again(store, tmp_path, cli):
    db, before = tmp_path / "log.db", len(checkpoints(store))
    assert len(cli("checkpoints", "--db", db, "--json").json["positions"]) == before
    assert f"deleted: {before}" in cli("checkpoints", "--db", db, "--delete").out
    assert cli("checkpoints", "--db", db).out == "There are no checkpoints.\n"
    with Backstop(db) as backstop:
        for _ in range(10):
            backstop.submit({"type": "set_fx_rate", "base": "GBP", "quote": "USD", "rate": "1.2"})
    assert [each.since for each in checkpoints(store)] == [0]
    assert verify(store).faults == []
    assert_same_as_from_the_start(store)
    assert drop_checkpoints(store) == 1


@pytest.mark.parametrize("case", CASES, ids=lambda path: path.stem)
def test_every_read_model_survives_a_checkpoint(case, monkeypatch):
    monkeypatch.setattr(module, "MOST_ROWS_AN_EVENT", 10**6)
    with Backstop(":memory:") as backstop:
        last = backstop.run(case).outcomes[-1].position
        for position in (last - 8, last):
            assert_same_at(backstop._store, Point(position), with_history=True)
        assert backstop.verify().faults == []


def test_history_is_replayed_when_the_stored_read_models_are_gone(store):
    store.drop_rows()
    assert_same_at(store, Point(100), with_history=True)


def test_a_rebuild_takes_the_same_checkpoints(store):
    before = checkpoints(store)
    drop_checkpoints(store)
    rebuild(store)
    assert checkpoints(store) == before


def test_one_may_be_deleted_from_among_the_others(store):
    key = list(store.notes("checkpoint"))[3][0]
    store.put_note("checkpoint", key, None)
    assert verify(store).faults == []
    assert_same_as_from_the_start(store)


def forge_rows(note):
    rows = json.loads(zlib.decompress(note))
    rows["balances"][min(rows["balances"])] = '"0.01"'
    return zlib.compress(json.dumps(rows).encode())


def forge(**fields):
    return lambda note: json.dumps(json.loads(note) | fields).encode()


@pytest.mark.parametrize(
    ("kind", "change", "passed_over"),
    [
        ("checkpoint-rows", forge_rows, False),
        ("checkpoint-rows", lambda note: note[:-9], True),
        ("checkpoint-rows", lambda note: None, True),
        ("checkpoint", lambda note: note[:-9], True),
        ("checkpoint", forge(earliest="2031-01-01T00:00:00Z"), False),
        ("checkpoint", forge(latest="2001-01-01T00:00:00Z"), False),
        ("checkpoint", forge(recorded="2001-01-01T00:00:00Z"), False),
        ("checkpoint", forge(latest="2001-01-01T00:00:00"), True),
        ("checkpoint", forge(head={"position": 9999, "hash": "0", "source": ""}), False),
    ],
)
def test_verify_finds_a_checkpoint_that_is_wrong(store, kind, change, passed_over):
    key, note = list(store.notes(kind))[4]
    store.put_note(kind, key, change(note))
    assert "the checkpoint at position" in verify(store).faults[0]
    if passed_over:
        assert_same_as_from_the_start(store)
