import json
from contextlib import closing
from dataclasses import replace

import pytest

from backstop import Backstop
from consumers.stream.projector import Projector
from domain.core.errors import Damaged, Malformed, Unreachable
from infra.store.opening import open_store
from tests.consumers.stream.fakes import Events, drain
from tests.sample_log import admission, admit, events_in, replayed, state_in, write_sample


@pytest.fixture
def views(tmp_path):
    with closing(open_store(str(tmp_path / "views.db"), create=True)) as store:
        yield store


def test_only_whole_commands_show_however_the_events_arrive(db, views):
    feed = Events()
    projector = Projector(feed, views)
    for position, event in enumerate(events_in(db), 1):
        feed.values.append(event)
        assert projector.lag() == 1
        drain(projector)
        assert state_in(views) == replayed(db, position=position)


def test_a_restart_at_every_step_with_repeats_counts_each_event_once(db, views):
    log = events_in(db)
    feed = Events()
    for at, event in enumerate(log):
        feed.values += [event, *log[max(0, at - 2) : at + 1]]
        drain(Projector(feed, views))
    assert state_in(views) == replayed(db)


def test_a_restart_does_not_read_the_topic_from_its_start(db, views):
    feed = Events(events_in(db))
    drain(Projector(feed, views))
    feed.offsets_read.clear()
    drain(Projector(feed, views))
    assert min(feed.offsets_read) == len(feed.values) - 1


def test_two_projectors_on_one_database_count_each_event_once(db, views):
    feed = Events(events_in(db), page=7)
    one, other = Projector(feed, views), Projector(feed, views)
    while one.step() + other.step():
        pass
    assert state_in(views) == replayed(db)


def test_it_carries_on_after_an_outage(db, views):
    feed = Events(events_in(db), page=3)
    projector = Projector(feed, views)
    projector.step()
    feed.fail_at = "read"
    with pytest.raises(Unreachable):
        projector.step()
    drain(projector)
    assert state_in(views) == replayed(db)


@pytest.mark.parametrize("added", [1, 40], ids=["shorter", "longer"])
@pytest.mark.parametrize("restarts", [True, False])
def test_a_topic_that_was_made_again_has_other_offsets(db, views, added, restarts):
    log = events_in(db)
    feed = Events(log[:20] + log)
    projector = Projector(feed, views)
    drain(projector)
    admit(db, *(f"NEW{number}" for number in range(added)))
    feed.values = events_in(db)
    drain(Projector(feed, views) if restarts else projector)
    assert state_in(views) == replayed(db)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda event: [], "offset 20 .* gap: position 22 follows 21, but the last .* at 20"),
        (lambda event: [event.replace(b'"time":"2025', b'"time":"2024')], "21 does not match"),
        (lambda event: [event.replace(b'.v1"', b'.v2"', 1)], r"position 21 .*\.v2, is not known"),
        (lambda event: [b"not json"], "offset 20 .* not one of Backstop's"),
    ],
    ids=["gap", "hash", "version", "junk"],
)
def test_a_fault_stops_it_after_the_last_sound_command(db, views, spoil, message):
    log = events_in(db)
    feed = Events(log[:20] + spoil(log[20]) + log[21:])
    for _ in range(2):
        with pytest.raises(Damaged, match=message):
            drain(Projector(feed, views))
        assert state_in(views) == replayed(db, position=20)


def test_a_repeat_that_was_altered_stops_it(db, views):
    log = events_in(db)
    feed = Events([*log, log[1].replace(b"ALDER", b"ASPEN")])
    with pytest.raises(Damaged, match="position 2 does not match its hash"):
        drain(Projector(feed, views))


def test_another_logs_events_stop_it(db, views, tmp_path):
    drain(Projector(Events(events_in(db)), views))
    theirs = events_in(write_sample(tmp_path / "other.db"))
    with pytest.raises(Damaged, match=f"another log, {json.loads(theirs[0])['source']}"):
        drain(Projector(Events(theirs), views))


def test_a_log_that_has_forked_stops_it(db, views, cli, tmp_path):
    fork = tmp_path / "fork.db"
    cli("copy", "--db", db, "--to", fork)
    admit(db, "ONE")
    admit(fork, "OTHER")
    drain(Projector(Events(events_in(db)), views))
    with pytest.raises(Damaged, match="different hash"):
        drain(Projector(Events(events_in(fork)), views))


def test_read_models_of_another_layout_are_built_again(db, views):
    feed = Events(events_in(db))
    drain(Projector(feed, views))
    views.put_rows([("balances", "stale", b'"1.00"')], replace(views.tracking(), layout=-1))
    with pytest.raises(Malformed, match="backstop project"):
        state_in(views)
    drain(Projector(feed, views))
    assert state_in(views) == replayed(db)
    assert views.row("balances", "stale") is None


def test_a_log_and_remote_read_models_never_share_a_database(db, store, views, tmp_path):
    feed = Events(events_in(db))
    with pytest.raises(Malformed, match="holds a log"):
        Projector(feed, store).step()
    drain(Projector(feed, views))
    with Backstop(tmp_path / "views.db") as backstop, pytest.raises(Malformed, match="no log"):
        backstop.submit(admission("ASPEN"))
