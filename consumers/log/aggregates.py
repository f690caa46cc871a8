"""Loading aggregates from a snapshot and the few events since, so that cost stays flat."""

import zlib
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import fields
from datetime import datetime
from functools import cache
from typing import Any, get_type_hints

from eventsourcing.application import project_aggregate
from eventsourcing.persistence import EventStore, JSONTranscoder, Mapper, StoredEvent
from pydantic import TypeAdapter, ValidationError
from typing_extensions import TypedDict

from consumers.log.chain import restated_id, unseal
from consumers.log.store import PAGE, Store, StoredRecord, StoredSnapshot
from consumers.log.whole import whole
from domain.core.aggregate import Aggregate, Change
from domain.core.errors import Inconsistent
from domain.model.catalogue import blank
from domain.model.corrections import Corrections, Rewind, Rewound
from domain.record import Record, read_record
from projections.catalogue import LAYOUT

SNAPSHOT_EVERY = 50
# A large aggregate is stored less often, so that no event pays for more than this much of it.
BYTES_AN_EVENT = 1000
# One snapshot in each run of this many events is kept, so that going back is short too.
KEPT_EVERY = 500
# A fold of the whole log does less for each event than a command, so it can pay for less.
KEPT_BYTES_AN_EVENT = 500
_KEPT = "kept/"

Snapshots = Callable[[str], StoredSnapshot | None]


def change_of(record: Record[Any], store: Store) -> Change:
    """A record as its aggregate needs it: whole, and with its sealed fields."""
    record = whole(record, store)
    event = unseal(record, store.command_at(record.position)) if record.data.sealed else record.data
    return Change(
        record.subject, record.subjectversion, record.time, event, restated_id(record, store)
    )


class _CloudEventMapper(Mapper[str]):
    """Reads by fixed topics and with pydantic, in place of the library's module paths."""

    def __init__(self, store: Store) -> None:
        super().__init__(JSONTranscoder())
        self._store = store

    def to_domain_event(self, stored_event: StoredEvent) -> Change:
        return change_of(read_record(stored_event.state, stored_event.topic), self._store)


class Aggregates:
    """The aggregates that a writer has in hand. They are right only while no other has written."""

    def __init__(self, store: Store, snapshots: Snapshots | None = None) -> None:
        self._store = store
        self._snapshots = snapshots or store.snapshot
        self._events = EventStore(_CloudEventMapper(store), store.recorder)
        self._held: dict[str, Aggregate] = {}
        # The version and the size of each one's last snapshot, and the bytes written to it since.
        self._last: dict[str, tuple[int, int]] = {}
        self._written: Counter[str] = Counter()

    def load(self, id: str) -> Aggregate:
        if id not in self._held:
            stored = self._snapshots(id)
            start = self._restored(id, stored) or blank(id)
            self._last[id] = start.version, len(stored.state) if stored and start.version else 0
            self._held[id] = self._folded(start, None)
        return self._held[id]

    def at(self, id: str, version: int) -> Aggregate:
        """A copy of an aggregate as it was."""
        return self._folded(self._nearest(id, version), version)

    def forget(self, ids: Iterable[str]) -> None:
        for id in ids:
            del self._held[id]

    def count(self, rows: Iterable[StoredRecord]) -> None:
        """Weigh events as they are written, since a few large ones are as slow to load as many."""
        size = 0
        for row in rows:
            size += len(row.state)
            if row.originator_id in self._held:  # An event's earlier parts name no aggregate.
                self._written[row.originator_id] += size
                size = 0

    def snapshot(self, ids: Iterable[str]) -> None:
        """Store those that have moved far enough from their last snapshots."""
        due = []
        for id in ids:
            if (aggregate := self._held.get(id)) is None:
                continue
            before, size = self._last[id]
            if _weight(aggregate.version - before, self._written[id]) >= _events_between(size):
                due.append(snapshot := snapshot_of(aggregate))
                if aggregate.version // KEPT_EVERY > before // KEPT_EVERY:
                    due.append(to_keep(snapshot))
                self._last[id], self._written[id] = (aggregate.version, len(snapshot.state)), 0
        self._store.put_snapshots(due)

    def _folded(self, aggregate: Aggregate, version: int | None) -> Aggregate:
        """Bring it to a version. Where it was rewound on the way, start again from there."""
        id, since_rewinds = aggregate.id, []
        while True:
            changes: list[Any] = list(self._events.get(id, gt=aggregate.version, lte=version))
            rewinds = [at for at, each in enumerate(changes) if isinstance(each.event, Rewound)]
            if not rewinds:
                break
            rewind, *since = changes[rewinds[-1] :]
            since_rewinds.append((rewind.originator_version, since))
            version = _rewound_to(rewind)
            aggregate = self._nearest(id, version)
        project_aggregate(aggregate, changes)
        for aggregate.version, since in reversed(since_rewinds):
            project_aggregate(aggregate, since)
        return aggregate

    def _nearest(self, id: str, version: int) -> Aggregate:
        for key in (
            id,
            *(kept_id(id, each) for each in range(version, KEPT_EVERY - 1, -KEPT_EVERY)),
        ):
            stored = self._snapshots(key)
            if stored and stored.version <= version and (found := self._restored(id, stored)):
                return found
        return blank(id)

    def _restored(self, id: str, stored: StoredSnapshot | None) -> Aggregate | None:
        if stored is None or stored.layout != LAYOUT:
            return None
        aggregate = blank(id)
        kind: type = type(aggregate)
        try:
            state = _adapter(kind).validate_json(state_in(stored))
        except ValidationError:
            return None  # A snapshot is disposable, and `verify` reports this one.
        return aggregate.restore(id, stored.version, **state)


