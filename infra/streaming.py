"""Putting each loop together with its database and its topics."""

import logging
from collections.abc import Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass
from functools import partial
from typing import Protocol, TypeVar

from consumers.log.identity import check_holds
from consumers.stream.broker import Answer
from consumers.stream.intake import Intake
from consumers.stream.projector import Projector
from consumers.stream.relay import Relay
from consumers.stream.results import result_of
from domain.core.errors import Damaged
from infra.daemon.metrics import Metrics
from infra.daemon.runner import Loop
from infra.kafka import binding, topics
from infra.kafka.commands import KafkaCommandQueue, decode_command
from infra.kafka.connection import Connection
from infra.kafka.events import KafkaEventFeed, KafkaEventTopic
from infra.kafka.settings import Settings
from infra.kafka.topic_checks import COMMANDS, EVENTS
from infra.store.lease import Lease
from infra.store.opening import is_set_up, open_lease, open_store
from infra.store.sql import SqlStore
from infra.wiring import wire


class _Closable(Protocol):
    def close(self) -> None: ...


_Part = TypeVar("_Part", bound=_Closable)


@dataclass(frozen=True)
class Process:
    """What a loop is given. Its parts are closed with the stack."""

    db: str
    settings: Settings
    metrics: Metrics
    stack: ExitStack
    lease_seconds: float
    log_id: str | None

    def keep(self, part: _Part) -> _Part:
        return self.stack.enter_context(closing(part))

    def lease(self, job: str) -> Lease:
        return self.keep(open_lease(self.db, job, self.lease_seconds))


def publish(process: Process) -> tuple[Loop, Lease]:
    # A mistyped path is an error, but a database that is still empty is one to wait on.
    open_store(process.db, create=False).close()
    bound = _binding(process)
    store = process.keep(open_store(process.db, create=True))
    _check(store, bound)
    connection = process.keep(Connection(process.settings))
    lease = process.lease(topics.identity(connection, EVENTS))
    connection.fence = lease.check
    return Relay(store, KafkaEventTopic(connection)), lease


def project(process: Process) -> tuple[Loop, Lease]:
    feed = KafkaEventFeed(process.keep(Connection(process.settings)), warns=True)
    feed.end()  # If the broker cannot be reached, no database is created.
    store = process.keep(open_store(process.db, create=True))
    lease = process.lease("project")
    return Projector(feed, store, process.log_id, partial(lease.fence, store)), lease


def intake(process: Process) -> tuple[Loop, Lease]:
    bound = _binding(process)
    system = process.keep(wire(process.db, create=True))
    _check(system.store, bound)
    connection = process.keep(binding.group_connection(process.settings))
    lease = process.lease(topics.identity(connection, COMMANDS))
    connection.fence = lease.check
    process.metrics.start_channel("kafka")
    log = logging.getLogger("backstop.intake")

    def answered(answers: Sequence[Answer]) -> None:
        system.staging.clear()
        process.metrics.count("kafka", *(answer.outcome for answer in answers))
        for answer in answers:
            level = logging.INFO if answer.outcome.code else logging.DEBUG
            if log.isEnabledFor(level):
                facts = result_of(answer)
                facts.pop("message", None)  # It may quote the command, which may be a sealed bid.
                facts["warnings"] = " ".join(x.code for x in answer.outcome.warnings) or None
                log.log(level, "answered", extra=facts)

    events = KafkaEventFeed(process.keep(Connection(process.settings)))
    queue, fence = KafkaCommandQueue(connection, events), partial(lease.fence, system.store)
    return Intake(queue, system.writer, decode_command, answered=answered, fence=fence), lease


def _binding(process: Process) -> binding.Binding:
    """Asked first, so that a mistyped database is not even set up."""
    bound = binding.survey(process.settings)
    if bound.is_used and not is_set_up(process.db):
        raise Damaged(
            f"the topics {process.settings.named('*')} belong to another log, and this database "
            "holds none; check --db and --schema, or give a new log its own --topic-prefix"
        )
    return bound


def _check(store: SqlStore, bound: binding.Binding) -> None:
    for where, head in bound.sightings:
        check_holds(store, head, where)


LOOPS = {"publish": publish, "project": project, "intake": intake}
