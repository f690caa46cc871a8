"""Any past state, from the log and its checkpoints."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from datetime import datetime
from operator import itemgetter
from typing import Any

from consumers.log.checkpoints import (
    Checkpoint,
    checkpoints,
    has_history,
    newest_first,
    restore,
    unspoilt,
)
from consumers.log.store import PAGE, Store, StoredRecord
from consumers.log.superseded import corrections_in, superseded_by
from domain.core.errors import Damaged
from domain.core.spans import Spans
from domain.model.corrections import CorrectionEvent, CorrectionMade
from domain.parts import joined
from domain.record import Record, read_record
from projections.catalogue import Views

# Parsing a run of events and then folding it is a fifth quicker than taking turns at each.
PARSED_TOGETHER = 50

# Told the position that a long piece of work has reached.
Progress = Callable[[int], None]
# Given a row's bytes, topic and position.
Read = Callable[[bytes, str, int], Record[Any]]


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

    def is_in_time(self, record: Record[Any]) -> bool:
        """A correction puts all of the past right, so its own date does not matter."""
        return (
            not self.as_of or record.time <= self.as_of or isinstance(record.data, CorrectionEvent)
        )


def recorded(store: Store, after: int = 0, progress: Progress = unwatched) -> Iterator[Record[Any]]:
    """Every event of every whole command, superseded or not. Fold these with `follow`."""
    return _whole_commands(store, Point(), after, progress)


def history(
    store: Store, point: Point, after: int = 0, progress: Progress = unwatched
) -> Iterator[Record[Any]]:
    """The events that stand at a point."""
    superseded = superseded_by(corrections_in(store, point.position, point.known_at))
    return _history(store, point, superseded, after, progress)


def _history(
    store: Store,
    point: Point,
    superseded: Spans,
    after: int,
    progress: Progress,
    read: Read = read_record,
) -> Iterator[Record[Any]]:
    for start, end in superseded.gaps(after, point.position):
        # An approval whose step is superseded has lost its last event, but it was whole.
        if end is not None and end + 1 in superseded:
            records = between(store, start, end, progress, read)
        else:
            records = _whole_commands(store, replace(point, position=end), start, progress, read)
        # A later command may be dated earlier, on another fund, so the scan goes on.
        yield from filter(point.is_in_time, records) if point.as_of else records


def _whole_commands(
    store: Store, point: Point, after: int, progress: Progress, read: Read = read_record
) -> Iterator[Record[Any]]:
    command: list[Record[Any]] = []
    for record in between(store, after, point.position, progress, read):
        if point.known_at and record.recordedtime > point.known_at:
            return
        command.append(record)
        if record.endscommand:
            yield from command
            command = []


def between(
    store: Store,
    after: int,
    up_to: int | None,
    progress: Progress = unwatched,
    read: Read = read_record,
) -> Iterator[Record[Any]]:
    return joined(map(itemgetter(1), parsed(store, after, up_to, progress, read)))


def parsed(
    store: Store,
    after: int = 0,
    up_to: int | None = None,
    progress: Progress = unwatched,
    read: Read = read_record,
) -> Iterator[tuple[StoredRecord, Record[Any]]]:
    """The rows of the log, each with its event."""
    while rows := store.records(after, PAGE if up_to is None else max(0, min(PAGE, up_to - after))):
        if not (page := [x for x in rows if up_to is None or x.position <= up_to]):
            return
        yield from with_records(page, read)
        if (after := page[-1].position) == up_to:
            return
        progress(after)


def with_records(
    rows: list[StoredRecord], read: Read = read_record
) -> Iterator[tuple[StoredRecord, Record[Any]]]:
    for start in range(0, len(rows), PARSED_TOGETHER):
        run = rows[start : start + PARSED_TOGETHER]
        try:
            yield from [(x, read(x.state, x.topic, x.position)) for x in run]
        except Damaged:
            # The caller may stop before the damage, or find a fault of its own before it.
            yield from ((x, read(x.state, x.topic, x.position)) for x in run)


def replay(
    store: Store,
    point: Point,
    *,
    with_history: bool = False,
    from_start: bool = False,
    progress: Progress = unwatched,
    read: Read = read_record,
) -> Views:
    """The read models at a point. Statements and other history tables are filled on request.

    It starts from the last checkpoint that the point includes, unless it is told `from_start`.
    """
    with store.reading():
        known = [] if from_start else checkpoints(store)
        if known and with_history and not has_history(store, known[-1]):
            known = []
        corrections = corrections_in(store, point.position, point.known_at)
        usable = filter(point.includes, unspoilt(reversed(known), corrections))
        restored = (restore(store, each, with_history=with_history) for each in usable)
        views = next(filter(None, restored), None) or Views(history=with_history)
        superseded = superseded_by(corrections)
        for after, part in _parts(point, views.position, known):
            for record in _history(store, part, superseded, after, progress, read):
                views.apply(record)
    return views


def follow(views: Views, record: Record[Any], store: Store) -> Record[Any] | None:
    """Fold the log's next event. At a correction, first go back to before what it supersedes.

    Returns the whole event, unless more of its parts are to come.
    """
    if (whole := views.join(record)) is None:
        return None
    if type(whole.data) is CorrectionMade and whole.data.supersedes:
        corrections = [*corrections_in(store, whole.position - 1), whole]
        usable = (x for x in newest_first(store) if x.head.position < whole.position)
        restored = (restore(store, x, with_history=False) for x in unspoilt(usable, corrections))
        earlier = next(filter(None, restored), None) or Views(history=False)
        for after, up_to in superseded_by(corrections).gaps(earlier.position, whole.position - 1):
            for each in between(store, after, up_to):
                earlier.apply(each)
        views.reset(earlier)
    views.fold(whole)
    return whole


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