class Folded:
    """Every aggregate, folded from the first event. It trusts no stored snapshot."""

    def __init__(self, store: Store, *, keeping: bool = False) -> None:
        self._store = store
        self._held: dict[str, Aggregate] = {}
        self._keeping = keeping or bool(store.recorder.select_events(Corrections.id_of(), limit=1))
        # Its own earlier snapshots, from which it rewinds.
        self.kept: dict[str, StoredSnapshot] = {}
        self._paid_for: Counter[str] = Counter()
        self._past = Aggregates(store, self.kept.get)

    def load(self, id: str) -> Aggregate:
        if id not in self._held:
            self._held[id] = blank(id)
        return self._held[id]

    def apply(self, record: Record[Any]) -> Aggregate:
        aggregate, change = self.load(record.subject), change_of(record, self._store)
        if isinstance(change.event, Rewound):
            restored = self._past.at(aggregate.id, _rewound_to(change))
            change = Rewind(**vars(change), restored=restored)
        change.mutate(aggregate)
        is_due = self._keeping and aggregate.version % KEPT_EVERY == 0
        if is_due and aggregate.version >= self._paid_for[aggregate.id]:
            kept = to_keep(snapshot := snapshot_of(aggregate))
            self.kept[kept.id] = kept
            events = len(snapshot.state) // KEPT_BYTES_AN_EVENT
            self._paid_for[aggregate.id] = aggregate.version + events
        return aggregate

    def snapshots(self) -> list[StoredSnapshot]:
        """Of those that are slow to load from their events."""
        return [
            each
            for each in map(snapshot_of, self._held.values())
            if _weight(each.version, len(each.state)) >= SNAPSHOT_EVERY
        ]


def _weight(events: int, size: int) -> int:
    """How many ordinary events these are worth. One or two are no slower than their snapshot."""
    return max(events, size // BYTES_AN_EVENT) if events > 2 else events


def _events_between(snapshot_size: int) -> int:
    return max(SNAPSHOT_EVERY, snapshot_size // BYTES_AN_EVENT)


def backwards(store: Store, id: str, version: int) -> Iterator[Change]:
    """The changes that made an aggregate what it was at a version, newest first."""
    while version:
        start = max(0, version - PAGE)
        page = store.recorder.select_events(id, gt=start, lte=version)
        if len(page) != version - start:
            raise Inconsistent(f"the store is behind {id}")
        while version > start:
            stored = page[version - start - 1]
            change = change_of(read_record(stored.state, stored.topic), store)
            if isinstance(change.event, Rewound):
                version = _rewound_to(change)
            else:
                version -= 1
                yield change


def _rewound_to(change: Any) -> int:
    if not 0 <= change.event.to_version < change.originator_version:
        raise Inconsistent(f"{change.originator_id} is rewound to a version that it has not had")
    return int(change.event.to_version)


def kept_id(id: str, version: int) -> str:
    return f"{_KEPT}{version // KEPT_EVERY}/{id}"


def to_keep(snapshot: StoredSnapshot) -> StoredSnapshot:
    """The copy of a snapshot that later ones do not replace."""
    id = kept_id(snapshot.id, snapshot.version)
    return snapshot._replace(id=id, state=zlib.compress(snapshot.state, 1))


def state_in(snapshot: StoredSnapshot | None) -> bytes:
    """Its JSON, or nothing if that cannot be read."""
    if snapshot is None or not snapshot.id.startswith(_KEPT):
        return snapshot.state if snapshot else b""
    try:
        return zlib.decompress(snapshot.state)
    except zlib.error:
        return b""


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
