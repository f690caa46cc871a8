"""The stored read models. They are disposable: the log can always give them again."""

from collections.abc import Iterator
from contextlib import contextmanager

from consumers.log.aggregates import Folded
from consumers.log.checkpoints import Checkpointer, drop_checkpoints
from consumers.log.replay import Progress, follow, recorded, unwatched
from consumers.log.store import PAGE, Store, Tracking
from domain.core.errors import Damaged, Malformed
from projections.catalogue import LAYOUT, Views


def stored_views(store: Store) -> Views | None:
    """The read models as stored, unless there are none that this version can use."""
    tracking = store.tracking()
    return Views(store, tracking.head) if tracking and tracking.layout == LAYOUT else None


def save(store: Store, views: Views, bookmark: str = "") -> None:
    """Store the rows that have changed and their position, inside the caller's transaction."""
    store.put_rows(views.take_changes(), Tracking(views.head, LAYOUT, bookmark))


@contextmanager
def current(store: Store) -> Iterator[Views]:
    """The read models now. What the stored ones lack is folded in memory, and not written."""
    with store.reading():
        views = stored_views(store)
        if views is None:
            tracking = store.tracking()
            if tracking and tracking.bookmark:
                raise Malformed(
                    "another version of Backstop made these read models; "
                    "run this version's `backstop project` to build them again"
                )
            views = Views()
        for record in recorded(store, after=views.position):
            follow(views, record, store)
        yield views


def catch_up(store: Store) -> Views:
    """Bring the stored read models level with the log, inside the caller's transaction."""
    _refuse_read_models_alone(store)
    views = stored_views(store)
    last = store.last_record()
    if views and views.position > (last.position if last else 0):
        raise Damaged("the read models are ahead of the log; run `backstop verify`")
    if views is None:
        store.drop_rows()
        views = Views(store)
    start = views.position
    for record in recorded(store, after=start):
        follow(views, record, store)
        if record.position % PAGE == 0:
            save(store, views)
    if views.position > start:
        save(store, views)
    return views


def rebuild(store: Store, progress: Progress = unwatched) -> int:
    """Build the read models and the snapshots afresh. Readers see the old ones until the end."""
    with store.writing():
        _refuse_read_models_alone(store)
        store.drop_rows()
        store.drop_snapshots()
        drop_checkpoints(store)
        views, folded = Views(store), Folded(store, keeping=True)
        checkpointer = Checkpointer(store, views)
        for record in recorded(store, progress=progress):
            follow(views, record, store)
            checkpointer.after(record)
            folded.apply(record)
            if record.position % PAGE == 0:
                save(store, views)
        save(store, views)
        store.put_snapshots(folded.snapshots())
        store.put_snapshots(list(folded.kept.values()))
    return views.position


def _refuse_read_models_alone(store: Store) -> None:
    tracking = store.tracking()
    if tracking and tracking.bookmark and store.last_record() is None:
        raise Malformed("this database holds read models that `project` fills, and no log")
