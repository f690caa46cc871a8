"""The log as a correction reads it: a command at a time, from the newest back."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any

from pydantic_core import from_json

from consumers.log.aggregates import Aggregates, change_of
from consumers.log.chain import restated_id
from consumers.log.store import PAGE, Store, StoredCommand
from consumers.log.superseded import corrections_in, superseded_by
from consumers.log.whole import whole
from domain.core.aggregate import Aggregate, is_lasting
from domain.core.command import digest
from domain.core.errors import Damaged, Refusal
from domain.core.spans import Spans
from domain.model.corrections import STEP_OF, Corrections, Entry, Rewound
from domain.model.part import EventPart
from domain.model.proposal import Proposal
from domain.record import Record, read_record

_FIRST_PAGE = 16

# An event, and the position of its first row.
_Placed = tuple[Record[Any], int]


class StoredLog:
    """The log up to `head`, or all of it."""

    def __init__(self, store: Store, head: int | None = None) -> None:
        last = store.last_record()
        self._store, self._aggregates = store, Aggregates(store)
        self._head = head if head is not None else last.position if last else 0

    def backwards(self) -> Iterator[Entry]:
        superseded = superseded_by(corrections_in(self._store, self._head))
        return (each for each in self._entries(self._head, superseded) if not each.lasting)

    def entry(self, position: int) -> Entry:
        return next(self._entries(position, Spans()))

    def aggregate(self, id: str, version: int) -> Aggregate:
        return self._aggregates.at(id, version)

    def accepted(self, id: str) -> tuple[dict[str, Any], int] | None:
        stored, step = self._store.command(id), self._step(id)
        if stored is None or stored.position > self._head:
            return step
        if step:
            raise Refusal("not_correctable", f"{id} names both a command and an approved step")
        return from_json(stored.sealed)["command"], stored.position

    def _step(self, id: str) -> tuple[dict[str, Any], int] | None:
        if not id.startswith(STEP_OF):
            return None
        proposal = self._aggregates.load(Proposal.id_of(id.removeprefix(STEP_OF)))
        if not isinstance(proposal, Proposal) or proposal.standing != "approved":
            return None
        [approval] = self._store.recorder.select_events(proposal.id, gt=proposal.version - 1)
        position = _command_at(self._store, read_record(approval.state).position).position
        return (proposal.command, position) if position <= self._head else None

    def _entries(self, up_to: int, skipped: Spans) -> Iterator[Entry]:
        run: list[_Placed] = []
        for record, first in self._records(up_to, skipped):
            if run and not self._is_with(record, run[-1]):
                yield self._entry(run[::-1])
                run = []
            if not isinstance(record.data, Rewound):
                run.append((record, first))
        if run:
            yield self._entry(run[::-1])

    def _is_with(self, record: Record[Any], next: _Placed) -> bool:
        later, first = next
        return (
            not record.endscommand
            and record.position + 1 == first
            and is_lasting(record.subject) == is_lasting(later.subject)
            and restated_id(record, self._store) == restated_id(later, self._store)
        )

    def _entry(self, run: list[_Placed]) -> Entry:
        last = run[-1][0]
        id = restated_id(last, self._store) or id_of(last.position, self._store)
        changes = [change_of(record, self._store) for record, _ in run]
        return Entry(id, changes, (run[0][1], last.position), is_lasting(last.subject))

    def _records(self, up_to: int, skipped: Spans) -> Iterator[_Placed]:
        size = _FIRST_PAGE
        for start, end in reversed(list(skipped.gaps(0, up_to))):
            while end and end > start:
                after = max(start, end - size)
                for row in reversed(self._store.records(after, end - after)):
                    record = read_record(row.state, row.topic, row.position)
                    if type(record.data) is not EventPart:
                        yield record, row.position
                    elif record.data.part == record.data.parts:
                        yield whole(record, self._store), row.position - record.data.parts + 1
                end, size = after, min(PAGE, size * 2)


def time_reached(store: Store, position: int) -> datetime | None:
    """The business time of the last command at a position. A correction's own does not count."""
    rows = store.records(position - 1, 1) if position else []
    if rows and rows[0].originator_id == Corrections.id_of():
        last = next(StoredLog(store, position).backwards(), None)
        return last.changes[0].timestamp if last else None
    return read_record(rows[0].state, rows[0].topic, position).time if rows else None


def id_of(position: int, store: Store) -> str:
    """The id of the command that recorded an event or, for an approval, of its step."""
    stored = _command_at(store, position)
    content = from_json(stored.sealed)["command"]
    return STEP_OF + str(content["proposal"]) if content["type"] == "approve" else stored.id


def as_amended(store: Store, corrections: Corrections, id: str) -> dict[str, StoredCommand]:
    """Each wording that corrections gave to an id, by its digest, as if it had been sent itself."""
    starts = {each.data.correction: each.position for each in corrections_in(store)}
    given: dict[str, StoredCommand] = {}
    for number, amendment in corrections.amended[id].items():
        if after := amendment.after:
            correction = _command_at(store, starts[number])
            # In a file, a replacement that had no time has that of its place.
            for content in (after.command, after.command | {"at": after.at.isoformat()}):
                given.setdefault(its := digest(content), correction._replace(id=id, digest=its))
    return given


def _command_at(store: Store, position: int) -> StoredCommand:
    if (stored := store.command_at(position)) is None:
        raise Damaged(f"the command of position {position} is missing; run `backstop verify`")
    return stored
