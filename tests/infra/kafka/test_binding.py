"""The topics belong to one log, and no other database may answer for it."""

from contextlib import closing
from pathlib import Path

import pytest
from kafka import KafkaConsumer, OffsetAndMetadata, TopicPartition
from kafka.admin import ACL, ACLOperation, ACLPermissionType, ResourcePattern, ResourceType

from tests.infra.kafka.conftest import Client
from tests.sample_log import admission, admit, write_sample
from tests.services.fixtures import execute
from tests.services.process import wait_until


def answered(client):
    return [(result["id"], result["status"]) for result in client.results()]


@pytest.mark.parametrize("bound_by", ["intake", "publish"])
def test_a_wrong_or_stale_database_answers_nothing(once, cli, client, postgres_url, bound_by):
    admit("backstop.db", "ALDER")
    cli("copy", "--to", "stale.db")
    admit("backstop.db", "BIRCH")
    admit("other.db", "X", "Y", "Z")
    once(bound_by)
    client.send("commands", admission("CEDAR"))
    for db, cause in (
        ("mistyped.db", "another log"),
        (postgres_url, "another log"),
        ("other.db", "another log"),
        ("stale.db", "is ahead of the log"),
    ):
        for loop in ("intake", "publish")[: 1 if db == "mistyped.db" else 2]:
            printed = once(loop, "--db", db)
            assert (printed.status, cause in printed.err) == (1, True), (loop, printed.err)
    assert not Path("mistyped.db").exists()
    assert execute(postgres_url, "SELECT * FROM pg_tables WHERE schemaname = 'public'") == []
    assert once("intake").json == {"messages": 1}
    assert answered(client) == [("admit-CEDAR", "accepted")]


def test_offsets_that_the_first_release_committed_are_gone_on_from(once, client):
    admit("backstop.db", "ALDER")
    client.send("commands", admission("ALDER"), admission("BIRCH"))
    with KafkaConsumer(bootstrap_servers=client.address, group_id=client.topic("intake")) as old:
        old.commit({TopicPartition(client.topic("commands"), 0): OffsetAndMetadata(1, "", -1)})
    assert once("intake", "--db", "mistyped.db").status == 1
    assert once("intake").status == 0
    assert answered(client) == [("admit-BIRCH", "accepted")]


def test_a_pinned_projector_takes_no_other_logs_events(once, cli):
    ours = cli("verify", "--db", write_sample("backstop.db"), "--json").json["head"]["source"]
    once("publish")
    printed = once("project", "--views", "views.db", "--log-id", "urn:uuid:another")
    assert (printed.status, ours in printed.err) == (1, True)
    assert cli("state", "--views", "views.db", "--json").json["position"] == 0
    assert once("project", "--views", "views.db", "--log-id", ours).status == 0
    assert cli("state", "--views", "views.db", "--log-id", ours).status == 0


READ, WRITE, CONFIGS = ACLOperation.READ, ACLOperation.WRITE, ACLOperation.DESCRIBE_CONFIGS
ANSWERS = {"intake": [READ], "results": [WRITE, CONFIGS], "dead-letters": [WRITE, CONFIGS]}


@pytest.mark.parametrize(
    ("loop", "allowed", "warns"),
    [
        (["intake"], ANSWERS | {"commands": [READ, CONFIGS], "events": [READ]}, False),
        (["intake"], ANSWERS | {"commands": [READ]}, True),
        (["publish"], {"events": [READ, WRITE, CONFIGS]}, False),
        (["project", "--views", "views.db"], {"events": [READ]}, False),
    ],
    ids=["intake", "intake as first released", "publish", "project"],
)
def test_the_documented_access_lists_are_enough(
    cli, secure_kafka, topic_prefix, loop, allowed, warns
):
    admit("backstop.db", "ALDER")
    client = Client(secure_kafka.address, topic_prefix)
    for first in ("intake", "publish"):
        cli(first, *client.options, "--once")
    admit("backstop.db", "BIRCH")
    client.send("commands", admission("CEDAR"))
    entries = [
        # A resource that has any entry is closed to all that the entries do not allow.
        ACL(
            "User:ANONYMOUS" if kind in allowed else "User:another",
            "*",
            operation,
            ACLPermissionType.ALLOW,
            ResourcePattern(
                ResourceType.GROUP if kind == "intake" else ResourceType.TOPIC, client.topic(kind)
            ),
        )
        for kind in ("intake", "commands", "events", "results", "dead-letters")
        for operation in allowed.get(kind, [READ])
    ]
    with closing(client.admin()) as admin:
        assert not admin.create_acls(entries)["failed"]
        closed = {client.topic(kind) for kind in {"events", "commands"} - allowed.keys()}
        wait_until(lambda: not closed & set(admin.list_topics()), "the access lists to apply")
    printed = cli(*loop, *client.options, "--once", "--json")
    assert printed.status == 0 and printed.json["messages"] > 0, printed.err
    assert ("cannot be checked" in printed.err) == warns
