"""What every back end must do."""

from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import closing

import pytest

from backstop import Backstop
from consumers.log.store import StoredCommand, StoredRecord, StoredSnapshot, Tracking
from domain.core.errors import Damaged
from infra.store.opening import open_lease, open_store
from projections.views import Head
from tests.sample_log import admission, contribution, replayed, write_sample

EVERY_BYTE = bytes(range(256))


@pytest.fixture
def store(db):
    with closing(open_store(db, create=True)) as store:
        yield store


@pytest.fixture
def other(db, store):
    with closing(open_store(db, create=False)) as other:
        yield other


def record(position, aggregate="a", version=None):
    return StoredRecord(position, aggregate, version or position, "topic", EVERY_BYTE)


def command(position):
    return StoredCommand(f"c{position}", "digest", position, EVERY_BYTE)


def test_records_and_commands_come_back_as_they_went_in(store):
    assert (store.last_record(), store.records(0), store.count_commands()) == (None, [], 0)
    records = [record(1), record(2), record(3, "b", 1), record(2**40, "a", 3)]
    store.append(records, [command(2), command(2**40)])
    assert store.records(0) == records
    assert store.records(1, limit=2) == records[1:3]
    assert store.records(2**63 - 1) == []
    assert store.last_record() == records[3]
    assert (store.command("c2"), store.command("C2")) == (command(2), None)
    assert [store.command_at(at) for at in (1, 2, 3)] == [command(2), command(2), command(2**40)]
    assert store.commands(2, 2**40) == [command(2**40)]
    assert store.count_commands() == 2
    assert store.commands_named([f"c{number}" for number in range(1200, 0, -1)]) == [command(2)]


def test_the_recorder_reads_one_aggregate_inside_the_open_transaction(store):
    with store.writing():
        store.append([record(1), record(2, "b", 1), record(3, "a", 2)], [])
        events = store.recorder.select_events("a", gt=1)
    assert [(each.originator_version, each.state) for each in events] == [(2, EVERY_BYTE)]


@pytest.mark.parametrize(
    ("records", "commands"),
    [([record(1, "b")], []), ([record(2, "a", 1)], []), ([record(2)], [command(1)])],
    ids=["position", "version", "command"],
)
def test_nothing_is_written_twice(store, records, commands):
    store.append([record(1)], [command(1)])
    with pytest.raises(Damaged):
        store.append(records, commands)
    assert store.records(0) == [record(1)]


def test_a_transaction_that_fails_leaves_nothing(store):
    with pytest.raises(KeyError), store.writing():
        store.append([record(1)], [command(1)])
        store.put_bulk("hash", b"data")
        store.put_note("kind", "key", b"note")
        store.put_rows([("table", "key", b"row")], Tracking(Head(1), 1))
        raise KeyError
    assert (store.records(0), store.bulk_hashes(), store.note_kinds()) == ([], set(), set())
    assert (store.count_commands(), store.count_rows(), store.tracking()) == (0, 0, None)


def test_a_reader_sees_one_state_and_holds_up_no_writer(store, other):
    store.append([record(1)], [])
    with other.reading():
        assert other.last_record() == record(1)
        store.append([record(2)], [])
        assert other.last_record() == record(1)
    assert other.last_record() == record(2)


def test_a_writer_waits_for_the_one_before_and_then_sees_its_work(store, other):
    def look():
        with other.writing():
            return other.last_record()

    with ThreadPoolExecutor() as pool:
        with store.writing():
            store.append([record(1)], [])
            assert other.last_record() is None
            waiting = pool.submit(look)
            assert not wait([waiting], timeout=0.3).done
        assert waiting.result() == record(1)


