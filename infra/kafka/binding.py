"""Which log the topics belong to, and how much of it they have seen.

The events topic says so by its last message. The commands topic says so by the offsets of the
consumer group, each of which is committed with the head that the log then had.
"""

from collections.abc import Callable, Mapping
from contextlib import closing, suppress
from dataclasses import dataclass, field

from kafka import OffsetAndMetadata, TopicPartition

from consumers.stream.broker import Sighting
from consumers.stream.relay import EVENTS_TOPIC, head_published
from domain.core.errors import Damaged, Malformed
from infra.kafka import topics
from infra.kafka.connection import REQUEST_MS, Connection, Forbidden
from infra.kafka.events import KafkaEventFeed
from infra.kafka.settings import Settings
from infra.kafka.topic_checks import COMMANDS
from projections.views import Head

GROUP = "intake"


@dataclass(frozen=True)
class Acknowledged:
    offsets: dict[TopicPartition, int] = field(default_factory=dict)
    # Release 1.0.0 committed offsets with no head.
    heads: frozenset[Head] = frozenset()

    def sightings(self) -> list[Sighting]:
        return [Sighting("the commands topic", head) for head in self.heads]


@dataclass(frozen=True)
class Binding:
    sightings: list[Sighting]
    # Whether some database has already been used with these topics.
    is_used: bool


def group_connection(settings: Settings) -> Connection:
    return Connection(settings, settings.named(GROUP))


def acknowledged(connection: Connection, partitions: list[TopicPartition]) -> Acknowledged:
    ask = connection.consumer.committed
    answers = {each: ask(each, metadata=True, timeout_ms=REQUEST_MS) for each in partitions}
    found = {partition: answer for partition, answer in answers.items() if answer}
    return Acknowledged(
        {partition: answer.offset for partition, answer in found.items()},
        frozenset(filter(None, (_head_in(answer.metadata) for answer in found.values()))),
    )


def acknowledge(connection: Connection, offsets: Mapping[TopicPartition, int], head: Head) -> None:
    note = f"{head.position} {head.hash} {head.source}"
    connection.fence()
    connection.consumer.commit(
        {partition: OffsetAndMetadata(offset, note, -1) for partition, offset in offsets.items()},
        timeout_ms=REQUEST_MS,
    )


def published(feed: KafkaEventFeed, warn: Callable[[str], None]) -> list[Sighting]:
    """The events topic's last event. A topic that is closed to us, or unfit, shows nothing."""
    try:
        return [Sighting(EVENTS_TOPIC, head_published(feed.last()))]
    except (Forbidden, Damaged, Malformed) as error:
        warn(f"the log cannot be checked against {EVENTS_TOPIC}: {error}")
        return []


def survey(settings: Settings) -> Binding:
    """What this client may see of the binding. It creates and changes nothing."""
    commands = Acknowledged()
    with closing(group_connection(settings)) as group, suppress(Forbidden), group.attempt():
        commands = acknowledged(group, topics.partitions_of(group, COMMANDS))
    with closing(Connection(settings)) as connection:
        sightings = published(KafkaEventFeed(connection), lambda _: None) + commands.sightings()
    is_used = any(commands.offsets.values()) or any(each.head.position for each in sightings)
    return Binding(sightings, is_used)


def _head_in(note: str | None) -> Head | None:
    match (note or "").split(" "):
        case [position, hash, source] if position.isdecimal():
            return Head(int(position), hash, source)
    return None
