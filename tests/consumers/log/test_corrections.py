"""Both pasts of a corrected log, by every way of reading it."""

from contextlib import closing
from datetime import UTC, date, datetime, timedelta
from itertools import count
from random import Random

import pytest
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

from backstop import Backstop
from consumers.log import aggregates, checkpoints
from consumers.log.copying import copy_log
from consumers.stream.projector import Projector
from domain import parts
from infra.audit.export import export
from infra.store.opening import open_store
from projections.views import all_tables
from tests.consumers.stream.fakes import Events, drain
from tests.sample_log import events_in
from tests.slips import without

START = datetime(2026, 1, 5, tzinfo=UTC)
SERVICES = ("swapclear", "repoclear")


@pytest.fixture(autouse=True)
def close_together(monkeypatch):
    monkeypatch.setattr(checkpoints, "EVERY", 10)
    monkeypatch.setattr(checkpoints, "MOST_ROWS_AN_EVENT", 100)
    monkeypatch.setattr(aggregates, "SNAPSHOT_EVERY", 4)
    monkeypatch.setattr(aggregates, "KEPT_EVERY", 8)


def day(number):
    return str(date(2025, 1, 6) + timedelta(number))


def change(number, amount):
    fields = {"service": SERVICES[number % 2], "member": "A", "amount": amount}
    return {"type": "set_contribution", **fields}


def fix(number, amount):
    return {"type": "correct", "reason": "x", "replace": {f"c{number}": change(number, amount)}}


def started(db, **options):
    backstop = Backstop(db, create=True, **options)
    backstop.submit({"type": "admit_member", "member": "A", "services": SERVICES, "at": day(0)})
    return backstop


def extended(backstop, numbers, amounts=None):
    for n in numbers:
        given = change(n, (amounts or {}).get(n, n + 1)) | {"id": f"c{n}", "at": day(n)}
        assert backstop.submit(given).status == "accepted"


@pytest.fixture(params=[880_000, 700], ids=["whole", "in parts"])
def corrected(request, tmp_path, monkeypatch):
    """A log with corrections that overlap, the true amounts, and what was believed each time."""
    monkeypatch.setattr(parts, "MAX_DATA_BYTES", request.param)
    random, ticks, amounts, believed = Random(3), count(), {}, []
    now = [START]

    def clock():
        return now[0]

    with started(tmp_path / "log.db", clock=clock) as backstop:
        for number in range(40):
            now[0] = START + timedelta(minutes=next(ticks))
            extended(backstop, [number])
            if number % 6 == 5:
                believed.append((now[0], backstop.state(), backstop.statement("A")))
                now[0] += timedelta(seconds=1)
                slip = random.randrange(max(0, number - 14), number)
                amounts[slip] = random.randrange(100, 200)
                assert backstop.submit(fix(slip, amounts[slip])).status == "accepted"
        yield backstop, amounts, believed


def test_as_of_is_the_corrected_past_and_the_other_points_are_what_was_believed(corrected):
    backstop, amounts, believed = corrected
    with started(":memory:") as clean:
        extended(clean, range(40), amounts)
        for number in range(0, 41, 3):
            ours, true = (x.replay(as_of=day(number)) for x in (backstop, clean))
            assert without(ours, "position") == without(true, "position")
        assert without(backstop.statement("A"), "position") == without(
            clean.statement("A"), "position"
        )
    for moment, state, _ in believed:
        assert backstop.replay(position=state["position"]) == state
        assert backstop.replay(known_at=moment.isoformat()) == state
        # A position inside a correction has none of it.
        assert backstop.replay(position=state["position"] + 4, from_start=True) == state


def test_an_old_statement_is_as_it_was(corrected, cli, tmp_path):
    for _, state, statement in corrected[2][::2]:
        shown = cli("statement", "A", "--json", "--db", "log.db", "--position", state["position"])
        assert shown.json == statement


def test_a_rebuild_a_copy_an_audit_and_a_projector_all_agree(corrected, cli, tmp_path):
    backstop, store = corrected[0], corrected[0]._store
    rows = {name: store.rows(name) for name in all_tables()}
    assert backstop.verify().faults == []
    with (
        closing(open_store(str(tmp_path / "copy.db"), create=True)) as copy,
        closing(open_store(str(tmp_path / "views.db"), create=True)) as views,
    ):
        copy_log(store, copy)
        drain(Projector(Events(events_in(tmp_path / "log.db"), page=7), views))
        backstop.rebuild()
        for each in (store, copy, views):
            assert {name: each.rows(name) for name in all_tables()} == rows
    assert backstop.verify().faults == []
    export(store, tmp_path / "bundle.zip", Ed25519PrivateKey.generate())
    report = cli("audit", "bundle.zip", "--json").json
    assert (report["faults"], report["differences"]) == ([], [])


def events_read(monkeypatch, db, length):
    with started(db) as backstop:
        extended(backstop, range(length))
    read = []
    with Backstop(db) as backstop, monkeypatch.context() as patch:
        store = backstop._store
        for owner, name in ((store, "records"), (store.recorder, "select_events")):
            patch.setattr(owner, name, counted(getattr(owner, name), read))
        assert backstop.submit(fix(length - 3, 5)).status == "accepted"
    return sum(read)


def counted(method, counts):
    def counting(*arguments, **options):
        counts.append(len(rows := method(*arguments, **options)))
        return rows

    return counting


def test_a_correction_reads_no_more_of_a_long_log_than_of_a_short_one(monkeypatch, tmp_path):
    short, long = (events_read(monkeypatch, tmp_path / f"{n}.db", n) for n in (40, 240))
    assert long <= short + 20


def test_a_projector_reads_again_only_from_shortly_before_the_slip(tmp_path):
    with started(db := tmp_path / "log.db") as backstop:
        extended(backstop, range(100))
        feed = Events(events_in(db), page=5)
        with closing(open_store(str(tmp_path / "views.db"), create=True)) as views:
            drain(projector := Projector(feed, views))
            backstop.submit(fix(97, 5))
            feed.values, feed.offsets_read = events_in(db), []
            drain(projector)
            assert views.rows("balances") == backstop._store.rows("balances")
    assert min(feed.offsets_read) > 85


def test_a_year_that_was_a_slip_does_not_slow_or_date_what_follows(tmp_path):
    with started(tmp_path / "log.db") as backstop:
        extended(backstop, range(12))
        capped = {"type": "set_capped_amount", "fund": "equities", "amount": 1}
        backstop.submit(capped | {"id": "slip", "at": "2052-01-20"})
        extended(backstop, range(12, 24))
        backstop.submit({"type": "correct", "reason": "x", "void": ["slip"]})
        extended(backstop, range(24, 40))
        assert checkpoints.checkpoints(backstop._store)[-1].latest.year == 2025
        assert backstop.verify().faults == []
