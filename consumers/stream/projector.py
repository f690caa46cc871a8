"""From the events topic alone to the read models, with each event taking effect exactly once.

The rows, the position and the topic's offset are one transaction. The position decides what is a
repeat. The offset only saves reading the topic from its start, and is checked before it is used.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from consumers.log.chain import check_link
from consumers.log.checkpoints import views_of
from consumers.log.identity import check_pinned
from consumers.log.read_models import save, stored_views
from consumers.log.store import Store, Tracking
from consumers.stream.broker import EventFeed, Message
from consumers.stream.waypoints import leave_waypoint, waypoints
from domain.core.errors import Damaged, Malformed, Unreachable
from domain.core.spans import Span, Spans
from domain.model.corrections import CorrectionMade
from domain.record import Record, read_record
from projections.corrections import corrections
from projections.views import Head, Views


@dataclass
class _Place:
    """What is held between steps. It is right only while the store still has `tracking`."""

    tracking: Tracking | None
    views: Views
    offset: int
    # The last event checked. It is ahead of the views while a command is unfinished.
    head: Head
    # Events checked and not yet stored, with their offsets.
    checked: list[tuple[int, Record[Any]]] = field(default_factory=list)


class Projector:
    def __init__(
        self,
        feed: EventFeed,
        store: Store,
        log_id: str | None = None,
        fence: Callable[[], None] = lambda: None,
    ) -> None:
        self._feed, self._store, self._log_id, self._fence = feed, store, log_id, fence
        self._place: _Place | None = None

    def step(self) -> int:
        # If the step fails, all that was held in memory goes with it.
        held, self._place = self._place, None
        place = held or self._resume()
        messages = self._feed.read(place.offset)
        if held and not messages and self._feed.end() < place.offset:
            return self.step()  # The topic has been made again, with other offsets.
        try:
            for message in messages:
                _check(message, place)
        except Damaged:
            self._store_whole_commands(place)
            if held:
                return self.step() or 1  # New offsets look like a gap. A true fault comes again.
            raise
        if self._store_whole_commands(place):
            self._place = place
        return len(messages)

    def lag(self) -> int:
        """The messages that are not yet read."""
        return max(0, self._feed.end() - (self._place or self._resume()).offset)

    def _resume(self) -> _Place:
        with self._store.reading():
            if self._store.last_record():
                raise Malformed("--views names a database that holds a log; give it its own")
            tracking, views = self._store.tracking(), stored_views(self._store)
        if tracking is None or views is None:
            return _Place(tracking, Views(self._store), 0, Head())
        return _Place(tracking, views, self._offset_after(tracking), views.head)

    def _offset_after(self, tracking: Tracking) -> int:
        """Just after the bookmark, if the event that was read there is still there."""
        if tracking.bookmark.isdigit():
            for message in self._feed.read(int(tracking.bookmark))[:1]:
                if message.value.endswith(f'"{tracking.head.hash}"}}'.encode()):
                    return message.offset + 1
        return 0

    def _store_whole_commands(self, place: _Place) -> bool:
        """False if another projector has moved the read models, and so nothing was stored."""
        if self._log_id and place.head.position:
            check_pinned(place.head, self._log_id)
        ends = [at for at, (_, record) in enumerate(place.checked, 1) if record.endscommand]
        if not ends:
            return True
        whole, place.checked = place.checked[: ends[-1]], place.checked[ends[-1] :]
        with self._store.writing():
            self._fence()
            if self._store.tracking() != place.tracking:
                return False
            if place.views.position == 0:
                self._store.drop_rows()  # Any that are there have an older layout.
            since = place.views.position
            for _, record in whole:
                self._follow(place.views, record)
            save(self._store, place.views, bookmark=str(whole[-1][0]))
            leave_waypoint(self._store, place.views, whole[-1][0], since)
            place.tracking = self._store.tracking()
        return True

    def _follow(self, views: Views, record: Record[Any]) -> None:
        """There is no log here, so to go back at a correction it reads the topic again."""
        if (whole := views.join(record)) is None:
            return
        if isinstance(whole.data, CorrectionMade) and whole.data.supersedes:
            made = [(x.supersedes, x.first) for x in corrections(views)]
            views.reset(self._without([*made, (whole.data.supersedes, whole.position)]))
        views.apply(whole)

    def _without(self, made: list[tuple[tuple[Span, ...], int]]) -> Views:
        """The read models at the last of some corrections, less the events that they supersede."""
        superseded = Spans(span for spans, _ in made for span in spans)
        spoilt = Spans((spans[0][0], at) for spans, at in made if spans)
        end, again = made[-1][1], _Place(None, Views(history=False), 0, Head())
        for each in waypoints(self._store, end, spoilt):
            if offset := self._offset_after(Tracking(each.head, each.layout, str(each.offset))):
                again = _Place(None, views_of(each.rows, each.head), offset, each.head)
                break
        while again.head.position < end:
            if not (messages := self._feed.read(again.offset)):
                raise Unreachable("the events topic could not be read again for a correction")
            for message in messages:
                if again.head.position < end:
                    _check(message, again)
            for _, record in again.checked:
                if record.position < end and record.position not in superseded:
                    again.views.apply(record)
            again.checked = []
        return again.views


def _check(message: Message, place: _Place) -> None:
    """Take the next event of the chain, or drop a repeat. Anything else stops the projector."""
    try:
        record = read_record(message.value)
        if record.position <= place.head.position:
            _check_repeat(message.value, record, place.head)
        else:
            _check_no_gap(record, place.head)
            place.head = check_link(message.value, record, place.head)
            place.checked.append((message.offset, record))
    except Damaged as fault:
        raise Damaged(f"stopped at offset {message.offset} of the events topic: {fault}") from None
    place.offset = message.offset + 1


def _check_no_gap(record: Record[Any], head: Head) -> None:
    same_log = head.position == 0 or record.source == head.source
    if same_log and int(record.previous) > head.position:
        raise Damaged(
            f"there is a gap: position {record.position} follows {int(record.previous)}, "
            f"but the last event read is at {head.position}"
        )


def _check_repeat(stored: bytes, record: Record[Any], head: Head) -> None:
    if record.source != head.source:
        raise Damaged(f"the event belongs to another log, {record.source}")
    check_link(stored, record, Head(int(record.previous), record.previoushash, record.source))
    if record.position == head.position and record.hash != head.hash:
        raise Damaged(f"the event at position {record.position} has a different hash than before")
