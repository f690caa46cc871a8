"""Taking the topics back to a log that has been restored."""

from collections.abc import Iterator
from contextlib import closing

from consumers.log.identity import holds
from consumers.log.store import Store
from consumers.stream.relay import head_published
from infra.kafka import binding, topics
from infra.kafka.connection import Connection
from infra.kafka.events import KafkaEventFeed
from infra.kafka.settings import Settings
from infra.kafka.topic_checks import COMMANDS, EVENTS
from projections.views import Head


def lost_events(store: Store, settings: Settings) -> Iterator[bytes]:
    """The events on the topic that the log does not hold, each once."""
    with closing(Connection(settings)) as connection:
        feed, offset, told = KafkaEventFeed(connection), 0, set()
        while messages := feed.read(offset):
            offset = messages[-1].offset + 1
            heads = [head_published(each.value) for each in messages]
            # The chain vouches for all before the furthest, so most pages need one query.
            if holds(store, max(heads, key=lambda head: head.position)):
                continue
            for message, head in zip(messages, heads, strict=True):
                if head not in told and not holds(store, head):
                    told.add(head)
                    yield message.value


def rewind_commands(settings: Settings, head: Head) -> None:
    """Have every command that the topic still holds answered again, by the log with this head."""
    with closing(binding.group_connection(settings)) as connection, connection.attempt():
        if partitions := topics.partitions_of(connection, COMMANDS):
            binding.acknowledge(connection, connection.consumer.beginning_offsets(partitions), head)


def delete_events(settings: Settings) -> None:
    with closing(Connection(settings)) as connection, connection.attempt():
        connection.admin.delete_topics([settings.named(EVENTS)])
