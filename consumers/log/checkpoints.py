"""Copies of the read models along the log, from which any past state is a short replay.

They are disposable. One that cannot be read is passed over, and `verify` reports it.
"""

import zlib
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from itertools import takewhile
from typing import Any

from pydantic_core import from_json, to_json

from consumers.log.store import Store, StoredRecord, scan
from consumers.log.superseded import corrections_in, superseded_by
from consumers.log.whole import whole_rows
from domain.core.ledger import parts_of
from domain.core.spans import Spans
from domain.core.values import Frozen
from domain.model.corrections import CorrectionEvent, CorrectionMade, Corrections, Rewound
from domain.record import Record, envelope, read_record, sequence
from projections.catalogue import LAYOUT, Views, all_tables
from projections.views import Head

EVERY = 1000
# Large read models are copied less often, so that checkpoints grow no faster than the log.
MOST_ROWS_AN_EVENT = 4

CHECKPOINT_NOTES = _INDEX, _ROWS = "checkpoint", "checkpoint-rows"
_FIRST, _LAST = datetime.min.replace(tzinfo=UTC), datetime.max.replace(tzinfo=UTC)

Rows = dict[str, dict[str, str]]


class Checkpoint(Frozen):
    """The end of a command, and what a replay must know to start there or to skip to there."""

    head: Head
    layout: int
    rows: int
    recorded: datetime
    # The latest business time of the events that stand here.
    latest: datetime
    # The earliest business time after the position `since`.
    since: int
    earliest: datetime


@dataclass
class Stretch:
    """The business times of the log since a checkpoint, which need not be in order."""

    since: int = 0
    latest: datetime = _FIRST
    earliest: datetime = _LAST

    def include(self, record: Record[Any]) -> None:
        self.note(record.time, is_of_correction=isinstance(record.data, CorrectionEvent))

    def note(self, time: datetime, *, is_of_correction: bool) -> None:
        if is_of_correction:
            # It counts at every business time, so no replay may skip it.
            self.earliest = _FIRST
        else:
            if time < self.earliest:
                self.earliest = time
            if time > self.latest:
                self.latest = time

    def restart(self, position: int) -> None:
        self.since, self.earliest = position, _LAST

    def end(self, record: Record[Any], views: Views, store: Store) -> tuple[Checkpoint, Rows]:
        """The checkpoint at this event. The next stretch starts from it."""
        if self.earliest == _FIRST:
            # The latest time may have been a slip, which a correction has since taken away.
            self.latest = latest_time(store, record.position) or _FIRST
        rows = rows_of(views)
        checkpoint = Checkpoint(
            head=views.head,
            layout=LAYOUT,
            rows=sum(map(len, rows.values())),
            recorded=record.recordedtime,
            **vars(self),
        )
        self.restart(record.position)
        return checkpoint, rows


