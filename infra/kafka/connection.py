"""kafka-python's clients, with safe settings, bounded waits, and one way of failing.

After any failure all the clients are thrown away, and the next call makes new ones. So nothing
that was half sent can be sent later, and nothing stale is believed.
"""

import logging
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import cached_property
from typing import Any, NamedTuple

from kafka import KafkaAdminClient, KafkaConsumer, KafkaProducer, TopicPartition
from kafka.errors import AuthorizationError, KafkaError, KafkaTimeoutError
from kafka.net.compat import KafkaNetClient

from consumers.stream.broker import Message
from domain.core.errors import Unreachable
from infra.kafka.settings import Settings

CONNECT_MS = 4_000
REQUEST_MS = 10_000
# A producer's batch, and so the least that a topic must accept. A broker's default is 1 MiB.
BATCH_BYTES = 1_000_000
# What `intake` decides in one transaction, when that many are waiting.
MAX_MESSAGES = 4000
FETCH_BYTES = 4 << 20


class Outgoing(NamedTuple):
    topic: str
    key: bytes | None
    value: bytes
    headers: list[tuple[str, bytes]]
    partition: int | None = None


class Forbidden(Unreachable):
    """The broker's access lists do not allow it."""


class _Causes(logging.Handler):
    """The library reports a wrong password or certificate as a timeout, and only logs why."""

    def __init__(self) -> None:
        super().__init__()
        self._seen: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        if str(record.msg).startswith("Bootstrap connection") and isinstance(record.args, tuple):
            self._seen.append(str(record.args[1]))

    def clearest(self, otherwise: str) -> str:
        """A broker that refuses a client may hang up before its reason is read."""
        for cause in self._seen:
            if not any(word in cause for word in ("disconnected", "Timeout", "reset")):
                return cause
        if self._seen and "disconnected" in self._seen[0]:
            return "the broker hung up; check the security protocol, username and password"
        return self._seen[0] if self._seen else otherwise


class Connection:
    def __init__(self, settings: Settings, group: str | None = None) -> None:
        self.settings = settings
        self._group = group
        self._places: dict[TopicPartition, int] = {}
        self._warnings: set[str] = set()
        # Called before each write. It raises if this process no longer has the right to work.
        self.fence: Callable[[], None] = lambda: None

    def warn(self, message: str) -> None:
        """Log something once, however often it is found."""
        if message not in self._warnings:
            self._warnings.add(message)
            logging.getLogger("backstop.topics").warning(message)

    @contextmanager
    def attempt(self) -> Iterator[None]:
        """Every use of the clients goes inside this."""
        try:
            yield
        except KafkaError as error:
            self.close()
            kind = Forbidden if isinstance(error, AuthorizationError) else Unreachable
            raise kind(f"{self.settings}: {error}") from error

    @cached_property
    def admin(self) -> Any:
        return self._connect(KafkaAdminClient)

    @cached_property
    def consumer(self) -> Any:
        return self._connect(
            KafkaConsumer,
            group_id=self._group,
            enable_auto_commit=False,
            auto_offset_reset="none",
            isolation_level="read_committed",
            allow_auto_create_topics=False,
            # A fetch that is waiting for messages holds up other requests on its connection.
            fetch_max_wait_ms=50,
            max_partition_fetch_bytes=FETCH_BYTES,
            metrics_enabled=False,
        )

    @cached_property
    def producer(self) -> Any:
        return self._connect(
            KafkaProducer,
            acks="all",
            enable_idempotence=True,
            max_in_flight_requests_per_connection=1,
            batch_size=BATCH_BYTES,
            linger_ms=5_000,  # `send` flushes, so this only keeps a batch in one piece.
            max_block_ms=REQUEST_MS,
            allow_auto_create_topics=False,
            metrics_enabled=False,
        )

    def send(self, messages: Iterable[Outgoing]) -> int:
        """Write messages durably, and return the offset of the last."""
        producer = self.producer
        self.fence()
        futures = [producer.send(x.topic, x.value, x.key, x.headers, x.partition) for x in messages]
        producer.flush(timeout=REQUEST_MS / 1000)
        # `flush` is silent about a send that failed. Only its future knows.
        return int([future.get(timeout=REQUEST_MS / 1000) for future in futures][-1].offset)

    def fetch(
        self, starts: Mapping[TopicPartition, int], ends: Mapping[TopicPartition, int]
    ) -> list[Message]:
        """Some messages from each start on. It is empty only if there are none before the ends."""
        consumer = self.consumer
        if self._places.keys() != starts.keys():
            consumer.assign(list(starts))
            self._places = {}
        for partition, offset in starts.items():
            if self._places.get(partition) != offset:
                consumer.seek(partition, offset)
        self._places = dict(starts)
        deadline = time.monotonic() + REQUEST_MS / 1000
        while any(self._places[partition] < end for partition, end in ends.items()):
            # To `poll`, a broker that has gone looks like a quiet topic.
            if time.monotonic() > deadline:
                raise KafkaTimeoutError("the broker did not deliver messages that it holds")
            found = consumer.poll(timeout_ms=200, max_records=MAX_MESSAGES)
            # The markers of other producers' transactions move the position too.
            self._places = {
                each: consumer.position(each, REQUEST_MS) or place
                for each, place in self._places.items()
            }
            if found:
                return [
                    Message(record.offset, record.value or b"", record.partition, record.key)
                    for records in found.values()
                    for record in records
                ]
        return []

    def close(self) -> None:
        self._places = {}
        clients = vars(self)
        if producer := clients.pop("producer", None):
            # `close` alone raises if anything is unsent, and leaves its thread still trying.
            producer._sender.force_close()
            producer._sender.join(REQUEST_MS / 1000)
            with suppress(KafkaError):
                producer.close(timeout=0)
        if consumer := clients.pop("consumer", None):
            with suppress(KafkaError):
                consumer.close(autocommit=False, timeout_ms=1000)
        if admin := clients.pop("admin", None):
            admin.close()

    def _connect(self, kind: Any, **options: object) -> Any:
        networks = []

        def network(**config: object) -> Any:
            networks.append(KafkaNetClient(**config))
            return networks[-1]

        causes, logger = _Causes(), logging.getLogger("kafka.net.manager")
        logger.addHandler(causes)
        try:
            return kind(
                bootstrap_servers=list(self.settings.brokers),
                client_id=self.settings.prefix,
                bootstrap_timeout_ms=CONNECT_MS,
                request_timeout_ms=REQUEST_MS,
                reconnect_backoff_max_ms=1000,
                kafka_client=network,
                **self.settings.security,
                **options,
            )
        except KafkaError as error:
            # A client that fails to start leaves its thread and its sockets behind.
            for each in networks:
                each.close()
            self.close()
            cause = causes.clearest(str(error))
            raise Unreachable(f"{self.settings}: cannot connect: {cause}") from error
        finally:
            logger.removeHandler(causes)
