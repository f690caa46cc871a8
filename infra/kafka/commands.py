"""The commands topic, and its answers on the results and dead-letter topics.

Partitions are assigned, not subscribed to: writers go in single file at the database in any case,
and a process that restarts need not wait for a consumer group to give up on its last life.
"""

import logging
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from kafka import TopicPartition
from kafka.admin import OffsetSpec

from consumers.stream.broker import Answer, HeldUp, Message, Sighting
from consumers.stream.results import MAX_ANSWER_BYTES, encoded_result
from domain.core.errors import Malformed
from infra.files.documents import decode, json_data
from infra.kafka import binding, topics
from infra.kafka.connection import Connection, Outgoing
from infra.kafka.events import KafkaEventFeed
from infra.kafka.topic_checks import COMMANDS, DEAD_LETTERS, RESULTS
from projections.views import Head

# A compressed message can be far larger than the broker's limit.
MAX_COMMAND_BYTES = 16 * 2**20
MAX_KEY_BYTES = 1024
# How long a producer's transaction may stay open before it is said to hold the others up.
TRANSACTION_SECONDS = 3
EVENTS_READ_EVERY_SECONDS = 1

_RESULT_HEADERS = [("content-type", b"application/json")]

log = logging.getLogger("backstop.intake")


def decode_command(value: bytes) -> object:
    if len(value) > MAX_COMMAND_BYTES:
        raise Malformed(f"message: larger than the limit of {MAX_COMMAND_BYTES >> 20} MiB")
    return json_data(decode(value, "message"), "message")


class KafkaCommandQueue:
    def __init__(self, connection: Connection, events: KafkaEventFeed) -> None:
        self._connection, self._events = connection, events
        self._named = connection.settings.named
        self._partitions: list[TopicPartition] = []
        self._acknowledged = binding.Acknowledged()
        # Each partition's first message that is still to be answered.
        self._next: dict[TopicPartition, int] = {}
        self._published: list[Sighting] = []
        self._checking = topics.Every(topics.CHECK_EVERY_SECONDS)
        self._reading_events = topics.Every(EVENTS_READ_EVERY_SECONDS)
        # A broker lets offsets expire unless they are committed again.
        self._renewing = topics.Every(topics.CHECK_EVERY_SECONDS)

    def pending(self) -> list[Message]:
        deadline = time.monotonic() + TRANSACTION_SECONDS
        with self._attempt():
            while (written := self._written()) != self._next:
                starts = self._unacknowledged()  # Another process may have had the lease.
                self._next, ends = starts, self._connection.consumer.end_offsets(self._partitions)
                if messages := self._connection.fetch(starts, ends):
                    return messages
                self._next = ends  # What lies between are the markers of transactions.
                held = {each: end for each, end in ends.items() if end < written[each]}
                if not held:
                    break
                if time.monotonic() > deadline:
                    raise _held_up(held, written)
                time.sleep(0.05)
        return []

    def sightings(self) -> list[Sighting]:
        with self._attempt():
            if self._reading_events.is_due():
                self._published = binding.published(self._events, self._connection.warn)
        return self._published + self._acknowledged.sightings()

    def answer(self, answers: Sequence[Answer]) -> None:
        with self._attempt():
            # The dead letter goes first, so that whoever sees the result can find it.
            if dead := [self._dead_letter(each) for each in answers if each.is_dead_letter]:
                self._connection.send(dead)
            results = self._named(RESULTS)
            self._connection.send([_result(results, each) for each in answers])

    def acknowledge(self, messages: Sequence[Message], head: Head) -> None:
        name = self._named(COMMANDS)
        offsets = self._next | {TopicPartition(name, x.partition): x.offset + 1 for x in messages}
        now = binding.Acknowledged(offsets, frozenset([head]))
        if self._renewing.is_due() or now != self._acknowledged:
            with self._attempt():
                binding.acknowledge(self._connection, offsets, head)
            self._next, self._acknowledged = offsets, now

    def waiting(self) -> int:
        with self._attempt():
            starts = self._unacknowledged()
            return sum(end - starts[partition] for partition, end in self._written().items())

    @contextmanager
    def _attempt(self) -> Iterator[None]:
        try:
            with self._connection.attempt():
                if self._checking.is_due():
                    self._partitions = topics.ensure(self._connection, COMMANDS)
                    for kind in (COMMANDS, RESULTS, DEAD_LETTERS):
                        topics.ensure(self._connection, kind)
                        topics.check(self._connection, kind)
                yield
        except Exception:
            self._next = {}
            self._checking.fall_due()
            self._reading_events.fall_due()
            raise

    def _written(self) -> dict[TopicPartition, int]:
        """Where each partition ends, counting what an open transaction keeps from readers."""
        latest = dict.fromkeys(self._partitions, OffsetSpec.LATEST)
        found = self._connection.admin.list_partition_offsets(latest)
        return {partition: each.offset for partition, each in found.items()}

    def _unacknowledged(self) -> dict[TopicPartition, int]:
        self._acknowledged = binding.acknowledged(self._connection, self._partitions)
        consumer = self._connection.consumer
        firsts = consumer.beginning_offsets(self._partitions)
        ends = consumer.end_offsets(self._partitions)
        offsets = {}
        for partition, first in firsts.items():
            offset = self._acknowledged.offsets.get(partition, first)
            if offset < first:
                lost = {"partition": partition.partition, "messages": first - offset}
                log.error("the broker deleted commands before they were read", extra=lost)
            # An offset past the end is that of a topic that has since been made again.
            offsets[partition] = offset if first <= offset <= ends[partition] else first
        return offsets

    def _dead_letter(self, answer: Answer) -> Outgoing:
        """The message as it came, so that it can be mended and sent again."""
        message = answer.message
        facts = {
            "code": answer.outcome.code,
            "reason": answer.outcome.message,
            "topic": self._named(COMMANDS),
            "partition": message.partition,
            "offset": message.offset,
            "length": len(message.value),
        }
        headers = [(name, str(fact).encode(errors="replace")) for name, fact in facts.items()]
        value = message.value[:MAX_ANSWER_BYTES]
        return Outgoing(self._named(DEAD_LETTERS), _key_of(message), value, headers)


def _result(topic: str, answer: Answer) -> Outgoing:
    key = answer.outcome.id.encode() or _key_of(answer.message)
    return Outgoing(topic, key, encoded_result(answer), _RESULT_HEADERS)


def _key_of(message: Message) -> bytes:
    """A compacted topic refuses a message without a key."""
    return (message.key or f"{message.partition}:{message.offset}".encode())[:MAX_KEY_BYTES]


def _held_up(held: dict[TopicPartition, int], written: dict[TopicPartition, int]) -> HeldUp:
    waiting = sum(written[partition] - offset for partition, offset in held.items())
    (topic, partition), offset = min(held.items())
    return HeldUp(
        f"a producer's open transaction, at offset {offset} of partition {partition} of {topic}, "
        f"holds up {waiting:,} messages; it must commit, abort or time out",
        waiting,
    )
