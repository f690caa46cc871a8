"""An event that is too large for one message is written as several, and read back as one.

The parts stand together in the log. The last takes the event's place in its aggregate's stream,
and its position is the event's.
"""

from collections.abc import Iterable, Iterator
from typing import Any

from pydantic_core import to_json

from domain.core.errors import Damaged, Refusal
from domain.core.event import Event
from domain.model.part import EventPart
from domain.record import Record, read_record

# Under a Kafka broker's default limit of 1 MiB, so that no event can block the relay.
MAX_EVENT_BYTES = 900_000
# The rest is room for the CloudEvent's attributes.
MAX_DATA_BYTES = 880_000
MAX_PARTS = 2000
# The subject of each part but the last starts so.
EARLIER_PART = "part/"


def divide(event: Event) -> list[tuple[str, bytes]]:
    """The type and the public data of each message that an event takes. Nearly always it is one."""
    data = _public(event)
    if len(data) <= MAX_DATA_BYTES:
        return [(event.topic, data)]
    text, postings = _public(event, "postings").decode(), event.postings
    # A character takes up to four bytes. A fifth of each part is left for its own fields.
    length = MAX_DATA_BYTES // 5
    count = max(1, MAX_DATA_BYTES // 2 // max(map(len, map(to_json, postings)), default=1))
    pieces: list[dict[str, Any]] = [
        *({"text": text[at : at + length]} for at in range(0, len(text), length)),
        *({"postings": postings[at : at + count]} for at in range(0, len(postings), count)),
    ]
    if len(pieces) > MAX_PARTS:
        message = f"{event.topic} would take {len(pieces):,} parts, and the limit is {MAX_PARTS:,}"
        raise Refusal("event_too_large", message)
    parts = (
        EventPart(rule=event.rule, of=event.topic, part=number, parts=len(pieces), **piece)
        for number, piece in enumerate(pieces, 1)
    )
    return [(part.topic, _public(part)) for part in parts]


def _public(event: Event, *without: str) -> bytes:
    return event.__pydantic_serializer__.to_json(event, exclude={*event.sealed, *without} or None)


class Joiner:
    """Give it every record in order."""

    def __init__(self) -> None:
        self._held: list[EventPart] = []

    def take(self, record: Record[Any]) -> Record[Any] | None:
        """The whole event that this record is or completes, or None if there is more to come."""
        part, held = record.data, self._held
        is_part = type(part) is EventPart
        if not is_part and not held:
            return record
        first = held[0] if held else part
        if not (is_part and part.part == len(held) + 1 and part.parts == first.parts):
            raise Damaged(f"a part of an event is missing before position {record.position}")
        held.append(part)
        if part.part < part.parts:
            if record.endscommand:
                raise Damaged(f"a part of an event is missing after position {record.position}")
            return None
        self._held = []
        return _whole(record, held)


def joined(records: Iterable[Record[Any]]) -> Iterator[Record[Any]]:
    return filter(None, map(Joiner().take, records))


def _whole(last: Record[Any], parts: list[EventPart]) -> Record[Any]:
    attributes = last.model_dump(exclude={"data"}) | {"type": last.data.of}
    text = "".join(part.text for part in parts).encode()
    stored = b'%b,"data":%b}' % (to_json(attributes)[:-1], text)
    record = read_record(stored, last.data.of, last.position)
    postings = tuple(posting for part in parts for posting in part.postings)
    return record.model_copy(update={"data": record.data.model_copy(update={"postings": postings})})
