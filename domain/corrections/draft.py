"""The corrected list of commands. The log is read back only as far as the earliest change."""

from bisect import bisect_left, bisect_right
from collections import deque
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime
from fractions import Fraction
from functools import cached_property
from math import floor
from operator import attrgetter

from domain.core.command import Command
from domain.core.errors import Inconsistent, Refusal
from domain.model.books import Books
from domain.model.corrections import (
    STEP_OF,
    Amendment,
    CorrectionEvent,
    Corrections,
    Entry,
    Wording,
)


@dataclass(frozen=True)
class Given:
    """A replacement or an insertion. It is placed by its time, unless it goes `before` an id."""

    command: Command
    before: str | None


@dataclass(frozen=True, eq=False)
class Line:
    """A command in the history. One that has just been given has a `command`, and no `entry`."""

    id: str
    wording: Wording
    entry: Entry | None
    command: Command | None = None

    @cached_property
    def place(self) -> Fraction:
        return Fraction(self.wording.place)


_PLACE = attrgetter("place")


class Draft:
    def __init__(self, books: Books) -> None:
        self._log = books.sources.log()
        self._corrections = books.peek(Corrections)
        self._unread = self._log.backwards()
        # The end of the history as it stands, and as it is to be.
        self._old: deque[Line] = deque()
        self._new: deque[Line] = deque()
        self._by_id: dict[str, Line] = {}
        self._inserted = 0
        self._within: str | None = None
        self.number = self._corrections.made + 1
        self.amendments: dict[str, Amendment] = {}

    def void(self, ids: Collection[str], reworded: Collection[str]) -> None:
        """The `reworded` are corrections that are about to be replaced, and so go first too."""
        wordings = {id: self._standing(id) for id in (*ids, *reworded)}
        for id in reworded:
            if not wordings[id].is_correction:
                raise Refusal("not_correctable", f"{id} is no correction, so none can replace it")
        numbers = {id: self._number_of(id, x) for id, x in wordings.items() if x.is_correction}
        for id in sorted(numbers, key=numbers.__getitem__, reverse=True):
            with self._part_of(id if id in reworded else self._within):
                self._take_back(id)
        for id in ids:
            self._set(id, None)

    @contextmanager
    def rewording(self, id: str, correction: Command) -> Iterator[None]:
        """What is amended meanwhile is the replacement of a correction that has been taken back."""
        wording = {"command": correction.content(), "given_in": self.number}
        with self._part_of(id):
            yield
            self._set(id, self._standing(id).model_copy(update=wording))

    def replace(self, replacements: Mapping[str, Given]) -> None:
        moved = {}
        for id, given in replacements.items():
            wording, command = self._standing(id), given.command
            if wording.is_correction:
                message = f"{id} is a correction, so only another can replace it"
                raise Refusal("not_correctable", message)
            if command.at or given.before:
                moved[id] = command.at or wording.at
                self._set(id, None)
            else:
                self._set(id, wording.model_copy(update={"command": command.content()}), command)
        for id, at in moved.items():
            self._set(id, self._placed(replacements[id], at), replacements[id].command)

    def insert(self, given: Given) -> None:
        if given.command.at is None:
            raise Inconsistent("an insertion has no time")
        self._inserted += 1
        id = given.command.id or f"correction-{self.number}.{self._inserted}"
        # The id of a command that is void can be taken up again.
        if self.wording(id):
            raise Refusal("id_conflict", f"the id {id} is in use; replace it, or give another")
        self._set(id, self._placed(given, given.command.at), given.command)

    def tails(self) -> tuple[list[Line], list[Line]]:
        """The history as it stands and as it is to be, from the first command that differs."""
        old, new = self._old.copy(), self._new.copy()
        while old and new and old[0] is new[0]:
            old.popleft()
            new.popleft()
        return list(old), list(new)

    @contextmanager
    def _part_of(self, id: str | None) -> Iterator[None]:
        outer, self._within = self._within, id
        yield
        self._within = outer

    def _take_back(self, id: str) -> None:
        """Undo each of a correction's replacements, and then the correction as it first was."""
        while number := (wording := self._standing(id)).given_in:
            self._undo(id, [x for x in self._corrections.made_by(number) if x.within == id])
            if self.wording(id) == wording:
                raise Refusal("not_correctable", f"{id} cannot be undone; correct its commands")
        self._undo(id, self._corrections.made_by(self._number_of(id, wording)))

    def _undo(self, name: str, amendments: list[Amendment]) -> None:
        if changed := [x.id for x in amendments if self.wording(x.id) != x.after]:
            raise Refusal(
                "correction_conflicts",
                f"{name} cannot be undone, as a later correction has changed {', '.join(changed)} "
                "again; void that one too, or correct the commands themselves",
            )
        for each in amendments:
            entry = self._log.entry(each.position) if each.position else None
            self._set(each.id, each.before, entry=entry)

    def _set(
        self,
        id: str,
        after: Wording | None,
        command: Command | None = None,
        entry: Entry | None = None,
    ) -> None:
        now, position = self.wording(id), None
        if now and not now.is_correction:
            if id not in self.amendments:
                if not self._read_until(lambda: id in self._by_id):
                    raise Inconsistent(f"the command {id} stands, but its events do not")
                position = stood.span[1] if (stood := self._by_id[id].entry) else None
            self._new.remove(self._by_id[id])
        fresh = Amendment(id=id, before=now, after=None, position=position, within=self._within)
        first = self.amendments.get(id, fresh)
        within = self._within if first.within == self._within else None
        self.amendments[id] = first.model_copy(update={"after": after, "within": within})
        if after and not after.is_correction:
            line = self._by_id[id] = Line(id, after, entry, command)
            self._read_past(line.place)
            self._new.insert(bisect_right(self._new, line.place, key=_PLACE), line)

    def _placed(self, given: Given, at: datetime) -> Wording:
        if given.before is None:
            index = self._after(at)
        elif (later := self._standing(given.before)).is_correction:
            raise Refusal("not_correctable", f"{given.before} is a correction, and has no place")
        else:
            self._read_past(place := Fraction(later.place))
            index = bisect_left(self._new, place, key=_PLACE)
        low = self._new[index - 1].place if index else Fraction(0)
        high = Fraction(floor(low) + 1)
        if index < len(self._new):
            high = min(high, self._new[index].place)
        between = Fraction(low.numerator + high.numerator, low.denominator + high.denominator)
        return Wording(command=given.command.content(), at=at, place=str(between))

    def _after(self, at: datetime) -> int:
        """The index just after the last line that is dated no later, or 0 if there is none."""
        for passed, line in enumerate(reversed(self._new)):
            if line.wording.at <= at:
                return len(self._new) - passed
        return int(self._read_until(lambda: bool(self._new) and self._new[0].wording.at <= at))

    def _read_past(self, place: Fraction) -> None:
        self._read_until(lambda: bool(self._new) and self._new[0].place < place)

    def _read_until(self, is_enough: Callable[[], bool]) -> bool:
        while not is_enough():
            if (entry := next(self._unread, None)) is None:
                return False
            line = self._by_id[entry.id] = Line(entry.id, self._worded(entry), entry)
            self._old.appendleft(line)
            self._new.appendleft(line)
        return True

    def _worded(self, entry: Entry) -> Wording:
        if (last := self._corrections.last(entry.id)) and last.after:
            return last.after
        if last or not (accepted := self._log.accepted(entry.id)):
            raise Inconsistent(f"the events of {entry.id} stand, but the command does not")
        return Wording(command=accepted[0], at=entry.changes[0].timestamp, place=str(accepted[1]))

    def _standing(self, id: str) -> Wording:
        if wording := self.wording(id):
            return wording
        if id in self.amendments or id in self._corrections.amended:
            message = f"{id} is already void; insert it, or void the correction that voided it"
        else:
            message = f"no command in the log has the id {id}; `backstop history` lists them"
        raise Refusal("unknown_command", message)

    def wording(self, id: str) -> Wording | None:
        """What a command says so far, or None if it is void or unknown."""
        if last := self.amendments.get(id) or self._corrections.last(id):
            return last.after
        if not (accepted := self._log.accepted(id)):
            return None
        content, position = accepted
        entry = self._log.entry(position)
        if entry.id != id or (entry.lasting and content["type"] != "correct"):
            message = f"{id} ({content['type']}) is a control or a part of four eyes, and stands"
            if "proposal" in content:
                message += f"; a step that was approved has the id {STEP_OF}{content['proposal']}"
            raise Refusal("not_correctable", message)
        return Wording(command=content, at=entry.changes[0].timestamp, place=str(position))

    def _number_of(self, id: str, wording: Wording) -> int:
        if wording.given_in:
            return wording.given_in
        accepted = self._log.accepted(id)
        event = self._log.entry(accepted[1]).changes[-1].event if accepted else None
        if not isinstance(event, CorrectionEvent):
            raise Inconsistent(f"the correction {id} has no number")
        return event.correction