class Checkpointer:
    """Follows read models as they fold the log, and stores their checkpoints."""

    def __init__(self, store: Store, views: Views) -> None:
        self._store, self._views = store, views
        self._stretch = Stretch(since=views.position)
        self._due = (views.position // EVERY + 1) * EVERY

    def after(self, record: Record[Any]) -> None:
        """Call this with each stored event that has been folded, inside a writing transaction."""
        self._stretch.include(record)
        if not record.endscommand or record.position < self._due:
            return
        # Others take and delete checkpoints too, so only the store can say which is the last.
        last = next(newest_first(self._store), None)
        if record.position >= _due_after(last):
            self._reach_back(last, record.position)
            last, rows = self._stretch.end(record, self._views, self._store)
            self._store.put_note(_INDEX, record.sequence, to_json(last))
            self._store.put_note(_ROWS, record.sequence, zlib.compress(to_json(rows), 1))
        self._due = _due_after(last)

    def _reach_back(self, last: Checkpoint | None, position: int) -> None:
        """Make the stretch in hand run from the last checkpoint."""
        since = last.head.position if last else 0
        if since != self._stretch.since:
            self._stretch = Stretch(since)
            for row in whole_rows(_rows(self._store, since, position)):
                self._stretch.note(_time_of(row), is_of_correction=_is_of_correction(row))
        if last:
            self._stretch.latest = max(self._stretch.latest, last.latest)


def latest_time(store: Store, position: int, as_of: datetime | None = None) -> datetime | None:
    """The latest business time, up to `as_of`, of the commands that stand at a position."""
    corrections, limit = corrections_in(store, position), as_of or _LAST
    usable = (x for x in newest_first(store) if x.head.position < position and x.latest <= limit)
    start, superseded = next(unspoilt(usable, corrections), None), superseded_by(corrections)
    times = [
        _time_of(row)
        for row in whole_rows(_rows(store, start.head.position if start else 0, position))
        if row.position not in superseded and not _is_of_correction(row)
    ]
    if start:
        times.append(start.latest)
    return max((each for each in times if each <= limit), default=None)


def _time_of(row: StoredRecord) -> datetime:
    """Only the envelope is read, since a large event takes long to put together."""
    return envelope(row.state, f"the event at position {row.position}").time


def _is_of_correction(row: StoredRecord) -> bool:
    return row.topic == Rewound.topic or row.originator_id == Corrections.id_of()


def _rows(store: Store, after: int, up_to: int) -> Iterator[StoredRecord]:
    return takewhile(lambda row: row.position <= up_to, scan(store, after))


def unspoilt(
    known: Iterable[Checkpoint], corrections: list[Record[CorrectionMade]]
) -> Iterator[Checkpoint]:
    """Those that hold no event which one of these corrections has since superseded."""
    spoilt = Spans((x.data.supersedes[0][0], x.position) for x in corrections if x.data.supersedes)
    return (each for each in known if each.head.position not in spoilt)


def _due_after(last: Checkpoint | None) -> int:
    paid_for = last.head.position + last.rows // MOST_ROWS_AN_EVENT if last else 0
    return (paid_for // EVERY + 1) * EVERY


def checkpoints(store: Store) -> list[Checkpoint]:
    """Those that this version can use, oldest first."""
    return list(newest_first(store))[::-1]


def newest_first(store: Store) -> Iterator[Checkpoint]:
    for _, note in reversed(list(store.notes(_INDEX))):
        if (checkpoint := _read(note)) and checkpoint.layout == LAYOUT:
            yield checkpoint


def unreadable(store: Store) -> list[str]:
    """The positions of the checkpoints whose descriptions are damaged."""
    return [key.lstrip("0") for key, note in store.notes(_INDEX) if not _read(note)]


def _read(note: bytes) -> Checkpoint | None:
    with suppress(ValueError):
        checkpoint = Checkpoint.model_validate_json(note)
        if checkpoint.recorded.tzinfo and checkpoint.latest.tzinfo and checkpoint.earliest.tzinfo:
            return checkpoint
    return None


def rows_of(views: Views) -> Rows:
    return {name: views.dump(table) for name, table in all_tables().items() if not table.history}


def views_of(rows: Rows, head: Head) -> Views:
    """Read models with these rows, and no history."""
    return Views(_RowsThen(rows, None, 0), head, history=False)


def rows_at(store: Store, checkpoint: Checkpoint) -> Rows | None:
    try:
        note = store.note(_ROWS, sequence(checkpoint.head.position))
        rows: Rows = from_json(zlib.decompress(note or b""))
    except (zlib.error, ValueError):
        return None
    return rows


def restore(store: Store, checkpoint: Checkpoint, *, with_history: bool) -> Views | None:
    """The read models at a checkpoint, unless it is damaged or is not of this log.

    History rows never change, so they are not copied. They are read from the stored read models
    when they are asked for, and the store must then still be open.
    """
    there = store.records(checkpoint.head.position - 1, 1)
    if not there or read_record(there[0].state).hash != checkpoint.head.hash:
        return None
    rows = rows_at(store, checkpoint)
    if rows is None:
        return None
    up_to = checkpoint.head.position if with_history else 0
    return Views(_RowsThen(rows, store, up_to), checkpoint.head, history=with_history)


def has_history(store: Store, checkpoint: Checkpoint) -> bool:
    """Whether the stored read models have come as far as a checkpoint."""
    tracking = store.tracking()
    if tracking is None or tracking.layout != LAYOUT:
        return False
    return tracking.head.position >= checkpoint.head.position


def drop_checkpoints(store: Store) -> int:
    """Delete them all, and say how many there were."""
    with store.writing():
        keys = [key for key, _ in store.notes(_INDEX)]
        for key in keys:
            store.put_note(_INDEX, key, None)
            store.put_note(_ROWS, key, None)
    return len(keys)


class _RowsThen:
    def __init__(self, copied: Rows, store: Store | None, history_up_to: int) -> None:
        self._copied, self._store, self._up_to = copied, store, history_up_to

    def row(self, table: str, key: str) -> bytes | None:
        if all_tables()[table].history:
            return self._store.row(table, key) if self._store and self._had_happened(key) else None
        row = self._copied.get(table, {}).get(key)
        return None if row is None else row.encode()

    def rows(self, table: str, prefix: str = "") -> list[tuple[str, bytes]]:
        if all_tables()[table].history:
            rows = self._store.rows(table, prefix) if self._store and self._up_to else ()
            return [(key, row) for key, row in rows if self._had_happened(key)]
        copied = self._copied.get(table, {})
        return [(key, row.encode()) for key, row in copied.items() if key.startswith(prefix)]

    def _had_happened(self, key: str) -> bool:
        return int(parts_of(key)[1]) <= self._up_to
