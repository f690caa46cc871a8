"""Checking the read models, snapshots and checkpoints against the log that they come from."""

from collections.abc import Iterable, Iterator
from typing import Any

from consumers.log.aggregates import kept_id, snapshot_of, state_in
from consumers.log.checkpoints import Stretch, checkpoints, rows_at, unreadable
from consumers.log.replay import follow
from consumers.log.store import PAGE, Store
from domain.core.aggregate import Aggregate
from domain.record import Record
from projections.catalogue import LAYOUT, Views
from projections.views import RowChange

_REBUILD = "run `backstop rebuild`"


class DerivedCheck:
    """Give it every event in order, and then call `end`. Each yields the faults that it finds."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._views = Views()
        tracking = store.tracking()
        self._tracked = tracking.head if tracking and tracking.layout == LAYOUT else None
        self._rows = 0
        self._snapshots = store.snapshot_versions(LAYOUT)
        self._checkpoints = {each.head.position: each for each in checkpoints(store)}
        # A stretch starts at the checkpoint before, even if that one has since been deleted.
        self._stretch_starts = {each.since for each in self._checkpoints.values()}
        self._stretch = Stretch()

    def event(self, record: Record[Any], aggregate: Aggregate) -> Iterator[str]:
        position = record.position
        follow(self._views, record, self._store)
        self._stretch.include(record)
        for id in (aggregate.id, kept_id(aggregate.id, aggregate.version)):
            if self._snapshots.get(id) == aggregate.version:
                del self._snapshots[id]
                if state_in(self._store.snapshot(id)) != snapshot_of(aggregate).state:
                    yield f"the snapshot of {aggregate.id} differs from the log; {_REBUILD}"
        if record.endscommand and (checkpoint := self._checkpoints.pop(position, None)):
            stored = checkpoint, rows_at(self._store, checkpoint)
            if stored != self._stretch.end(record, self._views, self._store):
                yield f"the checkpoint at position {position} differs from the log; {_REBUILD}"
        if position in self._stretch_starts:
            self._stretch.restart(position)
        if position % PAGE == 0:
            yield from self._compare(self._views.take_changes(history_only=True))

    def end(self) -> Iterator[str]:
        for id in self._snapshots:
            yield f"the snapshot of {id} is ahead of the log; {_REBUILD}"
        for position in (*self._checkpoints, *unreadable(self._store)):
            yield f"the checkpoint at position {position} is not one of this log; {_REBUILD}"
        if self._tracked and self._tracked != self._views.head:
            yield (
                f"the read models are at position {self._tracked.position}, which is not the "
                f"log's head, {self._views.position}"
            )
            return
        yield from self._compare(self._views.take_changes())
        if self._tracked and self._store.count_rows() > self._rows:
            yield f"the read models hold rows that the log does not give; {_REBUILD}"

    def _compare(self, changes: Iterable[RowChange]) -> Iterator[str]:
        for table, key, row in changes:
            self._rows += row is not None
            if self._tracked and self._store.row(table, key) != row:
                yield f"the read model {table} differs from the log at {key}; {_REBUILD}"
