"""The topics, and the settings that the guarantees rest on."""

import logging
from contextlib import suppress

from kafka import TopicPartition
from kafka.admin import ConfigResource
from kafka.errors import (
    KafkaError,
    TopicAlreadyExistsError,
    UnknownTopicOrPartitionError,
    for_code,
)

from domain.core.errors import Malformed
from infra.kafka.connection import BATCH_BYTES, Connection

EVENTS, COMMANDS, RESULTS, DEAD_LETTERS = "events", "commands", "results", "dead-letters"

_FOR_EVER = {"cleanup.policy": "delete", "retention.ms": "-1", "retention.bytes": "-1"}
_A_MONTH = {"cleanup.policy": "delete", "retention.ms": str(30 * 24 * 3600 * 1000)}
_RETENTION = {EVENTS: _FOR_EVER, COMMANDS: _FOR_EVER, RESULTS: _A_MONTH, DEAD_LETTERS: _A_MONTH}
_MESSAGE_BYTES = "1048588"

log = logging.getLogger("backstop.topics")


def partitions_of(connection: Connection, kind: str) -> list[TopicPartition]:
    """Empty if there is no such topic."""
    name = connection.settings.named(kind)
    (topic,) = connection.admin.describe_topics([name])
    if topic["error_code"] not in (0, UnknownTopicOrPartitionError.errno):
        raise for_code(topic["error_code"])(name)
    return sorted(TopicPartition(name, each["partition_index"]) for each in topic["partitions"])


def only_partition(partitions: list[TopicPartition]) -> TopicPartition:
    if len(partitions) > 1:
        raise Malformed(
            f"the topic {partitions[0].topic} has {len(partitions)} partitions, and events keep "
            "their order only in one; delete it, and `backstop publish` makes it again"
        )
    return partitions[0]


def ensure(connection: Connection, kind: str) -> list[TopicPartition]:
    """A topic's partitions. It is created if it is not there."""
    if partitions := partitions_of(connection, kind):
        return partitions
    admin, name = connection.admin, connection.settings.named(kind)
    replicas = min(3, len(admin.describe_cluster()["brokers"]))
    configs = _RETENTION[kind] | {
        "max.message.bytes": _MESSAGE_BYTES,
        "min.insync.replicas": str(max(1, replicas - 1)),
        "unclean.leader.election.enable": "false",
    }
    with suppress(TopicAlreadyExistsError):
        admin.create_topics(
            {name: {"num_partitions": 1, "replication_factor": replicas, "configs": configs}}
        )
        log.info("created a topic", extra={"topic": name, "replicas": replicas})
    admin.wait_for_topics([name])
    return partitions_of(connection, kind)


def insist_on_settings(connection: Connection, kind: str) -> None:
    """Correct what would lose events or block a writer.

    A broker gives its own defaults, such as a week's retention, to a topic that it creates for
    whichever client first asks for it.
    """
    admin, name = connection.admin, connection.settings.named(kind)
    described = admin.describe_configs([ConfigResource("topic", name)], config_filter="all")
    found = {key: each["value"] for key, each in described["topic"][name].items()}
    if not found:
        raise KafkaError(f"cannot read the settings of {name}; it needs DescribeConfigs")
    needed = _FOR_EVER if kind == EVENTS else {}
    wrong = {key: value for key, value in needed.items() if found.get(key) != value}
    if int(found.get("max.message.bytes", BATCH_BYTES)) < BATCH_BYTES:
        wrong["max.message.bytes"] = _MESSAGE_BYTES
    if wrong:
        answer = admin.alter_configs([ConfigResource("topic", name, wrong)])["topic"][name]
        changes = ", ".join(f"{key}={value}" for key, value in wrong.items())
        if answer != "OK":
            raise Malformed(f"the topic {name} needs {changes}, which could not be set: {answer}")
        log.warning("corrected a topic's settings", extra={"topic": name, "settings": changes})


def identity(connection: Connection, kind: str) -> str:
    """A name for a topic that is the same through whichever broker it is reached."""
    with connection.attempt():
        cluster = connection.admin.describe_cluster()["cluster_id"]
    return f"{cluster}/{connection.settings.named(kind)}"
