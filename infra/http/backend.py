"""What the routes share: the system, the gate, the limits, and the past states in hand."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import replace
from datetime import datetime
from functools import lru_cache
from threading import Lock
from typing import Any, TypeVar, cast

from consumers.log.aggregates import Aggregates
from consumers.log.entries import time_reached
from consumers.log.local_time import local_time_of
from consumers.log.read_models import current
from consumers.log.replay import Point, replay
from domain.core.command import Command
from domain.model.books import Books
from domain.model.sources import Sources
from domain.record import Record, read_record
from infra.access.gate import Gate
from infra.http.limits import Feeds, Limits, Rate
from infra.http.metrics import ServerMetrics
from infra.http.problems import Problem
from infra.sources import Staging, StoredSources
from infra.wiring import System
from projections.views import Head, Views

T = TypeVar("T")

PAST_STATES_KEPT = 6
ANSWERS_KEPT = 8
WAIT_SECONDS = 30


class Backend:
    def __init__(self, system: System, gate: Gate, limits: Limits) -> None:
        self.system, self.store, self.gate, self.limits = system, system.store, gate, limits
        self.requests = Rate(limits.requests_a_second)
        self.failures = Rate(limits.failures_a_second)
        self.feeds = Feeds(limits.feeds)
        self.metrics = ServerMetrics()
        self.last_state: tuple[Head | None, bytes] = None, b""
        self.is_stopping: Callable[[], bool] = lambda: False
        self._replaying, self._rehearsing, self._deciding = Lock(), Lock(), Lock()
        # For enquiries, which stage no data.
        self.sources = StoredSources(self.store, Staging())
        self._answering = Lock()
        self._answers: dict[Hashable, tuple[Lock, list[object]]] = {}
        self._replay = lru_cache(PAST_STATES_KEPT)(
            lambda point, with_history: replay(self.store, point, with_history=with_history)
        )

    def head(self) -> int:
        last = self.store.last_record()
        return last.position if last else 0

    def record(self, position: int) -> Record[Any] | None:
        stored = self.store.records(position - 1, 1) if position else []
        return read_record(stored[0].state, stored[0].topic, position) if stored else None

    @contextmanager
    def views(self, point: Point, *, with_history: bool = False) -> Iterator[Views]:
        """The read models at a point. Use them on one thread: the present is a transaction."""
        if point == Point():
            with current(self.store) as views:
                yield views
            return
        # With its position pinned, a past state can never change, so it can be kept.
        head = self.head()
        position = head if point.position is None else min(point.position, head)
        with self.replaying():
            views = self._replay(replace(point, position=position), with_history)
        yield views

    def minute(self) -> datetime:
        return self.system.writer.clock().replace(second=0, microsecond=0)

    def remembered(self, key: Hashable, find: Callable[[], T]) -> T:
        """A costly answer, found once for all who ask it or turn its pages."""
        with self._answering:
            lock, found = self._answers.setdefault(key, (Lock(), []))
            if len(self._answers) > ANSWERS_KEPT:
                del self._answers[next(iter(self._answers))]
        with lock:
            if not found:
                found.append(find())
        return cast(T, found[0])

    def replaying(self) -> AbstractContextManager[None]:
        """One pass over the log at a time, so that looking back cannot starve a command."""
        return _in_turn(self._replaying, "replays")

    @contextmanager
    def rehearsing(self) -> Iterator[Sources]:
        """One what-if or drill at a time, with a staging area of its own."""
        staging = Staging()
        with _in_turn(self._rehearsing, "drills or trials"):
            try:
                yield StoredSources(self.store, staging)
            finally:
                staging.clear()

    @contextmanager
    def deciding(self) -> Iterator[None]:
        """One command at a time, whose staged data is then thrown away."""
        with self._deciding:
            try:
                yield
            finally:
                self.system.staging.clear()

    @contextmanager
    def scratch_books(self, command: Command | None = None) -> Iterator[Books]:
        """The books as they stand, for a decision that is not kept."""
        writer = self.system.writer
        at = (command and command.placed(local_time_of(self.store)).at) or writer.clock()
        with self.store.reading():
            books = Books(Aggregates(self.store).load, writer.sources, at)
            books.recorded_at = writer.clock()
            books.previous_at = time_reached(self.store, self.head())
            yield books


@contextmanager
def _in_turn(lock: Lock, others: str) -> Iterator[None]:
    if not lock.acquire(timeout=WAIT_SECONDS):
        raise Problem(503, "busy", f"other {others} are running", {"Retry-After": "5"})
    try:
        yield
    finally:
        lock.release()
