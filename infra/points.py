"""A point in the past as a caller typed it, and the read models there."""

from contextlib import AbstractContextManager, nullcontext
from datetime import date, datetime

from consumers.log.local_time import local_time_of
from consumers.log.read_models import current
from consumers.log.replay import Point, Progress, replay, unwatched
from consumers.log.store import Store
from domain.core.errors import Malformed
from domain.core.times import cut_off
from projections.views import Views

Moment = str | date | None


def point(
    position: int | None = None,
    as_of: Moment = None,
    known_at: Moment = None,
    *,
    store: Store | None = None,
) -> Point:
    """A point in the past, as typed. A bare date is the end of that day, in the log's zone."""
    if position is not None and position < 0:
        raise Malformed(f"position: {position} is negative")
    return Point(position, moment_of(store, "as-of", as_of), moment_of(store, "known-at", known_at))


def moment_of(store: Store | None, name: str, typed: Moment) -> datetime | None:
    if typed is None:
        return None
    try:
        moment = cut_off(typed)
    except ValueError as error:
        raise Malformed(f"{name}: {error}") from None
    return local_time_of(store).place(moment) if store else moment


def views_at(
    store: Store, at: Point, *, with_history: bool = False, progress: Progress = unwatched
) -> AbstractContextManager[Views]:
    """The stored read models for the present, and a replay for any other point."""
    if at == Point():
        return current(store)
    return nullcontext(replay(store, at, with_history=with_history, progress=progress))
