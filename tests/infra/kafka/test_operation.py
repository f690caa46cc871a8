"""Starting, stopping, standing by, being watched, and proving who we are."""

import os
import re
import socket
import threading
from pathlib import Path

import pytest

from infra.kafka import connection
from tests.infra.kafka.watching import health, logged, scrape
from tests.sample_log import admission, admit, contribution, events_in, write_sample
from tests.services.process import free_ports, wait_until

LOOPS = [["publish"], ["intake", "--db", "new.db"], ["project", "--views", "new.db"]]


@pytest.fixture
def impatient(monkeypatch, patient):
    monkeypatch.setattr(connection, "CONNECT_MS", 300)


@pytest.mark.parametrize("loop", LOOPS, ids=lambda loop: loop[0])
def test_no_broker_at_the_start_is_status_3(cli, closed_port, loop, impatient):
    admit("backstop.db", "ALDER")
    threads = threading.active_count()
    printed = cli(*loop, "--kafka", f"127.0.0.1:{closed_port}")
    assert printed.status == 3
    assert printed.err.startswith(f"backstop: Kafka at 127.0.0.1:{closed_port}: cannot connect")
    assert not Path("new.db").exists()
    assert threading.active_count() <= threads


def test_a_port_that_never_answers_is_status_3(cli, impatient):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        assert cli("intake", "--kafka", f"127.0.0.1:{silent.getsockname()[1]}").status == 3


def test_no_database_at_the_start_is_status_3_and_answers_nothing(once, client, closed_port):
    client.send("commands", admission("ALDER"))
    url = f"postgresql://me@127.0.0.1:{closed_port}/log"
    for loop in (["intake", "--db", url], ["publish", "--db", url], ["project", "--views", url]):
        assert once(*loop).status == 3
    assert once("publish", "--db", "mistyped.db").status == 3
    assert client.results() == []


def test_metrics_are_served_and_sigterm_is_a_clean_stop(spawn, client):
    (port,) = free_ports(1)
    client.send("commands", admission("ALDER"), contribution("BIRCH", "1.00"), b"a secret bid")
    intake = spawn("intake", *client.options, "--metrics", port)
    logged(intake, "working")
    wait_until(lambda: scrape(port)["backstop_lag", "intake"] == 0, "the lag to fall")
    metrics = scrape(port)
    assert metrics["backstop_commands_total", "kafka", "accepted"] == 1
    assert metrics["backstop_commands_total", "kafka", "refused"] == 2
    assert metrics["backstop_refusals_total", "kafka", "unknown_member"] == 1
    assert metrics["backstop_refusals_total", "kafka", "internal_error"] == 0
    assert metrics["backstop_retries_total", "intake"] == 0
    assert health(port) == (200, "ok")
    intake.terminate()
    assert logged(intake, "stopped")["messages"] == 3
    assert intake.wait(60) == 0


def test_a_second_relay_stands_by_and_takes_over(spawn, client, once, tmp_path):
    db = write_sample(tmp_path / "backstop.db")
    first = spawn("publish", *client.options)
    logged(first, "working")
    second = spawn("publish", *client.options)
    logged(second, "standing by")
    admit(db, "ASPEN")
    assert once("publish").json == {"messages": 0}
    assert client.values("events") == events_in(db)
    first.kill()
    admit(db, "BEECH")
    logged(second, "working")
    wait_until(lambda: client.values("events") == events_in(db), "the second to publish")


@pytest.fixture
def secured(secure_kafka, cli, monkeypatch, topic_prefix):
    """Publishes over the broker's TLS and SASL listener, with some settings changed."""
    write_sample("backstop.db")
    Path("password").write_text(f"{secure_kafka.password}\n")

    def publish(level, **changes):
        settings = {
            "SECURITY_PROTOCOL": "SASL_SSL",
            "CA_FILE": secure_kafka.certificate,
            "CERT_FILE": secure_kafka.identity,
            "USERNAME": secure_kafka.username,
            "PASSWORD_FILE": "password",
        }
        for name, value in (settings | changes).items():
            monkeypatch.setenv(f"BACKSTOP_KAFKA_{name}", os.fspath(value))
        options = ("--kafka", secure_kafka.secure_address, "--topic-prefix", topic_prefix)
        printed = cli("publish", *options, "--once", "--json", "--log-level", level)
        assert secure_kafka.password not in printed.err
        return printed

    return publish


@pytest.mark.parametrize("mechanism", ["PLAIN", "SCRAM-SHA-512"])
def test_tls_with_a_client_certificate_and_sasl(secured, mechanism):
    assert secured("debug", SASL_MECHANISM=mechanism).json == {
        "messages": len(events_in("backstop.db"))
    }


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"PASSWORD_FILE": "", "PASSWORD": "hunter2"}, "username (or|and) password"),
        ({"CA_FILE": ""}, "certificate verify failed"),
    ],
    ids=["password", "untrusted"],
)
def test_a_failed_handshake_says_why(secured, changes, cause, monkeypatch):
    # The client tries for all the time allowed, and a busy broker may finish no handshake in it.
    for milliseconds in (1_000, 4_000, 30_000):
        monkeypatch.setattr(connection, "CONNECT_MS", milliseconds)
        printed = secured("info", **changes)
        if re.search(cause, printed.err):
            break
    assert printed.status == 3
    assert re.search(cause, printed.err.splitlines()[-1]) and "hunter2" not in printed.err
