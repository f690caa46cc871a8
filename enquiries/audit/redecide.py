"""Deciding every recorded command again, to find the figures that today's code would change.

Each command meets the state that the log recorded before it, whatever came of deciding the earlier
ones again. So one difference is reported once, and does not spread.
"""

from collections.abc import Iterator
from copy import deepcopy
from dataclasses import dataclass, fields, is_dataclass
from functools import partial
from itertools import zip_longest
from typing import Any

from pydantic import BaseModel
from pydantic_core import from_json, to_json

from consumers.log.aggregates import Folded, change_of
from consumers.log.entries import StoredLog
from consumers.log.replay import Progress, unwatched
from consumers.log.replay import recorded as recorded_events
from consumers.log.store import Store
from domain.approvals.proposals import Authenticated, SignedCommand
from domain.core.aggregate import Aggregate, Change
from domain.core.errors import Damaged, Inconsistent, Malformed, Refusal, Unreachable
from domain.decide import decide
from domain.model.books import Books
from domain.model.sources import Sources, overridden
from domain.parsing import parse_command
from domain.record import Record
from domain.rulebook.model import Rulebook
from enquiries.audit.first_release import compare_movements, is_allocation, is_first_releases

# A place in an event, what the log holds there, and what today's code gives.
Figure = tuple[str, Any, Any]


@dataclass(frozen=True)
class Difference:
    position: int
    command: str
    type: str
    figure: str
    recorded: Any
    today: Any

    def __str__(self) -> str:
        recorded, today = (
            each if isinstance(each, str) else "nothing" if each is None else to_json(each).decode()
            for each in (self.recorded, self.today)
        )
        return (
            f"position {self.position}, {self.type} {self.command}: {self.figure} is recorded as "
            f"{recorded:.200}, and today's code gives {today:.200}"
        )


def redecide(
    store: Store, sources: Sources, progress: Progress = unwatched
) -> Iterator[Difference]:
    """The differences in a log that has been verified."""
    auditor = _Auditor(store, sources)
    records: list[Record[Any]] = []
    for record in recorded_events(store, progress=progress):
        records.append(record)
        if record.endscommand:
            yield from auditor.differences(records)
            records = []


class _Auditor:
    def __init__(self, store: Store, sources: Sources) -> None:
        self._store, self._sources = store, sources
        self._recorded = Folded(store)
        self._head = 0
        # Copies to decide on. One is kept for as long as it takes just the recorded events.
        self._copies: dict[str, Aggregate] = {}

    def differences(self, records: list[Record[Any]]) -> list[Difference]:
        stored = self._store.command_at(records[-1].position)
        if stored is None:
            raise Inconsistent("the log has been verified")
        content = from_json(stored.sealed)["command"]
        recorded = [change_of(record, self._store) for record in records]
        sources = overridden(self._sources, log=partial(StoredLog, self._store, self._head))
        self._head = stored.position
        books = Books(self._copy, sources, records[-1].recordedtime)
        if failure := _decide(content, books):
            found = [(stored.position, ("the outcome", "accepted", failure))]
        else:
            found = list(_compare_commands(records, recorded, books.changes))
        for record in records:
            self._recorded.apply(record)
        if found:
            for id in books.changed | {record.subject for record in records}:
                self._copies.pop(id, None)
        kind = str(content.get("type"))
        return [Difference(position, stored.id, kind, *figure) for position, figure in found]

    def _copy(self, id: str) -> Aggregate:
        if id not in self._copies:
            self._copies[id] = deepcopy(self._recorded.load(id))
        return self._copies[id]


def _decide(content: dict[str, Any], books: Books) -> str | None:
    """Why the command would not now be accepted, if it would not."""
    try:
        command = parse_command(content)
        if isinstance(command, SignedCommand) and command.by:
            # The credential is not in the log. The writer took the name from nothing else.
            command = command.model_copy(update={"by": Authenticated(command.by)})
        books.at = command.at or books.at
        decide(command, books)
    except Refusal as refusal:
        return f"a refusal ({refusal.code}): {refusal.message}"
    except Malformed as error:
        return f"a malformed command: {error}"
    except Inconsistent as guard:
        return f"a failure: {guard}"
    except (Damaged, Unreachable, OSError, MemoryError):
        raise
    except Exception as error:
        # A history that the rules could never have given may break them in any way.
        return f"a failure: {error!r}"
    return None


def _compare_commands(
    records: list[Record[Any]], recorded: list[Change], today: list[Change]
) -> Iterator[tuple[int, Figure]]:
    positions = [record.position for record in records]
    if is_first_releases(recorded):
        yield from ((positions[-1], figure) for figure in compare_movements(recorded, today))
        pairs = zip(positions, recorded, strict=True)
        positions = [at for at, change in pairs if not is_allocation(change)] or positions[-1:]
        recorded, today = ([x for x in each if not is_allocation(x)] for each in (recorded, today))
    for number, pair in enumerate(zip_longest(recorded, today)):
        for figure in _compare_events(*pair):
            yield positions[min(number, len(positions) - 1)], figure


def _compare_events(recorded: Change | None, today: Change | None) -> Iterator[Figure]:
    if recorded is None or today is None or _name(recorded) != _name(today):
        yield "the event", _name(recorded), _name(today)
        return
    if recorded.timestamp != today.timestamp:
        yield "the business time", recorded.timestamp.isoformat(), today.timestamp.isoformat()
    written = to_json(recorded.event), to_json(today.event)
    if written[0] != written[1]:
        then, now = map(from_json, written)
        _drop_later_fields(recorded.event, then, now)
        yield from _compare(recorded.event.topic.split(".")[1], then, now)


def _drop_later_fields(recorded: Any, then: Any, now: Any) -> None:
    """What an earlier release did not record is no difference. `then` is `recorded` as JSON."""
    if isinstance(recorded, tuple | list) and isinstance(now, list):
        for parts in zip(recorded, then, now, strict=False):
            _drop_later_fields(*parts)
    elif isinstance(recorded, dict) and isinstance(now, dict):
        for value, key in zip(recorded.values(), then, strict=True):
            _drop_later_fields(value, then[key], now.get(key))
    elif is_dataclass(recorded) and isinstance(now, dict):
        # A dataclass does not know which fields it was given, but a later one starts empty.
        for each in fields(recorded):
            if each.default in (None, ()) and getattr(recorded, each.name) == each.default:
                now[each.name] = then[each.name]
    elif isinstance(recorded, BaseModel) and isinstance(now, dict):
        if isinstance(recorded, Rulebook):
            now["revision"] = then["revision"]
        if isinstance(recorded, Rulebook) and "revision" not in recorded.model_fields_set:
            now["auctions"] = {name: now["auctions"].get(name) for name in then["auctions"]}
        for name in then:
            if name in recorded.model_fields_set:
                _drop_later_fields(getattr(recorded, name), then[name], now.get(name))
            else:
                now[name] = then[name]


def _name(change: Change | None) -> str | None:
    return f"{change.event.topic} on {change.originator_id}" if change else None


def _compare(place: str, recorded: Any, today: Any) -> Iterator[Figure]:
    if isinstance(recorded, dict) and isinstance(today, dict):
        for key in recorded | today:
            yield from _compare(f"{place}.{key}", recorded.get(key), today.get(key))
    elif isinstance(recorded, list) and isinstance(today, list):
        for number, pair in enumerate(zip_longest(recorded, today), 1):
            yield from _compare(f"{place}[{number}]", *pair)
    elif recorded != today:
        yield place, recorded, today
