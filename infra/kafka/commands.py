"""The commands topic, and its answers on the results and dead-letter topics.

Partitions are assigned, not subscribed to: writers go in single file at the database in any case,
and a process that restarts need not wait for a consumer group to give up on its last life.
"""

import json
import logging
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from kafka import OffsetAndMetadata, TopicPartition

from consumers.stream.broker import Answer, Message
from consumers.stream.results import result_of
from domain.core.errors import Malformed
from domain.parts import MAX_EVENT_BYTES
from infra.files.documents import decode, parse_json
from infra.kafka import topics
from infra.kafka.connection import REQUEST_MS, Connection, Outgoing
from infra.kafka.topics import COMMANDS, DEAD_LETTERS, RESULTS

GROUP = "intake"
# A compressed message can be far larger than the broker's limit.
MAX_COMMAND_BYTES = 16 * 2**20
MAX_KEY_BYTES = 1024
# How often to look for new partitions, and to renew the offsets, which a broker lets expire.
REFRESH_SECONDS = 60

log = logging.getLogger("backstop.intake")


def decode_command(value: bytes) -> object:
    if len(value) > MAX_COMMAND_BYTES:
        raise Malformed(f"message: larger than the limit of {MAX_COMMAND_BYTES >> 20} MiB")
    return parse_json(decode(value, "message"), "message").data


class KafkaCommandQueue:
    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._named = connection.settings.named
        # Each partition's first message that is not acknowledged.
        self._next: dict[TopicPartition, int] = {}
        self._refreshed = 0.0
        self._has_topics = False

    def pending(self) -> list[Message]:
        with self._attempt():
            if not self._next or time.monotonic() - self._refreshed > REFRESH_SECONDS:
                self._next, self._refreshed = self._committed(), time.monotonic()
                self._commit(self._next)
            ends = self._connection.consumer.end_offsets(list(self._next))
            if any(ends[partition] < offset for partition, offset in self._next.items()):
                self._next = self._committed()  # The topic has been made again.
            messages = self._connection.fetch(self._next, ends)
            if not messages and self._next != ends:
                self._commit(ends)  # What is left are the markers of producers' transactions.
            return messages

    def answer(self, answers: Sequence[Answer]) -> None:
        with self._attempt():
            # The dead letter goes first, so that whoever sees the result can find it.
            if dead := [self._dead_letter(each) for each in answers if each.is_dead_letter]:
                self._connection.send(dead)
            self._connection.send(map(self._result, answers))

    def acknowledge(self, messages: Sequence[Message]) -> None:
        name = self._named(COMMANDS)
        with self._attempt():
            self._commit(
                {TopicPartition(name, each.partition): each.offset + 1 for each in messages}
            )

    def waiting(self) -> int:
        with self._attempt():
            committed = self._committed()
            ends = self._connection.consumer.end_offsets(list(committed))
            return sum(ends[partition] - offset for partition, offset in committed.items())

    @contextmanager
    def _attempt(self) -> Iterator[None]:
        try:
            with self._connection.attempt():
                if not self._has_topics:
                    for kind in (RESULTS, DEAD_LETTERS):
                        topics.ensure(self._connection, kind)
                        topics.insist_on_settings(self._connection, kind)
                    self._has_topics = True
                yield
        except Exception:
            self._next, self._has_topics = {}, False
            raise

    def _committed(self) -> dict[TopicPartition, int]:
        partitions = topics.ensure(self._connection, COMMANDS)
        consumer = self._connection.consumer
        firsts, ends = consumer.beginning_offsets(partitions), consumer.end_offsets(partitions)
        offsets = {}
        for partition in partitions:
            offset, first = consumer.committed(partition, timeout_ms=REQUEST_MS), firsts[partition]
            if offset is not None and offset < first:
                lost = {"partition": partition.partition, "messages": first - offset}
                log.error("the broker deleted commands before they were read", extra=lost)
            is_there = offset is not None and first <= offset <= ends[partition]
            offsets[partition] = offset if is_there else first
        return offsets

    def _commit(self, offsets: dict[TopicPartition, int]) -> None:
        self._connection.consumer.commit(
            {partition: OffsetAndMetadata(offset, "", -1) for partition, offset in offsets.items()},
            timeout_ms=REQUEST_MS,
        )
        self._next = self._next | offsets

    def _result(self, answer: Answer) -> Outgoing:
        key = answer.outcome.id.encode() or _key_of(answer.message)
        value = json.dumps(result_of(answer)).encode()
        return Outgoing(self._named(RESULTS), key, value, [("content-type", b"application/json")])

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
        value = message.value[:MAX_EVENT_BYTES]
        return Outgoing(self._named(DEAD_LETTERS), _key_of(message), value, headers)


def _key_of(message: Message) -> bytes | None:
    return message.key and message.key[:MAX_KEY_BYTES]
