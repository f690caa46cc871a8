"""Loading aggregates from a snapshot and the few events since, so that cost stays flat."""

from collections.abc import Iterable
from dataclasses import fields
from datetime import datetime
from functools import cache
from typing import Any, get_type_hints

from eventsourcing.application import project_aggregate
from eventsourcing.persistence import EventStore, JSONTranscoder, Mapper, StoredEvent
from pydantic import TypeAdapter, ValidationError
from typing_extensions import TypedDict

from consumers.log.chain import unseal
from consumers.log.store import Store, StoredSnapshot
from consumers.log.whole import whole
from domain.catalogue import blank
from domain.core.aggregate import Aggregate, Change
from domain.record import Record, read_record
from projections.catalogue import LAYOUT

SNAPSHOT_EVERY = 50


def change_of(record: Record[Any], store: Store) -> Change:
    """A record as its aggregate needs it: whole, and with its sealed fields."""
    record = whole(record, store)
    event = unseal(record, store.command_at(record.position)) if record.data.sealed else record.data
    return Change(record.subject, record.subjectversion, record.time, event)


class _CloudEventMapper(Mapper[str]):
    """Reads by fixed topics and with pydantic, in place of the library's module paths."""

    def __init__(self, store: Store) -> None:
        super().__init__(JSONTranscoder())
        self._store = store

    def to_domain_event(self, stored_event: StoredEvent) -> Change:
        return change_of(read_record(stored_event.state, stored_event.topic), self._store)


class Aggregates:
    """The aggregates that a writer has in hand. They are right only while no other has written."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._events = EventStore(_CloudEventMapper(store), store.recorder)
        self._held: dict[str, Aggregate] = {}
        self._snapshot_version: dict[str, int] = {}

    def load(self, id: str) -> Aggregate:
        if id not in self._held:
            aggregate = self._from_snapshot(blank(id))
            self._snapshot_version[id] = aggregate.version
            project_aggregate(aggregate, self._events.get(id, gt=aggregate.version))
            self._held[id] = aggregate
        return self._held[id]

    def forget(self, ids: Iterable[str]) -> None:
        for id in ids:
            del self._held[id]

    def snapshot(self, ids: Iterable[str]) -> None:
        """Store those that have moved far enough from their last snapshots."""
        due = [
            self._held[id]
            for id in ids
            if id in self._held
            and self._held[id].version - self._snapshot_version[id] >= SNAPSHOT_EVERY
        ]
        self._store.put_snapshots([snapshot_of(aggregate) for aggregate in due])
        self._snapshot_version |= {aggregate.id: aggregate.version for aggregate in due}

    def _from_snapshot(self, aggregate: Aggregate) -> Aggregate:
        stored = self._store.snapshot(aggregate.id)
        if stored is None or stored.layout != LAYOUT:
            return aggregate
        kind: type = type(aggregate)
        try:
            state = _adapter(kind).validate_json(stored.state)
        except ValidationError:
            return aggregate  # A snapshot is disposable, and `verify` reports this one.
        return aggregate.restore(aggregate.id, stored.version, **state)


class Folded:
    """Every aggregate, folded from the first event. For past states and for checking."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._held: dict[str, Aggregate] = {}

    def load(self, id: str) -> Aggregate:
        if id not in self._held:
            self._held[id] = blank(id)
        return self._held[id]

    def apply(self, record: Record[Any]) -> Aggregate:
        aggregate = self.load(record.subject)
        change_of(record, self._store).mutate(aggregate)
        return aggregate


def snapshot_of(aggregate: Aggregate) -> StoredSnapshot:
    kind: type = type(aggregate)
    state = {name: getattr(aggregate, name) for name in _state_types(kind)}
    return StoredSnapshot(aggregate.id, aggregate.version, LAYOUT, _adapter(kind).dump_json(state))


@cache
def _state_types(kind: type) -> dict[str, Any]:
    hints = get_type_hints(kind, include_extras=True)
    return {"modified_on": datetime} | {field.name: hints[field.name] for field in fields(kind)}


@cache
def _adapter(kind: type) -> TypeAdapter[dict[str, Any]]:
    return TypeAdapter(TypedDict(kind.__name__, _state_types(kind)))  # type: ignore[operator]
