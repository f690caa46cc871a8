"""Copies of a projector's read models, so that at a correction it reads again only a little."""

import zlib
from collections.abc import Iterator
from contextlib import suppress

from consumers.log import checkpoints
from consumers.log.store import Store
from domain.core.spans import Spans
from domain.core.values import Frozen
from domain.record import sequence
from projections.catalogue import LAYOUT, Views
from projections.views import Head

_INDEX, _ROWS = "waypoint", "waypoint-rows"


class Waypoint(Frozen):
    head: Head
    layout: int
    # Of the topic's message that holds the head.
    offset: int
    rows: checkpoints.Rows


def leave_waypoint(store: Store, views: Views, offset: int, since: int) -> None:
    """Store one if it is due, inside the transaction that has moved the views from `since`."""
    if since // checkpoints.EVERY == views.position // checkpoints.EVERY:
        return
    passed = [int(due) for key, due in store.notes(_INDEX) if int(key) < views.position]
    if views.position >= max(passed, default=0):
        rows = checkpoints.rows_of(views)
        waypoint = Waypoint(head=views.head, layout=LAYOUT, offset=offset, rows=rows)
        due = views.position + sum(map(len, rows.values())) // checkpoints.MOST_ROWS_AN_EVENT
        key = sequence(views.position)
        store.put_note(_INDEX, key, b"%d" % due)
        store.put_note(_ROWS, key, zlib.compress(waypoint.model_dump_json().encode(), 1))


def waypoints(store: Store, before: int, spoilt: Spans) -> Iterator[Waypoint]:
    """Newest first. One that cannot be read is passed over."""
    for key, _ in reversed(list(store.notes(_INDEX))):
        if int(key) < before and int(key) not in spoilt:
            with suppress(zlib.error, ValueError):
                note = zlib.decompress(store.note(_ROWS, key) or b"")
                if (waypoint := Waypoint.model_validate_json(note)).layout == LAYOUT:
                    yield waypoint
