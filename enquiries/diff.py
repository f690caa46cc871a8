"""What changed between two points, and the commands that changed it."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from consumers.log.replay import Point
from consumers.log.store import Store, scan
from consumers.log.whole import read_whole, whole_rows
from domain.record import Record
from enquiries.past import NOW, Past, past
from projections.changes import Changed, changes, concerns
from projections.explanations.context import name_of
from projections.state import document, state

MAX_COMMANDS = 1000


@dataclass(frozen=True)
class Between:
    """A command that only one of the points includes. It is `undone` if that is the first."""

    id: str
    position: int
    time: datetime
    by: str | None
    events: list[str]
    undone: bool


@dataclass(frozen=True)
class Diff:
    start: int
    end: int
    changes: list[Changed]
    # The first `MAX_COMMANDS` of them.
    commands: list[Between]
    more_commands: bool


def diff(store: Store, start: Point, end: Point = NOW, *, member: str | None = None) -> Diff:
    """With `member`, only its own figures, and no commands, since those tell of other members."""
    with past(store, start) as first, past(store, end) as second:
        found = changes(document(state(first.views)), document(state(second.views)))
        if member is not None:
            max(first, second, key=lambda each: each.head.position).member(member, discreet=True)
            found = [change for change in found if concerns(change, member)]
        between = _between(first, second) if member is None else iter(())
        commands = [each for _, each in zip(range(MAX_COMMANDS), between, strict=False)]
        more = next(between, None) is not None
    return Diff(first.head.position, second.head.position, found, commands, more)


def _between(first: Past, second: Past) -> Iterator[Between]:
    ends = sorted((first.head.position, second.head.position))
    # Business time does not follow the log's order, so with it they may part at any position.
    by_time = first.point.as_of or second.point.as_of
    command: list[Record[Any]] = []
    for stored in whole_rows(scan(first.store, 0 if by_time else ends[0])):
        if stored.position > ends[1]:
            return
        command.append(last := read_whole(stored, first.store))
        if last.endscommand:
            if (undone := first.had(last)) != second.had(last):
                events = list(dict.fromkeys(map(name_of, command)))
                yield Between(
                    last.commandid, last.position, last.time, last.commandby, events, undone
                )
            command = []
