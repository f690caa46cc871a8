"""The bytes of the log, and the hash chain over them.

An event's `hash` is its last attribute: the SHA-256 of the event's bytes without that attribute.
Those bytes hold `previoushash`, so each hash stands for the whole log up to there.
"""

from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime
from functools import lru_cache
from hashlib import sha256
from os import urandom
from typing import Any, NamedTuple
from uuid import uuid4

from pydantic_core import from_json, to_json

from consumers.log.store import Store, StoredCommand, StoredRecord
from domain.core.aggregate import Change
from domain.core.command import Command, digest
from domain.core.errors import Damaged
from domain.core.event import Event
from domain.parts import EARLIER_PART, divide
from domain.record import Record, sequence
from projections.views import Head

_SEALED = "sealed"
_HASH_OPENS = b',"hash":"'
_HASH_LENGTH = len(_HASH_OPENS) + 64 + len(b'"}')


class Message(NamedTuple):
    """A row of the log before it is linked. A large event takes several."""

    position: int
    subject: str
    version: int
    topic: str
    data: bytes
    time: datetime
    restates: str | None
    # On an event's last row: the fields that stay out of the public stream, if it has any.
    sealed: dict[str, Any] | None


def messages(changes: Sequence[Change], after: int) -> list[Message]:
    found: list[Message] = []
    for change in changes:
        event, shared = change.event, (change.timestamp, change.restates)
        *earlier, last = divide(event)
        end = after + len(found) + len(earlier) + 1
        for number, part in enumerate(earlier, 1):
            position = after + len(found) + 1
            found.append(Message(position, f"{EARLIER_PART}{end}", number, *part, *shared, None))
        sealed = event.model_dump(mode="json", include={*event.sealed}) if event.sealed else None
        stream = change.originator_id, change.originator_version
        found.append(Message(end, *stream, *last, *shared, sealed))
    return found


def seal(id: str, command: Command, messages: Sequence[Message]) -> bytes:
    """What stays out of the public stream: the command as given, and events' sealed fields."""
    kept: dict[str, Any] = {"fields": {}}
    if hidden := _with_sealed_fields(messages):
        events = [each for each in messages if not each.subject.startswith(EARLIER_PART)]
        kept["fields"] = {sequence(x.position): x.sealed for x in events if x.sealed}
        hidden.discard(None)
        ids = {sequence(x.position): x.restates for x in events if x.restates in hidden}
        kept |= {"restated": ids} if ids else {}
    # Without the salt, a sealed bid could be found by trying prices against the public hash.
    salted = to_json({"salt": urandom(16).hex(), "id": id})
    return b'%b,"command":%b,%b' % (salted[:-1], command.encoded().json, to_json(kept)[1:])


def _with_sealed_fields(messages: Sequence[Message]) -> set[str | None]:
    return {each.restates for each in messages if each.sealed}


def restated_id(record: Record[Any], store: Store) -> str | None:
    """The id of the command that an event restates, even if the stream does not give it."""
    if record.restates != _SEALED:
        return record.restates
    command = store.command_at(record.position)
    ids = _opened(command.sealed if command else b"{}").get("restated", {})
    return str(ids.get(record.sequence, _SEALED))


@lru_cache(maxsize=1)
def _opened(sealed: bytes) -> Any:
    """A correction seals the fields of all that it restates, which are then read one by one."""
    return from_json(sealed)


def sealed_id(its_seal: str) -> str:
    """The public id of a command that has sealed fields."""
    return f"sealed-{its_seal[:24]}"


def unseal(record: Record[Any], command: StoredCommand | None) -> Event:
    """An event with its sealed fields."""
    event: Event = record.data
    try:
        fields = _opened(command.sealed if command else b"")["fields"][record.sequence]
    except (ValueError, KeyError):
        raise Damaged(f"the sealed part of position {record.position} is missing") from None
    return event.model_validate_json(to_json(event.model_dump(mode="json") | fields))


def command_in(sealed: bytes, last: Record[Any]) -> StoredCommand:
    """The command that an event ends, provided that these are the bytes that the event seals."""
    with suppress(ValueError, LookupError, TypeError, AttributeError):
        if sha256(sealed).hexdigest() == last.seal:
            parts = from_json(sealed)
            id, content = parts["id"], parts["command"]
            public = (sealed_id(last.seal), None) if parts["fields"] else (id, content.get("by"))
            if public == (last.commandid, last.commandby) and isinstance(id, str):
                return StoredCommand(id, digest(content), last.position, sealed)
    raise Damaged(
        f"the command {last.commandid}, which ends at position {last.position}, "
        "is missing or does not match its seal"
    )


def link(
    messages: Sequence[Message],
    after: Head,
    command_id: str,
    by: str | None,
    recorded: datetime,
    sealed: bytes,
    timeline: str = "",
) -> tuple[list[StoredRecord], Head]:
    """One command's events as rows of the log, and the head that they make."""
    rows, hash, last = [], after.hash, messages[-1].position
    source = after.source or f"urn:uuid:{uuid4()}"
    its_seal = sha256(sealed).hexdigest()
    if hidden := _with_sealed_fields(messages):
        # An id may be a digest of the command, and `by` names a bidder.
        command_id, by = sealed_id(its_seal), None
    for position, subject, version, topic, data, time, restates, _ in messages:
        attributes = {
            "specversion": "1.0",
            "id": f"{position}{timeline}",
            "source": source,
            "type": topic,
            "subject": subject,
            "subjectversion": version,
            "time": time,
            "recordedtime": recorded,
            "sequence": sequence(position),
            "previous": sequence(position - 1),
            "previoushash": hash,
            "commandid": command_id,
            "endscommand": position == last,
            "datacontenttype": "application/json",
        }
        if by is not None:
            attributes["commandby"] = by
        if restates is not None:
            attributes["restates"] = _SEALED if restates in hidden else restates
        if position == last:
            attributes["seal"] = its_seal
        body = b'%b,"data":%b}' % (to_json(attributes)[:-1], data)
        hash = sha256(body).hexdigest()
        state = b'%b%b%b"}' % (body[:-1], _HASH_OPENS, hash.encode())
        rows.append(StoredRecord(position, subject, version, topic, state))
    return rows, Head(last, hash, source)


def check_link(stored: bytes, record: Record[Any], after: Head) -> Head:
    """Check that an event is as it was written and follows `after`. Returns the new head."""
    body, ending = stored[:-_HASH_LENGTH] + b"}", stored[-_HASH_LENGTH:]
    if ending != b'%b%b"}' % (_HASH_OPENS, sha256(body).hexdigest().encode()):
        cause = "does not match its hash"
    elif after.position and record.source != after.source:
        cause = f"belongs to another log, {record.source}"
    elif record.previous != sequence(after.position):
        cause = f"follows position {record.previous.lstrip('0') or 0}, not {after.position}"
    elif record.previoushash != after.hash:
        cause = "does not continue the hash chain"
    else:
        return Head(record.position, record.hash, record.source)
    raise Damaged(f"the event at position {record.position} {cause}")
