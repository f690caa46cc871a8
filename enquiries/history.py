"""The commands of a log: who gave each, whether it stands, and who corrected it and why."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any, Literal, cast

from pydantic_core import from_json

from consumers.log.aggregates import Aggregates
from consumers.log.entries import StoredLog, id_of
from consumers.log.store import PAGE, StoredCommand
from domain.approvals.summary import without_long_lists
from domain.core.aggregate import is_lasting
from domain.model.corrections import STEP_OF, Amendment, Corrections
from domain.model.proposal import Proposal
from enquiries.past import Past
from projections.corrections import CorrectionRow, corrections

Status = Literal["stands", "inserted", "replaced", "voided"]
Action = Literal["inserted", "replaced", "voided", "restored"]

# All that is shown of a command with sealed fields.
_OPEN = ("type", "default", "service", "auction")


@dataclass(frozen=True)
class Corrected:
    """What one correction did to a command. `was` is its wording until then."""

    action: Action
    correction: str
    by: str | None
    approver: str | None
    recorded: datetime
    reason: str
    was: dict[str, Any] | None


@dataclass(frozen=True)
class Item:
    """`command` is its present wording, or its last. `position` is where it came in."""

    id: str
    type: str
    position: int
    at: datetime
    recorded: datetime
    by: str | None
    approver: str | None
    standing: Status
    # False for a control or a part of four eyes.
    correctable: bool
    sealed: bool
    command: dict[str, Any]
    corrections: list[Corrected]
    # The fields that `command` leaves out, because they are sealed or very long.
    withheld: tuple[str, ...] = ()


@dataclass(frozen=True)
class Wanted:
    type: str | None = None
    member: str | None = None
    default: str | None = None
    # Only corrections, and the commands that they changed.
    corrected: bool = False

    def allows(self, item: Item) -> bool:
        if self.corrected and not item.corrections and item.type != "correct":
            return False
        named = {"type": self.type, "member": self.member, "default": self.default}
        return all(value in (None, item.command.get(name)) for name, value in named.items())


class History:
    """A sealed command's id may be a digest of it, so only those who could read it are told."""

    def __init__(self, then: Past, *, with_sealed_ids: bool = True) -> None:
        self._then, self._with_sealed_ids = then, with_sealed_ids
        self._log = StoredLog(then.store, then.head.position)
        self._corrections = then.get(Corrections)
        self._rows = {row.number: row for row in corrections(then.views)}
        self._ending_at = {row.last: row for row in self._rows.values()}

    def newest_first(
        self, wanted: Wanted, after: int = 0, until: int | None = None
    ) -> Iterator[Item]:
        for end in range(self._then.head.position if until is None else until, after, -PAGE):
            yield from self._page(wanted, max(after, end - PAGE), end, step=-1)

    def oldest_first(self, wanted: Wanted, after: int, until: int) -> Iterator[Item]:
        for start in range(after, until, PAGE):
            yield from self._page(wanted, start, min(until, start + PAGE), step=1)

    def _page(self, wanted: Wanted, start: int, end: int, step: int) -> Iterator[Item]:
        store = self._then.store
        rows = {row.position: row.state for row in store.records(start, end - start)}
        for stored in store.commands(start, end)[::step]:
            items = list(self._items(stored, from_json(rows[stored.position])))
            yield from (x for x in items[::step] if wanted.allows(x) and self._is_in_time(x))

    def find(self, id: str) -> Item | None:
        return next((x for x in self._arriving_with(id) if x.id == id), None)

    def changed_by(self, correction: CorrectionRow) -> list[Item]:
        ids = (each.id for each in self._corrections.made_by(correction.number))
        return list(filter(None, map(self.find, ids)))

    def _arriving_with(self, id: str) -> Iterator[Item]:
        if accepted := self._log.accepted(id) if id.isprintable() else None:
            position = accepted[1]
        elif amendments := self._corrections.amended.get(id):
            position = self._rows[min(amendments)].last
        else:
            return iter(())
        return self.newest_first(Wanted(), position - 1, position)

    def correction(self, item: Item) -> CorrectionRow | None:
        return self._ending_at.get(item.position) if item.type == "correct" else None

    def _is_in_time(self, item: Item) -> bool:
        as_of = self._then.point.as_of
        return not as_of or item.at <= as_of or item.type == "correct"

    def _items(self, stored: StoredCommand, last: dict[str, Any]) -> Iterator[Item]:
        """A command, then any step that it approved, then any commands that it inserted."""
        parts = from_json(stored.sealed)
        content, correction = parts["command"], self._ending_at.get(stored.position)
        item = Item(
            id=stored.id,
            type=content["type"],
            position=stored.position,
            at=datetime.fromisoformat(last["time"]),
            recorded=datetime.fromisoformat(last["recordedtime"]),
            by=content.get("by"),
            approver=None,
            standing="stands",
            correctable=correction is not None or not is_lasting(last["subject"]),
            sealed=bool(parts["fields"]),
            command=content,
            corrections=[],
        )
        if item.type == "approve":
            yield self._shown(replace(item, correctable=False, sealed=False))
            step = self._proposal(content["proposal"])
            item = replace(item, id=STEP_OF + step.name, by=step.proposer, approver=item.by)
            item = replace(item, type=step.command["type"], command=step.command)
        yield self._shown(item)
        for each in self._corrections.made_by(correction.number) if correction else ():
            if correction and not each.before and self._is_first(correction.number, each):
                yield self._shown(replace(item, id=each.id), "inserted")

    def _proposal(self, name: str) -> Proposal:
        """As it is now, since it has not changed since it was approved."""
        return cast(Proposal, Aggregates(self._then.store).load(Proposal.id_of(name)))

    def _shown(self, item: Item, first: Status = "stands") -> Item:
        amendments = self._corrections.amended.get(item.id, {})
        if first == "inserted" or item.type == "correct":
            item = replace(item, sealed=False)
        is_sealed = item.sealed or any(each.sealed for each in amendments.values())
        if amendments:
            original, *_ = (x.before or x.after for x in amendments.values())
            last = [*amendments.values()][-1]
            now = last.after or last.before
            if now:
                item = replace(item, type=now.command["type"], at=now.at, command=now.command)
            item = replace(
                item,
                standing="voided" if not last.after else first if now == original else "replaced",
                corrections=[self._corrected(*each, is_sealed) for each in amendments.items()],
            )
        if is_sealed and item.type != "propose":
            item = replace(item, by=None, id=self._told(item.id, item.position))
        shown = _public(item.command, is_sealed)
        withheld = item.command.keys() - {*shown, "at", "by"} if self._with_sealed_ids else ()
        return replace(item, sealed=is_sealed, command=shown, withheld=tuple(sorted(withheld)))

    def _corrected(self, number: int, amendment: Amendment, is_sealed: bool) -> Corrected:
        row, before = self._rows[number], amendment.before
        action: Action = "voided" if not amendment.after else "replaced"
        if before is None:
            action = "inserted" if self._is_first(number, amendment) else "restored"
        was = _public(before.command, is_sealed) if before else None
        id = id_of(row.last, self._then.store)
        return Corrected(action, id, row.by, row.approver, row.recorded, row.reason, was)

    def _is_first(self, number: int, amendment: Amendment) -> bool:
        return number == min(self._corrections.amended[amendment.id])

    def _told(self, id: str, position: int) -> str:
        return id if self._with_sealed_ids else f"sealed-{position}"


def _public(command: dict[str, Any], is_sealed: bool) -> dict[str, Any]:
    if is_sealed:
        return {name: value for name, value in command.items() if name in _OPEN}
    if command["type"] == "correct":
        # What it changed is shown with each of those commands, and may be sealed.
        return {"type": "correct", "reason": command["reason"]}
    return without_long_lists(command)
