"""The log: which it is, its clock, its remote read models and its backup."""

from collections.abc import Iterator
from contextlib import closing
from datetime import UTC, datetime, timedelta

from consumers.log.copying import copied
from consumers.log.identity import check_pinned, head_of, holds
from consumers.log.store import Store, StoredRecord
from domain.record import envelope
from infra.doctor.findings import Finding
from infra.store.opening import open_store
from infra.store.sql import SqlStore

CLOCK_TOLERANCE = timedelta(seconds=5)


def identity(store: Store, log_id: str | None) -> Iterator[Finding]:
    head = head_of(store)
    if log_id:
        check_pinned(head, log_id)
    if not head.position:
        yield Finding("log", "warning", "it is empty; unless it is new, check --db and --schema")
        return
    yield Finding("log", "ok", f"{head.source}, at position {head.position}")
    if not log_id:
        advice = f"set BACKSTOP_LOG_ID={head.source}"
        yield Finding("log", "warning", f"a mistyped --db would go unnoticed; {advice}")


def clock(store: SqlStore, on_a_server: bool) -> Iterator[Finding]:
    last = store.last_record()
    servers_time = store.select("SELECT clock_timestamp()")[0][0] if on_a_server else None
    now = datetime.now(UTC)
    if last and _recorded(last) > now + CLOCK_TOLERANCE:
        yield Finding(
            "clock",
            "fault",
            f"the last event was recorded at {_recorded(last):%F %T} UTC, which is in the future, "
            "and new events will be given that time; set every writer's clock by NTP",
        )
    elif servers_time and (apart := abs(servers_time - now)) > CLOCK_TOLERANCE:
        message = f"it is {_rounded(apart)} from the database server's; set both by NTP"
        yield Finding("clock", "fault", message)
    else:
        others = "the log and the database server" if servers_time else "the log"
        yield Finding("clock", "ok", f"it agrees with {others}")


def views(store: Store, db: str) -> Iterator[Finding]:
    with closing(open_store(db, create=False)) as remote:
        tracking = remote.tracking()
    if tracking is None:
        yield Finding("views", "warning", f"{remote.name} is empty; start `backstop project`")
    elif holds(store, tracking.head):
        behind = head_of(store).position - tracking.head.position
        yield Finding("views", "ok", f"{remote.name} is {behind:,} events behind the log")
    else:
        advice = "give `project` an empty database"
        yield Finding("views", "fault", f"{remote.name} shows events that the log lacks; {advice}")


def backup(store: Store, db: str | None, most_hours: int) -> Iterator[Finding]:
    """It is judged by what it lacks, so the backup of a quiet log does not grow stale."""
    if not db:
        advice = "make one with `backstop copy`, and name it with --backup"
        yield Finding("backup", "warning", f"none is named; {advice}")
        return
    with closing(open_store(db, create=False)) as other:
        head, copy = head_of(other), copied(other)
    if not head.position or not holds(store, head):
        message = f"{other.name} is not a backup of this log; `backstop copy` to a new database"
        yield Finding("backup", "fault", message)
        return
    now = datetime.now(UTC)
    made = f" was made {_rounded(now - copy.time)} ago, and" if copy else ""
    missing = store.records(head.position, 1)
    if not missing:
        yield Finding("backup", "ok", f"{other.name}{made} holds every event")
        return
    count, age = head_of(store).position - head.position, now - _recorded(missing[0])
    message = f"{other.name}{made} lacks {count:,} events, the oldest from {_rounded(age)} ago"
    if age > timedelta(hours=most_hours):
        yield Finding("backup", "fault", f"{message}; run `backstop copy`")
    else:
        yield Finding("backup", "ok", message)


def _recorded(event: StoredRecord) -> datetime:
    return envelope(event.state, f"the event at position {event.position}").recordedtime


def _rounded(span: timedelta) -> str:
    seconds = max(0, span.total_seconds())
    for unit, length in (("days", 86400), ("hours", 3600), ("minutes", 60)):
        if seconds >= 2 * length:
            return f"{seconds // length:.0f} {unit}"
    return f"{seconds:.0f} seconds"
