"""The books at one point: their read models, their events and their aggregates."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Any, TypeVar

from pydantic_core import to_json

from consumers.log.aggregates import Aggregates
from consumers.log.checkpoints import latest_time
from consumers.log.read_models import current
from consumers.log.replay import Point, Progress, replay, unwatched
from consumers.log.store import PAGE, Store, StoredRecord
from consumers.log.superseded import corrections_in, superseded_by
from consumers.log.whole import is_part, read_whole, whole, whole_rows
from domain.core.aggregate import Aggregate
from domain.core.errors import Inconsistent, Malformed, suggestion
from domain.core.ledger import path
from domain.core.spans import Spans
from domain.core.times import LocalTime
from domain.model.catalogue import blank
from domain.model.clearing_house import RulebookAdopted
from domain.model.corrections import Rewound
from domain.record import Record, read_record
from projections.defaults import DEFAULTS
from projections.funds import MEMBERS, MemberRow
from projections.local_time import local_time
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

    @cached_property
    def superseded(self) -> Spans:
        return superseded_by(corrections_in(self.store, self.head.position))

    @cached_property
    def local(self) -> LocalTime:
        return local_time(self.views)

    def includes(self, record: Record[Any]) -> bool:
        """Whether an event stands at this point."""
        if isinstance(record.data, Rewound) or record.position in self.superseded:
            return False
        return self.had(record)

    def had(self, record: Record[Any]) -> bool:
        """Whether an event is in the past of this point, even if it has been superseded."""
        # An implied edition applies from the start, however late its first command is dated.
        is_implied = isinstance(record.data, RulebookAdopted) and record.data.implied
        return record.position <= self.head.position and (
            self.point.is_in_time(record) or is_implied
        )

    def rows(self, after: int = 0, up_to: int | None = None) -> Iterator[StoredRecord]:
        """A row for each event up to this point, not yet parsed. `read` says if it stands."""
        last = self.head.position if up_to is None else min(up_to, self.head.position)
        while after < last and (page := self.store.records(after, min(PAGE, last - after))):
            yield from whole_rows(page)
            after = page[-1].position

    def read(self, rows: Iterable[StoredRecord]) -> Iterator[Record[Any]]:
        return filter(self.includes, (read_whole(row, self.store) for row in rows))

    def records(self, wanted: Callable[[StoredRecord], bool]) -> Iterator[Record[Any]]:
        """The events at this point. Only those that are `wanted` are parsed."""
        return self.read(filter(wanted, self.rows()))

    def record(self, position: int) -> Record[Any] | None:
        return next(self.read(self.rows(position - 1, position)), None) if position > 0 else None

    def latest(self) -> datetime | None:
        """The latest business time of any command here, which need not be the last one's."""
        return latest_time(self.store, self.head.position, self.point.as_of)

    def moment(self, now: datetime) -> datetime:
        """When a next command would happen, which is never before one that it follows."""
        start = self.point.as_of or (now if self.point == NOW else None)
        return max(filter(None, (start, self.latest())), default=now)

    def aggregate(self, id: str) -> Aggregate:
        """A copy of its own, which the caller may change."""
        aggregates = Aggregates(self.store)
        present = aggregates.load(id)
        if self.point == NOW:
            return present
        version, size = present.version, 1
        while version:
            start = max(0, version - size)
            for stored in reversed(self.store.recorder.select_events(id, gt=start, lte=version)):
                if self.includes(whole(read_record(stored.state, stored.topic), self.store)):
                    version = stored.originator_version
                    return present if version == present.version else aggregates.at(id, version)
            version, size = start, PAGE
        return blank(id)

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
    other = in_account if in_account != plain else None
    return lambda x: plain in x.state or (other is not None and other in x.state) or is_part(x)


def has_postings(stored: StoredRecord) -> bool:
    """An event's own come first in its data, and a large event's come in its last parts."""
    return not stored.state.startswith(b'"postings":[]', stored.state.find(b'"postings":['))
