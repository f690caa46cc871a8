"""The books at one point: their read models, their events and their aggregates."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime
from typing import Any, TypeVar

from pydantic_core import to_json

from consumers.log.aggregates import Aggregates, change_of
from consumers.log.checkpoints import checkpoints
from consumers.log.read_models import current
from consumers.log.replay import Point, Progress, history, replay, unwatched
from consumers.log.store import Store, StoredRecord, scan
from consumers.log.whole import whole, whole_rows
from domain.catalogue import blank
from domain.core.aggregate import Aggregate
from domain.core.errors import Inconsistent, Malformed, suggestion
from domain.core.ledger import path
from domain.model.clearing_house import RulebookAdopted
from domain.record import Record, read_record
from projections.defaults import DEFAULTS
from projections.funds import MEMBERS, MemberRow
from projections.views import Head, Views

A = TypeVar("A", bound=Aggregate)

NOW = Point()


@dataclass(frozen=True)
class Past:
    store: Store
    point: Point
    views: Views
    # The last event that the point includes.
    head: Head

    def includes(self, record: Record[Any]) -> bool:
        # A command's events share one business time, so this keeps whole commands.
        as_of, event = self.point.as_of, record.data
        # An implied edition applies from the start, however late its first command is dated.
        is_implied = isinstance(event, RulebookAdopted) and event.implied
        in_time = not as_of or record.time <= as_of or is_implied
        return record.position <= self.head.position and in_time

    def records(self, wanted: Callable[[StoredRecord], bool]) -> Iterator[Record[Any]]:
        """The events at this point. Only those that are `wanted` are parsed."""
        for stored in whole_rows(scan(self.store)):
            if stored.position > self.head.position:
                return
            if wanted(stored) and self.includes(record := _read(stored)):
                yield record

    def record(self, position: int) -> Record[Any] | None:
        found = self.store.records(position - 1, 1) if 0 < position <= self.head.position else []
        records = (whole(_read(x), self.store) for x in found if x.position == position)
        return next(filter(self.includes, records), None)

    def latest(self) -> datetime | None:
        """The latest business time of any command here, which need not be the last one's."""
        known = [each for each in checkpoints(self.store) if self.point.includes(each)][-1:]
        since = history(self.store, self.point, after=known[0].head.position if known else 0)
        return max([*(each.latest for each in known), *(x.time for x in since)], default=None)

    def aggregate(self, id: str) -> Aggregate:
        """A copy of its own, which the caller may change."""
        present = Aggregates(self.store).load(id)
        last = self.store.recorder.select_events(id, gt=max(0, present.version - 1))
        if all(self.includes(read_record(each.state, each.topic)) for each in last):
            return present
        aggregate = blank(id)
        for stored in self.store.recorder.select_events(id):
            record = read_record(stored.state, stored.topic)
            if not self.includes(record):
                break
            change_of(record, self.store).mutate(aggregate)
        return aggregate

    def get(self, kind: type[A], *name: str) -> A:
        aggregate = self.aggregate(kind.id_of(*name))
        if not isinstance(aggregate, kind):
            raise Inconsistent("an id names an aggregate of another kind")
        return aggregate

    def require_default(self, name: str) -> None:
        known = dict(self.views.scan(DEFAULTS))
        if name not in known:
            raise Malformed(f"there is no default {name!r:.200}{suggestion(name[:200], known)}")

    def member(self, name: str, *, discreet: bool = False) -> MemberRow:
        members = dict(self.views.scan(MEMBERS))
        if name not in members:
            hint = "" if discreet else suggestion(name[:200], members)
            raise Malformed(f"there is no member {name!r:.200}{hint}")
        return members[name]


@contextmanager
def past(
    store: Store, point: Point, *, with_history: bool = False, progress: Progress = unwatched
) -> Iterator[Past]:
    """One unchanging view of the store, however much is written meanwhile."""
    with store.reading():
        if point == NOW:
            with current(store) as views:
                yield Past(store, point, views, views.head)
        else:
            views = replay(store, point, with_history=with_history, progress=progress)
            yield Past(store, point, views, views.head)


def mentions(name: str) -> Callable[[StoredRecord], bool]:
    """A quick test that passes every event that holds a name, in a field or in an account."""
    plain, in_account = (to_json(each)[1:-1] for each in (name, path(name)))
    return lambda stored: plain in stored.state or in_account in stored.state


def _read(stored: StoredRecord) -> Record[Any]:
    return read_record(stored.state, stored.topic, stored.position)
