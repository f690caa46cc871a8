"""No message, and no setting of a topic, keeps the other commands waiting unnoticed."""

import json

import pytest
from kafka import KafkaProducer

from infra.daemon import runner
from infra.kafka import commands
from infra.kafka.topic_checks import FOR_EVER, Topic
from tests.infra.kafka.watching import health, logged, scrape
from tests.sample_log import admission
from tests.services.process import free_ports, wait_until


def test_a_refusal_that_repeats_a_large_command_is_cut(once, client):
    account = {"default": "D1", "account": "X1"}
    strangers = [f"{number}{'é' * 120}" for number in range(2600)]
    large = {"type": "appoint_backup_member", "backup": "ALDER", "clients": strangers} | account
    steps = [
        admission("DAMSON"),
        {"type": "issue_default_notice", "default": "D1", "member": "DAMSON", "ground": "5(a)"},
        {"type": "register_account", "service": "swapclear", "clients": ["X"]} | account,
        large,
        admission("ALDER"),
    ]
    sent = [
        json.dumps(x | {"id": f"c{n}"}, ensure_ascii=False).encode() for n, x in enumerate(steps)
    ]
    assert len(sent[3]) > 640_000
    client.send("commands", *sent)
    assert once("intake").json == {"messages": 5}
    *_, refused, behind = client.results()
    assert (refused["code"], len(refused["message"])) == ("unknown_client", 2000 + len("..."))
    assert behind["status"] == "accepted"


def test_compacted_topics_neither_hang_nor_lose_commands(once, client):
    for kind in ("results", "dead-letters"):
        client.create(kind, cleanup_policy="compact")
    client.create("commands")
    with KafkaProducer(bootstrap_servers=client.address) as producer:
        producer.send(client.topic("commands"), b"{no key, and no id").get(60)
    client.alter("commands", {"cleanup.policy": "compact"})
    client.send("commands", admission("ALDER"))
    printed = once("intake")
    assert [result["status"] for result in client.results()] == ["refused", "accepted"]
    assert "results is compacted" in printed.err and "commands has retention.ms" in printed.err
    assert client.settings("commands")["cleanup.policy"] == "delete"


def test_an_open_transaction_shows_as_lag_and_fails_once(once, client, spawn, monkeypatch):
    (port,) = free_ports(1)
    client.create("commands")
    options = {"transactional_id": client.prefix, "transaction_timeout_ms": 600_000}
    with KafkaProducer(bootstrap_servers=client.address, **options) as sender:
        sender.init_transactions()
        sender.begin_transaction()
        sender.send(client.topic("commands"), json.dumps(admission("OPEN")).encode()).get(60)
        client.send("commands", admission("ALDER"))
        monkeypatch.setattr(commands, "TRANSACTION_SECONDS", 0)
        monkeypatch.setattr(runner, "ONCE_PATIENCE_SECONDS", 0)
        printed = once("intake")
        assert printed.status == 3
        assert "open transaction, at offset 0" in printed.err.splitlines()[-1]

        intake = spawn("intake", *client.options, "--metrics", port)
        assert "holds up 2 messages" in logged(intake, "will try again")["cause"]
        assert (scrape(port)["backstop_lag", "intake"], health(port)) == (2, (503, "held_up"))
        sender.abort_transaction()
    wait_until(lambda: health(port) == (200, "ok"), "intake to recover")
    assert [result["id"] for result in client.results(1)] == ["admit-ALDER"]
    wait_until(lambda: scrape(port)["backstop_lag", "intake"] == 0, "the lag to fall")


@pytest.mark.parametrize(
    ("kind", "changes", "settings", "warning"),
    [
        ("commands", {}, {}, None),
        ("commands", {"partitions": 4}, {}, "has 4 partitions"),
        ("commands", {}, {"retention.bytes": "9"}, "retention.bytes=9"),
        ("results", {}, {"retention.ms": "60000"}, "less than a day"),
        ("events", {"replicas": 1, "in_sync": 1}, {"min.insync.replicas": "1"}, "1 of 3 brokers"),
        ("events", {"in_sync": 2}, {}, "2 of its 3 replicas"),
        ("events", {}, {"min.insync.replicas": "1"}, "only one broker"),
        ("events", {}, {"min.insync.replicas": "3"}, "every broker is up"),
        ("events", {}, {"unclean.leader.election.enable": "true"}, "may lose messages"),
    ],
)
def test_each_unwise_setting_has_its_warning(kind, changes, settings, warning):
    facts = {"partitions": 1, "replicas": 3, "in_sync": 3, "brokers": 3} | changes
    topic = Topic(kind, kind, **facts, settings=FOR_EVER | {"min.insync.replicas": "2"} | settings)
    assert [warning in each for each in topic.warnings()] == [True] * bool(warning)
