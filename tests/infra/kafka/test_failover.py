"""Losing a process that is still alive, a broker, and the primary database."""

import json
import signal

import httpx

from tests.infra.http.test_command_line import url_of
from tests.infra.kafka.conftest import Client
from tests.infra.kafka.watching import logged
from tests.sample_log import admission, admit, events_in
from tests.services.fixtures import execute, provided
from tests.services.local_cluster import LocalCluster
from tests.services.process import wait_until


def test_a_frozen_intake_is_replaced_and_stands_by_when_it_thaws(spawn, client, postgres_url):
    options = ("intake", "--db", postgres_url, *client.options)
    first = spawn(*options, "--lease", 3)
    logged(first, "working")
    first.send_signal(signal.SIGSTOP)
    client.send("commands", admission("ALDER"))
    logged(spawn(*options), "working")
    client.results(1)
    first.send_signal(signal.SIGCONT)
    logged(first, "standing by")
    client.send("commands", admission("BIRCH"))
    assert [result["status"] for result in client.results(2)] == ["accepted", "accepted"]


def test_an_intake_that_can_only_fail_makes_way_for_one_that_can_work(roles, spawn, client, once):
    writer, reader = roles
    failing = spawn("intake", "--db", reader, *client.options)
    logged(failing, "working")
    client.send("commands", admission("ALDER"))
    assert "permission denied" in logged(failing, "will try again")["cause"]
    assert once("intake", "--db", writer).json == {"messages": 1}
    assert [result["status"] for result in client.results()] == ["accepted"]


def caught_up(standby):
    ((written,),) = execute(standby.primary.address, "SELECT pg_current_wal_lsn()")
    has_it = f"SELECT pg_last_wal_replay_lsn() >= '{written}'"
    wait_until(lambda: execute(standby.address, has_it)[0][0], "the standby to catch up")


def test_a_lagging_standby_is_not_taken_for_a_log_that_has_lost_events(standby, once, cli, client):
    admit(standby.both, "ALDER")
    caught_up(standby)
    execute(standby.address, "SELECT pg_wal_replay_pause()")
    paused = "SELECT pg_get_wal_replay_pause_state() = 'paused'"
    wait_until(lambda: execute(standby.address, paused)[0][0], "the standby to pause")
    admit(standby.both, "BIRCH")
    assert once("publish", "--db", standby.both).status == 0
    assert client.values("events") == events_in(standby.both) != events_in(standby.address)

    for command in (["publish"], ["intake"], ["rewind", "--yes"]):
        printed = cli(*command, "--db", standby.address, *client.options)
        assert printed.status == 3
        assert "only a standby" in printed.err and "Restoring" not in printed.err
    assert client.values("events") == events_in(standby.both)
    assert "only a standby" in cli("doctor", "--db", standby.address).out
    assert cli("copy", "--db", standby.address, "--to", "backup.db").status == 0


def test_commands_go_on_through_a_lost_broker_and_a_promoted_standby(
    standby, spawn, cli, topic_prefix, tmp_path
):
    with provided(LocalCluster) as cluster, (tmp_path / "loops.log").open("w") as log:
        db, client = standby.both, Client(cluster.brokers[1].address, topic_prefix)
        options = ("--db", db, "--kafka", cluster.address, "--topic-prefix", topic_prefix)
        admit(db, "ALDER")
        for loop in ("intake", "publish"):
            wait_until(lambda: cli(loop, *options, "--once").status == 0, loop)  # noqa: B023
        assert client.settings("events")["min.insync.replicas"] == "2"
        for kind in ("commands", "results", "events"):
            client.lead_from(kind, [3, 2, 1])
        loops = [spawn(loop, *options, stderr=log) for loop in ("intake", "publish")]
        server = url_of(spawn("serve", "--db", db, "--port", 0))

        def is_healthy():
            return httpx.get(f"{server}/health", trust_env=False, timeout=60).status_code == 200

        def admitted(member):
            client.send("commands", admission(member))
            wait_until(lambda: f"admit-{member}" in [x["id"] for x in client.results()], member)
            wait_until(lambda: set(client.values("events")) == set(events_in(db)), "its events")

        admitted("BIRCH")
        cluster.brokers[3].kill()
        wait_until(lambda: client.has_dropped(3, "commands"), "another broker to lead")
        admitted("CEDAR")

        caught_up(standby)
        assert is_healthy()
        standby.primary.kill()
        assert not is_healthy()
        execute(standby.address, "SELECT pg_promote()")
        admitted("DAMSON")
        assert is_healthy() and [loop.poll() for loop in loops] == [None, None]

        assert {result["status"] for result in client.results()} <= {"accepted", "duplicate"}
        given = [x["commandid"] for x in map(json.loads, events_in(db)) if x["endscommand"]]
        assert given == [f"admit-{each}" for each in ("ALDER", "BIRCH", "CEDAR", "DAMSON")]
        assert "2 of its 3 replicas in sync" in cli("doctor", *options).out
