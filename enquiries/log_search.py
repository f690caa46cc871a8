"""The log, from either end, narrowed to a member, a default, a type of event or a person."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime

from pydantic_core import from_json, to_json

from consumers.log.store import PAGE, StoredRecord
from consumers.log.whole import whole
from domain.core.ledger import path
from domain.model.auctions.events import BidSubmitted
from domain.model.part import EventPart
from domain.record import read_record
from enquiries.authors import Author, Authors
from enquiries.past import Past

# One search reads no more events than this, and says where it stopped.
MAX_SEARCHED = 50_000


@dataclass(frozen=True)
class Filter:
    member: str | None = None
    default: str | None = None
    # Any part of a type's name, such as `bid`.
    type: str | None = None
    person: str | None = None


@dataclass(frozen=True)
class Entry:
    position: int
    type: str
    rule: str | None
    subject: str
    time: datetime
    recorded: datetime
    author: Author
    # Whether a correction has taken it out of the history.
    superseded: bool


@dataclass(frozen=True)
class Found:
    entries: list[Entry]
    # The `until` that goes on with the search, if it has not reached the log's start.
    older: int | None
    # Oldest first, the `after` that goes on with it.
    newer: int | None = None


def search_log(then: Past, wanted: Filter, until: int | None, limit: int) -> Found:
    last = then.head.position if until is None else min(until, then.head.position)
    floor, authors, entries = max(0, last - MAX_SEARCHED), Authors(then), list[Entry]()
    for row in _backwards(then, last, floor):
        if len(entries) == limit:
            return Found(entries, row.position)
        if entry := _entry(then, row, wanted, authors):
            entries.append(entry)
    return Found(entries, floor or None)


def search_forwards(then: Past, wanted: Filter, after: int, limit: int) -> Found:
    ceiling = min(then.head.position, after + MAX_SEARCHED)
    authors, entries = Authors(then), list[Entry]()
    for start in range(after, ceiling, PAGE):
        for row in then.store.records(start, min(PAGE, ceiling - start)):
            if len(entries) == limit:
                return Found(entries, None, row.position - 1)
            if entry := _entry(then, row, wanted, authors):
                entries.append(entry)
    return Found(entries, None, ceiling if ceiling < then.head.position else None)


def _backwards(then: Past, last: int, floor: int) -> Iterator[StoredRecord]:
    for end in range(last, floor, -PAGE):
        start = max(floor, end - PAGE)
        rows = then.store.records(start, end - start)
        yield from (row for row in reversed(rows) if row.position <= end)


def _entry(then: Past, row: StoredRecord, wanted: Filter, authors: Authors) -> Entry | None:
    if row.topic == EventPart.topic:
        if not _is_last_part(row):
            return None
        record = whole(read_record(row.state, row.topic, row.position), then.store)
        row = row._replace(topic=record.type, state=record.model_dump_json().encode())
    if wanted.type and "_".join(wanted.type.casefold().split()) not in row.topic.split(".")[1]:
        return None
    if wanted.default and not _names(row, wanted.default):
        return None
    is_named = not wanted.member or _names(row, wanted.member)
    if not is_named and row.topic != BidSubmitted.topic:
        return None
    event = from_json(row.state)
    time, recorded = map(datetime.fromisoformat, (event["time"], event["recordedtime"]))
    if then.point.as_of and time > then.point.as_of:
        return None
    author = authors.of(row.position, event.get("commandby"))
    people = [name.casefold() for name in (author.by, author.proposer) if name]
    if wanted.person and not any(wanted.person.casefold() in name for name in people):
        return None
    if not is_named and author.bidder != wanted.member:
        return None
    rule, is_superseded = event["data"].get("rule"), row.position in then.superseded
    return Entry(
        row.position, row.topic, rule, row.originator_id, time, recorded, author, is_superseded
    )


def _is_last_part(row: StoredRecord) -> bool:
    part = from_json(row.state)["data"]
    return bool(part["part"] == part["parts"])


def _names(row: StoredRecord, name: str) -> bool:
    """Whether the whole name is a value or a key of the event, or a part of an account's name."""
    part = to_json(path(name))[1:-1]
    return any(each in row.state for each in (to_json(name), b"/%b/" % part, b'/%b"' % part))
