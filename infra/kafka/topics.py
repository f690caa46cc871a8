"""Finding, creating and checking the topics."""

import logging
import time
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from kafka import TopicPartition
from kafka.admin import ConfigResource
from kafka.errors import (
    KafkaError,
    TopicAlreadyExistsError,
    TopicAuthorizationFailedError,
    UnknownTopicOrPartitionError,
    for_code,
)

from domain.core.errors import Malformed
from infra.kafka.connection import Connection
from infra.kafka.topic_checks import (
    COMMANDS,
    DEAD_LETTERS,
    EVENTS,
    FOR_EVER,
    MESSAGE_BYTES,
    MOST_REPLICAS,
    RESULTS,
    Topic,
)

# A topic is checked at each connection, and then this often, as it may be altered meanwhile.
CHECK_EVERY_SECONDS = 60

_A_MONTH = {"cleanup.policy": "delete", "retention.ms": str(30 * 24 * 3600 * 1000)}
_RETENTION = {EVENTS: FOR_EVER, COMMANDS: FOR_EVER, RESULTS: _A_MONTH, DEAD_LETTERS: _A_MONTH}

log = logging.getLogger("backstop.topics")


@dataclass
class Every:
    """Something that is due at first, and then at intervals."""

    seconds: float
    _done: float = float("-inf")

    def is_due(self) -> bool:
        if is_due := time.monotonic() - self._done >= self.seconds:
            self._done = time.monotonic()
        return is_due

    def fall_due(self) -> None:
        self._done = float("-inf")


def _metadata(connection: Connection, name: str) -> list[Any]:
    (topic,) = connection.admin.describe_topics([name])
    if topic["error_code"] not in (0, UnknownTopicOrPartitionError.errno):
        raise for_code(topic["error_code"])(name)
    return list(topic["partitions"])


def partitions_of(connection: Connection, kind: str) -> list[TopicPartition]:
    """Empty if there is no such topic."""
    name = connection.settings.named(kind)
    return sorted(TopicPartition(name, x["partition_index"]) for x in _metadata(connection, name))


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
    replicas = min(MOST_REPLICAS, len(admin.describe_cluster()["brokers"]))
    configs = _RETENTION[kind] | {
        "max.message.bytes": MESSAGE_BYTES,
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


def describe(connection: Connection, kind: str) -> Topic | None:
    admin, name = connection.admin, connection.settings.named(kind)
    partitions = _metadata(connection, name)
    if not partitions:
        return None
    settings = {}
    with suppress(TopicAuthorizationFailedError):
        described = admin.describe_configs([ConfigResource("topic", name)], config_filter="all")
        settings = {key: each["value"] for key, each in described["topic"][name].items()}
    return Topic(
        kind,
        name,
        len(partitions),
        replicas=min(len(each["replica_nodes"]) for each in partitions),
        in_sync=min(len(each["isr_nodes"]) for each in partitions),
        brokers=len(admin.describe_cluster()["brokers"]),
        settings=settings,
    )


def check(connection: Connection, kind: str) -> None:
    """Correct what would lose messages or block a writer, and warn of what is only unwise.

    A broker gives its own defaults, such as a week's retention, to a topic that it creates for
    whichever client first asks for it.
    """
    name, topic = connection.settings.named(kind), describe(connection, kind)
    if topic is None or (kind == EVENTS and not topic.settings):
        raise KafkaError(f"cannot read the settings of {name}; it needs DescribeConfigs")
    if wrong := topic.corrections():
        resource = ConfigResource("topic", name, wrong)
        answer = connection.admin.alter_configs([resource])["topic"][name]
        changes = ", ".join(f"{key}={value}" for key, value in wrong.items())
        if answer != "OK":
            raise Malformed(f"the topic {name} needs {changes}, which could not be set: {answer}")
        log.warning("corrected a topic's settings", extra={"topic": name, "settings": changes})
    for warning in topic.warnings():
        connection.warn(f"the topic {name} {warning}")


def identity(connection: Connection, kind: str) -> str:
    """A name for a topic that is the same through whichever broker it is reached."""
    with connection.attempt():
        cluster = connection.admin.describe_cluster()["cluster_id"]
    return f"{cluster}/{connection.settings.named(kind)}"
