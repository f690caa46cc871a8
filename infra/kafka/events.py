"""The two ends of the events topic."""

import logging
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from kafka import TopicPartition

from consumers.log.store import StoredRecord
from consumers.stream.broker import Message
from domain.core.errors import Damaged, Inconsistent
from domain.record import envelope
from infra.kafka import topics
from infra.kafka.connection import BATCH_BYTES, Connection, Outgoing
from infra.kafka.topics import EVENTS

CONTENT_TYPE = "application/cloudevents+json; charset=UTF-8"
_HEADERS = [("content-type", CONTENT_TYPE.encode())]
# More than a record's header and framing take.
_RECORD_OVERHEAD = 200

log = logging.getLogger("backstop.topics")


class _Partition:
    """The topic's one partition. It is looked up again after a failure, as it may have gone."""

    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._partition: TopicPartition | None = None

    @contextmanager
    def _attempt(self) -> Iterator[None]:
        try:
            with self._connection.attempt():
                yield
        except Exception:
            self._partition = None
            raise

    def _span(self) -> range:
        """The offsets that the topic holds."""
        consumer, partition = self._connection.consumer, self._partition
        end = consumer.end_offsets([partition])[partition]
        return range(consumer.beginning_offsets([partition])[partition], end)

    def _fetch(self, offset: int, end: int) -> list[Message]:
        return self._connection.fetch({self._partition: offset}, {self._partition: end})


class KafkaEventTopic(_Partition):
    # The offsets that the topic held when it was last looked at, and its last message then.
    _known: tuple[range, bytes | None] | None = None

    def last(self) -> bytes | None:
        with self._attempt():
            if self._partition is None:
                self._partition = topics.only_partition(topics.ensure(self._connection, EVENTS))
                self._known = None
                self._look()  # A topic that turns out not to hold events is not ours to change.
                topics.insist_on_settings(self._connection, EVENTS)
            return self._look()

    def append(self, events: Sequence[StoredRecord]) -> None:
        with self._attempt():
            if not (self._partition and self._known):
                raise Inconsistent("`last` says where to go on from")
            for batch in _batches(self._partition.topic, events):
                offset = self._connection.send(batch)
                before = self._known[0]
                if offset + 1 != before.stop + len(batch):
                    return  # Something else has happened to the topic, so look at it again.
                self._known = range(before.start, offset + 1), batch[-1].value

    def _look(self) -> bytes | None:
        span = self._span()
        if self._known is None or self._known[0] != span:
            self._known = span, self._read_last(span) if span else None
        return self._known[1]

    def _read_last(self, span: range) -> bytes:
        name = self._connection.settings.named(EVENTS)
        if int(envelope(self._value_at(span[0]), f"the first message on {name}").previous):
            raise Damaged(
                f"the topic {name} has lost its first events; delete it, and "
                "`backstop publish` fills it again"
            )
        return self._value_at(span[-1])

    def _value_at(self, offset: int) -> bytes:
        found = self._fetch(offset, offset + 1)
        return found[0].value if found else b""


def _batches(topic: str, events: Sequence[StoredRecord]) -> Iterator[list[Outgoing]]:
    """Runs that each fit one producer batch, which a broker writes whole or not at all.

    With two batches in hand, the first could be refused and the second written, leaving a gap.
    """
    batch: list[Outgoing] = []
    size = 0
    for event in events:
        key = event.originator_id.encode()
        needs = len(key) + len(event.state) + _RECORD_OVERHEAD
        if batch and size + needs > BATCH_BYTES:
            yield batch
            batch, size = [], 0
        batch.append(Outgoing(topic, key, event.state, _HEADERS))
        size += needs
    yield batch


class KafkaEventFeed(_Partition):
    """A topic that is not there yet reads as an empty one: a reader creates nothing."""

    _has_warned = False

    def read(self, offset: int) -> list[Message]:
        with self._attempt():
            span = self._span()
            start = max(offset, span.start)
            return self._fetch(start, span.stop) if start < span.stop else []

    def end(self) -> int:
        with self._attempt():
            return self._span().stop

    def _span(self) -> range:
        if self._partition is None:
            partitions = topics.partitions_of(self._connection, EVENTS)
            if not partitions:
                if not self._has_warned:
                    name = self._connection.settings.named(EVENTS)
                    log.warning("the topic is not there yet", extra={"topic": name})
                self._has_warned = True
                return range(0)
            self._partition = topics.only_partition(partitions)
        return super()._span()
