"""Which log a database holds, and whether it holds all that others have seen of it.

A log's id is the `source` of its events. A restored log keeps it, but starts a new timeline, so
that an event that takes a lost one's position does not take its CloudEvents `id` too.
"""

from secrets import token_hex

from consumers.log.store import Store, StoredRecord
from domain.core.errors import Damaged
from domain.record import envelope
from projections.views import Head

# The kind of the notes that say what a database is.
ABOUT = "log"
_TIMELINE = "timeline"


def head_at(event: StoredRecord | None) -> Head:
    if event is None:
        return Head()
    record = envelope(event.state, f"the event at position {event.position}")
    return Head(record.position, record.hash, record.source)


def id_of(event: StoredRecord) -> str:
    return envelope(event.state, f"the event at position {event.position}").id


def head_of(store: Store) -> Head:
    return head_at(store.last_record())


def holds(store: Store, seen: Head) -> bool:
    """Whether the log has this event, and so all those before it."""
    return not seen.position or seen in map(head_at, store.records(seen.position - 1, 1))


def check_same_log(store: Store, seen: Head, where: str) -> None:
    ours = head_of(store).source
    if seen.position and seen.source != ours:
        raise Damaged(
            f"{where} belongs to another log, {seen.source}, and this database holds "
            f"{ours or 'none'}; check --db and --schema, or give this log its own --topic-prefix"
        )


def check_holds(store: Store, seen: Head, where: str) -> None:
    """Stop unless the log has what `where` has seen of it."""
    if holds(store, seen):
        return
    check_same_log(store, seen, where)
    events = head_of(store).position
    is_ahead = seen.position > events
    how = f"is ahead of the log's {events} events" if is_ahead else "differs from the log"
    raise Damaged(
        f"{where} {how} at position {seen.position}; check that --db is the live log and not a "
        "copy. If the log has truly lost events, see Restoring in docs/operations.md"
    )


def check_pinned(head: Head, log_id: str) -> None:
    if head.source.removeprefix("urn:uuid:") != log_id.lower().removeprefix("urn:uuid:"):
        found = f"the log is {head.source}" if head.source else "the log is empty"
        raise Damaged(f"{found}, and {log_id} is expected; check --db, --schema and --topic-prefix")


def timeline_of(store: Store) -> str:
    """What follows the position in a new event's `id`: nothing, until the log is restored."""
    return (store.note(ABOUT, _TIMELINE) or b"").decode()


def start_timeline(store: Store) -> None:
    # Not a count, as one backup may be restored twice.
    store.put_note(ABOUT, _TIMELINE, f"-{token_hex(6)}".encode())