def test_rows_sort_by_code_point_and_a_prefix_has_no_wildcards(store):
    keys = ["a%", "a/B", "a/a", "a/é", "a/😀", "a_", "ab", "b?'"]
    tracking = Tracking(Head(7, "hash", "source"), 2**40, "bookmark")
    store.put_rows([("t", key, key.encode()) for key in reversed(keys)], tracking)
    assert store.rows("t") == [(key, key.encode()) for key in keys]
    assert [key for key, _ in store.rows("t", "a/")] == keys[1:5]
    assert [key for key, _ in store.rows("t", "a%")] == ["a%"]
    assert (store.rows("u"), store.row("t", "a\0"), store.tracking()) == ([], None, tracking)

    store.put_rows([("t", "ab", None), ("t", "a_", b"new")], tracking)
    assert (store.row("t", "ab"), store.row("t", "a_"), store.count_rows()) == (None, b"new", 7)
    store.drop_rows()
    assert (store.count_rows(), store.tracking()) == (0, None)


def test_bulk_data_notes_and_snapshots(store):
    for _ in range(2):
        store.put_bulk("hash", EVERY_BYTE * 10_000)
    assert (store.bulk("hash"), store.bulk("other")) == (EVERY_BYTE * 10_000, None)

    for key, content in [("a", b"1"), ("b", b"2"), ("a", b"3"), ("b", None)]:
        store.put_note("kind", key, content)
    assert (store.notes("kind"), store.note("kind", "b")) == ([("a", b"3")], None)
    assert store.notes_named("kind", ["a", "b"]) == {"a": b"3"}
    assert store.notes_named("other", ["a"]) == store.notes_named("kind", []) == {}

    store.put_snapshots([StoredSnapshot("a", 1, 5, b"old"), StoredSnapshot("b", 2, 6, b"")])
    store.put_snapshots([StoredSnapshot("a", 9, 5, b"new")])
    assert (store.snapshot("a").state, store.snapshot_versions(5)) == (b"new", {"a": 9})
    store.drop_snapshots()
    assert store.snapshot("a") is None


def test_a_lease_has_one_holder_for_each_job(db, store):
    first, second, elsewhere = (open_lease(db, job) for job in ("relay", "relay", "intake"))
    with closing(first), closing(second), closing(elsewhere):
        assert [each.is_held() for each in (first, second, elsewhere, first)] == [1, 0, 1, 1]
        store.append([record(1)], [])
        first.close()
        # A server lets go a moment after the connection has closed.
        assert any(second.is_held() for _ in range(10_000))
        assert not first.is_held()


def test_the_same_commands_give_the_same_state_on_any_store(db, tmp_path, cli):
    write_sample(db)
    expected = replayed(write_sample(tmp_path / "reference.db"))
    assert cli("rebuild", "--db", db).status == cli("verify", "--db", db).status == 0
    assert cli("state", "--db", db, "--json").json == replayed(db) == expected


def test_writers_that_start_together_lose_nothing_and_spend_nothing_twice(db):
    """Four writers each try 10 payments of 1.00 against a call of 25.00, so 25 can succeed."""

    def write(writer):
        with Backstop(db, create=True) as backstop:
            backstop.submit(admission("ALDER"))
            backstop.submit(contribution("ALDER", "25.00"))
            payment = {"type": "record_payment", "service": "swapclear", "member": "ALDER"}
            return [
                backstop.submit(payment | {"amount": "1.00", "id": f"{writer}-{number}"}).status
                for number in range(10)
            ]

    with ThreadPoolExecutor(4) as pool:
        statuses = [status for some in pool.map(write, range(4)) for status in some]
    assert statuses.count("accepted") == 25
    with Backstop(db) as backstop:
        assert backstop.verify().faults == []
        alder = backstop.state()["services"]["swapclear"]["members"]["ALDER"]
    assert (alder["funded"], alder["due"]) == ("25.00", "0.00")


def test_lost_read_models_come_back_but_a_lost_log_is_damage(db, cli):
    write_sample(db)
    with closing(open_store(db, create=False)) as store:
        store.change("DROP TABLE view_rows")
    assert cli("state", "--db", db, "--json").json == replayed(db)
    with closing(open_store(db, create=False)) as store:
        store.change("DROP TABLE commands")
    with pytest.raises(Damaged, match="lost its table commands"):
        open_store(db, create=True)
