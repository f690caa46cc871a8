import pytest

from consumers.stream.relay import Relay
from domain.core.errors import Damaged, Unreachable
from infra.store.opening import open_store
from tests.consumers.stream.fakes import Events, drain
from tests.sample_log import admit, events_in, write_sample


def test_it_goes_on_from_the_topics_last_event(db, store):
    log = events_in(db)
    topic = Events(log[:7])
    relay = Relay(store, topic)
    assert relay.lag() == len(log) - 7
    drain(relay)
    assert topic.values == log
    assert relay.lag() == 0


def test_a_send_that_fails_part_way_neither_skips_nor_repeats(db, store):
    topic = Events()
    topic.fail_at = "append"
    relay = Relay(store, topic)
    with pytest.raises(Unreachable):
        relay.step()
    drain(relay)
    assert topic.values == events_in(db)


def test_a_late_repeat_at_the_end_of_the_topic_skips_nothing(db, store):
    log = events_in(db)
    topic = Events([*log[:9], log[3]])
    drain(Relay(store, topic))
    assert list(dict.fromkeys(topic.values)) == log


def test_another_logs_topic_is_refused(store, tmp_path):
    theirs = events_in(write_sample(tmp_path / "other.db"))[:5]
    topic = Events(theirs)
    with pytest.raises(Damaged, match="another log"):
        Relay(store, topic).step()
    assert topic.values == theirs


@pytest.mark.parametrize("value", [b"", b"hello", b"[]", b'{"sequence": "1"}'])
def test_a_topic_of_something_else_is_refused(store, value):
    with pytest.raises(Damaged, match="not one of Backstop's"):
        Relay(store, Events([value])).step()


def test_a_log_restored_from_a_backup_may_not_overwrite_history(db, cli, tmp_path):
    backup = str(tmp_path / "backup.db")
    cli("copy", "--db", db, "--to", backup)
    admit(db, "LOST")
    relay = Relay(open_store(backup, create=False), Events(events_in(db)))
    with pytest.raises(Damaged, match="is ahead of the log"):
        relay.step()
    admit(backup, "NEW", "NEWER")
    with pytest.raises(Damaged, match="differs from the log"):
        relay.step()


def test_a_tampered_event_is_not_published(db, store):
    altered = events_in(db)[1].replace(b"ALDER", b"ASPEN")
    store.change("UPDATE stored_events SET state = ? WHERE position = 2", [(altered,)])
    topic = Events()
    with pytest.raises(Damaged, match="position 2 does not match its hash"):
        Relay(store, topic).step()
    assert altered not in topic.values
