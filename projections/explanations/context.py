"""What an event is told from: the figure that it moved, and the events around it."""

import re
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import singledispatch
from typing import Any, Literal, TypeVar

from domain.core.event import Event
from domain.core.money import Money, readable
from domain.record import Record
from projections.explanations.figures import Key

E = TypeVar("E", bound=Event)


@dataclass(frozen=True)
class Step:
    """An input, a rule or a piece of arithmetic. `steps` are those that it rests on."""

    says: str
    amount: Money | None = None
    rule: str | None = None
    working: str | None = None
    # The event that holds it, unless that is the one being explained.
    position: int | None = None
    steps: list["Step"] = field(default_factory=list)


@dataclass(frozen=True)
class Movement:
    """What one event did to a figure, and why."""

    position: int
    time: datetime
    event: str
    hash: str
    rule: str | None
    says: str
    amount: Money
    balance: Money
    steps: list[Step]


class Events:
    """The events around a movement. Those of a class are read only if some are asked for."""

    def __init__(self, of_class: Callable[[type[Event]], Iterable[Record[Any]]]) -> None:
        self._of_class = of_class
        # By class and the names of fields, then by their values.
        self._indexes: dict[object, dict[object, list[Record[Any]]]] = {}

    def outwards(
        self, kind: type[E], position: int, way: Literal[-1, 1], fields: Mapping[str, object]
    ) -> Iterator[Record[E]]:
        """Those with these fields that come before a position or after it, the nearest first."""
        records = self._index(kind, tuple(fields)).get(tuple(fields.values()), [])
        at = bisect_left(records, position + (way > 0), key=lambda record: record.position)
        places = range(at, len(records)) if way > 0 else range(at - 1, -1, -1)
        return (records[place] for place in places)

    def _index(self, kind: type[Event], names: tuple[str, ...]) -> dict[object, list[Record[Any]]]:
        if (kind, names) not in self._indexes:
            index = self._indexes[kind, names] = {}
            for record in self._of_class(kind):
                index.setdefault(tuple(getattr(record.data, x) for x in names), []).append(record)
        return self._indexes[kind, names]


@dataclass(frozen=True)
class Context:
    member: str
    figure: Key
    record: Record[Any]
    # What the event added to the figure.
    amount: int
    events: Events
    # For the member's own eyes: no other member's balance, stress loss or bid may be told.
    discreet: bool

    def at(self, record: Record[Any]) -> "Context":
        return replace(self, record=record)

    def backwards(self, kind: type[E], **fields: object) -> Iterator[Record[E]]:
        return self.events.outwards(kind, self.record.position, -1, fields)

    def earlier(self, kind: type[E], **fields: object) -> list[Record[E]]:
        return list(self.backwards(kind, **fields))[::-1]

    def last(self, kind: type[E], **fields: object) -> Record[E] | None:
        return next(self.backwards(kind, **fields), None)

    def next(self, kind: type[E], **fields: object) -> Record[E] | None:
        return next(self.events.outwards(kind, self.record.position, 1, fields), None)

    def may_total(self, members: Iterable[str]) -> bool:
        """A total of one other member's figure and one's own would give the other's away."""
        if not self.discreet:
            return True
        others = (each for each in members if each != self.member)
        first = next(others, None)
        return first is None or any(each != first for each in others)


Reasoning = tuple[str, Sequence[Step | None]]


def cite(record: Record[Any] | None, says: str, amount: int | None = None) -> Step | None:
    """A step that rests on another event, if there is one."""
    return Step(says, amount, record.data.rule, position=record.position) if record else None


def sum_of(steps: Sequence[Step]) -> str | None:
    """The working of a sum, if there is more than one term."""
    if len(steps) < 2:
        return None
    first, *rest = [step.amount or 0 for step in steps]
    terms = (f"{'-' if amount < 0 else '+'} {readable(abs(amount))}" for amount in rest)
    return " ".join([readable(first), *terms])


def rule_name(rule: str) -> str:
    """A citation as it reads in a sentence: `Rule 15(a)`, but `Rates Annex 2.5` or `step 4`."""
    return f"Rule {rule}" if re.match(r"[A-Z]{0,2}[0-9]", rule) else rule


def name_of(record: Record[Any]) -> str:
    return record.type.split(".")[1]


@singledispatch
def tell(event: Event, context: Context) -> Reasoning:
    """What an event did, and its working. One with no telling of its own is still named."""
    return name_of(context.record).replace("_", " ").capitalize(), []
