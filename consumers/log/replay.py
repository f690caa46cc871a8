"""Any past state, from the log and its checkpoints."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

from consumers.log.checkpoints import Checkpoint, checkpoints, has_history, restore
from consumers.log.store import Store, StoredRecord
from domain.core.errors import Damaged
from domain.parts import joined
from domain.record import Record, read_record
from projections.catalogue import Views

# Parsing a run of events and then folding it is a fifth quicker than taking turns at each.
PARSED_TOGETHER = 50

# Told the position that a long piece of work has reached.
Progress = Callable[[int], None]


def unwatched(position: int) -> None:
    """Progress that nobody is shown."""


@dataclass(frozen=True)
class Point:
    """A point in the past: by position, business time and recording time, in any mix."""

    position: int | None = None
    as_of: datetime | None = None
    known_at: datetime | None = None

    def includes(self, checkpoint: Checkpoint) -> bool:
        """Whether every command up to a checkpoint is in the past of this point."""
        return (
            (self.position is None or checkpoint.head.position <= self.position)
            and (self.as_of is None or checkpoint.latest <= self.as_of)
            and (self.known_at is None or checkpoint.recorded <= self.known_at)
        )


def history(
    store: Store, point: Point, after: int = 0, progress: Progress = unwatched
) -> Iterator[Record[Any]]:
    """The events of the whole commands that a point includes."""
    command: list[Record[Any]] = []
    for record in joined(each for _, each in parsed(store, after, point.position, progress)):
        if point.known_at and record.recordedtime > point.known_at:
            return
        command.append(record)
        if record.endscommand:
            # A later command may be dated earlier, on another fund, so the scan goes on.
            if not point.as_of or record.time <= point.as_of:
                yield from command
            command = []


def parsed(
    store: Store, after: int = 0, up_to: int | None = None, progress: Progress = unwatched
) -> Iterator[tuple[StoredRecord, Record[Any]]]:
    """The rows of the log, each with its event."""
    while page := [x for x in store.records(after) if up_to is None or x.position <= up_to]:
        yield from with_records(page)
        if (after := page[-1].position) == up_to:
            return
        progress(after)


def with_records(rows: list[StoredRecord]) -> Iterator[tuple[StoredRecord, Record[Any]]]:
    for start in range(0, len(rows), PARSED_TOGETHER):
        run = rows[start : start + PARSED_TOGETHER]
        try:
            yield from [(x, read_record(x.state, x.topic, x.position)) for x in run]
        except Damaged:
            # The caller may stop before the damage, or find a fault of its own before it.
            yield from ((x, read_record(x.state, x.topic, x.position)) for x in run)


def replay(
    store: Store,
    point: Point,
    *,
    with_history: bool = False,
    from_start: bool = False,
    progress: Progress = unwatched,
) -> Views:
    """The read models at a point. Statements and other history tables are filled on request.

    It starts from the last checkpoint that the point includes, unless it is told `from_start`.
    """
    with store.reading():
        known = [] if from_start else checkpoints(store)
        if known and with_history and not has_history(store, known[-1]):
            known = []
        usable = filter(point.includes, reversed(known))
        restored = (restore(store, each, with_history=with_history) for each in usable)
        views = next(filter(None, restored), None) or Views(history=with_history)
        for after, part in _parts(point, views.position, known):
            for record in history(store, part, after, progress):
                views.apply(record)
    return views


def _parts(point: Point, after: int, known: list[Checkpoint]) -> Iterator[tuple[int, Point]]:
    """Where to start and stop reading, so as to skip the stretches that are all dated too late."""
    for each in known:
        if point.position is not None and each.head.position > point.position:
            break
        if point.as_of and each.since >= after and each.earliest > point.as_of:
            if each.since > after:
                yield after, replace(point, position=each.since)
            after = each.head.position
    yield after, point
