"""Reading rows of the log as whole events, though one may have been written in parts."""

from collections.abc import Iterable, Iterator
from typing import Any

from consumers.log.store import Store, StoredRecord
from domain.model.part import EventPart
from domain.parts import Joiner, joined
from domain.record import Record, read_record


def whole(record: Record[Any], store: Store) -> Record[Any]:
    """The event that a record is, or is a part of."""
    part = record.data
    if type(part) is not EventPart:
        return record
    rows = store.records(record.position - part.part, part.parts)
    return next(joined(read_record(x.state, x.topic, x.position) for x in rows))


def whole_rows(rows: Iterable[StoredRecord]) -> Iterator[StoredRecord]:
    """Rows as they would be if there were no limit to their size, for a reader that picks some."""
    joiner = Joiner()
    for row in rows:
        if row.topic != EventPart.topic:
            yield row
        elif record := joiner.take(read_record(row.state, row.topic, row.position)):
            yield row._replace(topic=record.type, state=record.model_dump_json().encode())
