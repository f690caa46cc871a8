"""Reading rows of the log as whole events, though one may have been written in parts."""

from collections.abc import Iterable, Iterator
from typing import Any

from consumers.log.store import Store, StoredRecord
from domain.model.part import EventPart
from domain.parts import EARLIER_PART, joined
from domain.record import Record, read_record

_PART = f'"type":"{EventPart.topic}"'.encode()
# Only the id and the source come before an event's type.
_TYPE_WITHIN = 250


def whole(record: Record[Any], store: Store) -> Record[Any]:
    """The event that a record is, or is a part of."""
    part = record.data
    if type(part) is not EventPart:
        return record
    rows = store.records(record.position - part.part, part.parts)
    return next(joined(read_record(x.state, x.topic, x.position) for x in rows))


def whole_rows(rows: Iterable[StoredRecord]) -> Iterator[StoredRecord]:
    """One row for each event, under its own topic. That of a large one holds only its last part."""
    for row in rows:
        if row.topic != EventPart.topic:
            yield row
        elif not row.originator_id.startswith(EARLIER_PART):
            yield row._replace(topic=read_record(row.state, row.topic, row.position).data.of)


def is_part(row: StoredRecord) -> bool:
    return _PART in row.state[:_TYPE_WITHIN]


def read_whole(row: StoredRecord, store: Store) -> Record[Any]:
    """The event that a row holds, or holds a part of."""
    topic = EventPart.topic if is_part(row) else row.topic
    return whole(read_record(row.state, topic, row.position), store)
