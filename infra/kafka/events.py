"""The two ends of the events topic."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from kafka import TopicPartition

from consumers.log.store import StoredRecord
from consumers.stream.broker import Message
from domain.core.errors import Damaged, Inconsistent
from domain.record import envelope
from infra.kafka import topics
from infra.kafka.connection import BATCH_BYTES, Connection, Outgoing
from infra.kafka.topic_checks import EVENTS, Topic

CONTENT_TYPE = "application/cloudevents+json; charset=UTF-8"
_HEADERS = [("content-type", CONTENT_TYPE.encode())]
# More than a record's header and framing take.
_RECORD_OVERHEAD = 200


class _Partition:
    """The topic's one partition. It is looked up again now and then, and after a failure."""

    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._partition: TopicPartition | None = None
        self._checking = topics.Every(topics.CHECK_EVERY_SECONDS)

    @contextmanager
    def _attempt(self) -> Iterator[None]:
        try:
            with self._connection.attempt():
                yield
        except Exception:
            self._checking.fall_due()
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
            if self._checking.is_due():
                self._partition = topics.only_partition(topics.ensure(self._connection, EVENTS))
                self._known = None
                self._look()  # A topic that turns out not to hold events is not ours to change.
                topics.check(self._connection, EVENTS)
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
        batch.append(Outgoing(topic, key, event.state, _HEADERS, partition=0))
        size += needs
    yield batch


class KafkaEventFeed(_Partition):
    """A topic that is not there yet reads as an empty one: a reader creates nothing."""

    def __init__(self, connection: Connection, *, warns: bool = False) -> None:
        super().__init__(connection)
        self._warns = warns

    def last(self) -> bytes | None:
        with self._attempt():
            span = self._span()
            found = self._fetch(span[-1], span.stop) if span else []
            return found[0].value if found else None

    def read(self, offset: int) -> list[Message]:
        with self._attempt():
            span = self._span()
            start = max(offset, span.start)
            return self._fetch(start, span.stop) if start < span.stop else []

    def end(self) -> int:
        with self._attempt():
            return self._span().stop

    def _span(self) -> range:
        if self._checking.is_due() or self._partition is None:
            self._partition = None
            partitions = topics.partitions_of(self._connection, EVENTS)
            if self._warns:
                self._warn_of(topics.describe(self._connection, EVENTS))
            if not partitions:
                return range(0)
            self._partition = topics.only_partition(partitions)
        return super()._span()

    def _warn_of(self, topic: Topic | None) -> None:
        warnings = ["is not there yet"] if topic is None else []
        if topic and topic.settings:  # A reader need not be allowed to see them.
            needs = (f"needs {key}={value}" for key, value in topic.corrections().items())
            warnings = [*needs, *topic.warnings()]
        for warning in warnings:
            self._connection.warn(f"the topic {self._connection.settings.named(EVENTS)} {warning}")
