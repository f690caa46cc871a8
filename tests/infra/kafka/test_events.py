"""`publish` and `project` against a real broker."""

import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest
from kafka import TopicPartition

from consumers.log.store import StoredRecord
from domain.core.errors import Unreachable
from domain.parts import MAX_EVENT_BYTES
from infra.kafka.connection import Connection, Outgoing
from infra.kafka.events import KafkaEventTopic
from infra.kafka.settings import Settings
from tests.sample_log import admit, events_in, replayed, write_sample
from tests.services.process import wait_until

EXAMPLE = Path(__file__).parents[3] / "examples/exposure.py"


@pytest.fixture
def db(cli):
    return write_sample("backstop.db")


def test_the_topic_is_the_log_however_often_it_is_published(db, once, client):
    assert once("publish").json == {"messages": len(events_in(db))}
    assert once("publish").json == {"messages": 0}
    admit(db, "ASPEN")
    assert once("publish").status == 0
    records = client.read("events")
    assert [record.value for record in records] == events_in(db)
    assert dict(records[0].headers)["content-type"].startswith(b"application/cloudevents+json")


@pytest.mark.parametrize("was_there", [False, True])
def test_the_topic_keeps_every_event_for_ever(db, once, client, was_there):
    if was_there:
        client.create("events", cleanup_policy="compact", retention_ms=9, max_message_bytes=500)
    assert once("publish").status == 0
    settings = client.settings("events")
    assert (settings["retention.ms"], settings["retention.bytes"]) == ("-1", "-1")
    assert settings["cleanup.policy"] == "delete"
    assert client.values("events") == events_in(db)


def test_a_topic_that_cannot_keep_order_is_refused(db, once, client):
    client.create("events", partitions=3)
    for printed in (once("publish"), once("project", "--views", "views.db")):
        assert printed.status == 2
        assert "has 3 partitions" in printed.err


def test_another_logs_topic_is_refused(db, once, client):
    once("publish")
    printed = once("publish", "--db", write_sample("other.db"))
    assert printed.status == 1
    assert "another log" in printed.err
    assert client.values("events") == events_in(db)


def test_a_topic_of_something_else_is_left_as_it_is(db, once, client):
    client.send("events", b"someone else's")
    before = client.settings("events")
    assert once("publish").status == 1
    assert (client.values("events"), client.settings("events")) == ([b"someone else's"], before)


def test_a_topic_that_has_lost_its_start_stops_both_ends(db, once, client):
    once("publish")
    with client.admin() as admin:
        admin.delete_records({TopicPartition(client.topic("events"), 0): 5})
    published, projected = once("publish"), once("project", "--views", "views.db")
    assert (published.status, projected.status) == (1, 1)
    assert "lost its first events" in published.err
    assert "gap: position 6 follows 5" in projected.err


def test_events_of_the_largest_size_get_through(client):
    sizes = [MAX_EVENT_BYTES, 1, MAX_EVENT_BYTES, 400_000, 400_000, 400_000]
    events = [StoredRecord(0, "😀" * 128, 0, "", b"x" * size) for size in sizes]
    with closing(Connection(Settings((client.address,), client.prefix))) as connection:
        topic = KafkaEventTopic(connection)
        assert topic.last() is None
        topic.append(events)
    assert [len(value) for value in client.values("events")] == sizes


def test_a_send_that_the_broker_refuses_is_noticed(client):
    client.create("events", max_message_bytes=1000)
    connection = Connection(Settings((client.address,), client.prefix))
    with pytest.raises(Unreachable, match="TooLarge"), connection.attempt():
        connection.send([Outgoing(client.topic("events"), None, b"x" * 2000, [])])


def test_read_models_come_from_kafka_alone(db, once, cli, client, postgres_url):
    assert "not there yet" in once("project", "--views", postgres_url).err
    once("publish")
    client.send("events", *events_in(db)[-9:])
    expected, db = replayed(db), Path(db).rename("gone.db")
    for _ in range(2):
        assert once("project", "--views", postgres_url).status == 0
        assert cli("state", "--views", postgres_url, "--json").json == expected


def test_a_topic_lost_under_running_loops_fills_again(db, client, cli, spawn):
    def projected():
        return cli("state", "--views", "views.db", "--json").out == cli("replay", "--json").out

    client.send("events", *events_in(db)[:9], *events_in(db)[:9])
    loops = spawn("publish", *client.options), spawn("project", "--views=views.db", *client.options)
    wait_until(projected, "the first events")
    client.delete("events")
    admit(db, "ASPEN")
    wait_until(projected, "the events of the new topic")
    assert client.values("events") == events_in(db)
    assert [loop.poll() for loop in loops] == [None, None]


def test_the_example_consumer_reads_the_topic(db, once, client):
    """ALDER paid USD 60m of 90m, bore that share of 30m, and was called for 40% of 60m."""
    once("publish")
    command = [sys.executable, "-I", EXAMPLE, client.address, client.topic("events")]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
    figures = ["40,000,000.00", "24,000,000.00", "20,000,000.00", "0.00", "0.00"]
    assert ["ALDER", "USD", *figures] in map(str.split, lines)
