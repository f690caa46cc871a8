"""The one correction that gives the log an edited file in place of its earlier versions."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from consumers.log.store import Store
from consumers.log.writer import Batch, Outcome, Writer
from consumers.runs import memory
from consumers.runs.edits import Comparison, compare
from consumers.runs.memory import File, Line, Logged, short_digest
from consumers.runs.refusals import refusals_by_digest
from consumers.runs.standing import Standing
from domain.core.errors import Malformed
from domain.model.corrections import Corrections
from domain.parsing import parse_command

# A control or a correction takes effect when it is given, and has no place in the past.
_NEVER_INSERTED = ("correct", "set_strict", "set_four_eyes")


@dataclass(frozen=True)
class Corrected:
    # The command, and its answer. There is none if the log already has the file as it is.
    correction: dict[str, Any] | None
    outcome: Outcome | None
    # The lines that were refused before and are still left out, by their number from 0.
    left_out: dict[int, Outcome]


def correct_file(writer: Writer, file: File, reason: str, *, keep_going: bool) -> Corrected:
    with writer.batch() as batch:
        plan = Plan(writer.store, batch, file, keep_going=keep_going)
        correction, outcome = plan.correction(reason), None
        if correction:
            id = f"file-{short_digest([correction, batch.position])}"
            outcome = batch.submit(parse_command(correction | {"id": id}))
        if outcome is None or outcome.status == "accepted":
            memory.keep_run(writer.store, file.path, plan.lines())
    return Corrected(correction, outcome, plan.left_out)


class Plan:
    """Each line is given the id under which the corrected log will have it."""

    def __init__(self, store: Store, batch: Batch, file: File, *, keep_going: bool = False) -> None:
        books, file = batch.books(), file.placed(batch.local)
        self._file = file
        self._standing = Standing(store, books.peek(Corrections))
        last = memory.last_run(store, file)
        found = compare(self._standing, last.lines if last else self._found_by_id(), file.lines)
        self._ids = {at: each.id for at, each in found.same.items()}
        self._void = self._claim(found)
        self._replaced = self._ids.keys() - found.same.keys()
        self._in_place = found.same.keys() | {
            at
            for at, each in found.edited.items()
            if self._ids.get(at) == each.id
            and file.lines[at].command.at in (None, self._standing.time(each.id))
        }
        self._placed = self._in_place | self._replaced
        self.left_out: dict[int, Outcome] = {}
        self._inserted: set[int] = set()
        refusals = refusals_by_digest(store, last) if last and keep_going else {}
        self._insert({each.id for each in found.logged}, refusals, books.previous_at)

    def _claim(self, found: Comparison) -> list[str]:
        """A line takes the command with its id, or else the one that was there. Some are left."""
        spare = dict.fromkeys(
            x.id for x in (*found.edited.values(), *(x for x, _ in found.removed))
        )
        for at, line in sorted(self._unclaimed(), key=lambda each: not each[1].named):
            id = line.id if line.named else found.edited[at].id if at in found.edited else None
            if id is not None and id in spare:
                self._ids[at] = id
                del spare[id]
        return list(spare)

    def _insert(self, own: set[str], refusals: dict[str, Outcome], latest: datetime | None) -> None:
        unclaimed = self._unclaimed()
        # A line whose id has been used would be a duplicate, if it were left to follow.
        returned = (at for at, x in unclaimed if x.id in own or self._standing.is_corrected(x.id))
        last_logged = max((*self._ids, *returned), default=-1)
        for at, line in unclaimed:
            dated, refusal = line.command.at, refusals.get(line.digest)
            if at > last_logged and not (dated and latest and dated < latest):
                break  # The rest are simply the next commands.
            is_anothers = line.id not in own and self._standing.content(line.id) is not None
            if refusal and refusal.code != "out_of_order":
                self.left_out[at] = refusal
            elif not is_anothers and line.command.type not in _NEVER_INSERTED:
                self._ids[at] = next(id for id in line.ids() if not self._standing.content(id))
                self._inserted.add(at)

    def correction(self, reason: str) -> dict[str, Any] | None:
        replace = {self._ids[at]: self._worded(at) for at in sorted(self._replaced)}
        insert = [self._worded(at) | {"id": self._ids[at]} for at in sorted(self._inserted)]
        parts = {"void": self._void, "replace": replace, "insert": insert}
        if not any(parts.values()):
            return None
        changed = (self._file.lines[at].command for at in self._replaced | self._inserted)
        confirm = sorted({code for command in changed for code in command.confirm})
        return {"type": "correct", "reason": reason, **parts, "confirm": confirm}

    def lines(self) -> list[Logged]:
        lines = self._file.lines
        return [
            Logged(id, lines[at].digest, lines[at].id if lines[at].named else None)
            for at, id in sorted(self._ids.items())
        ]

    def _unclaimed(self) -> list[tuple[int, Line]]:
        return [(at, line) for at, line in enumerate(self._file.lines) if at not in self._ids]

    def _found_by_id(self) -> list[Logged]:
        """With no note of an earlier run, only ids tell an edited line from a new one."""
        found = []
        for line in self._file.lines:
            if content := self._standing.content(line.id):
                digest = short_digest(content) if line.named else line.digest
                found.append(Logged(line.id, digest, line.id if line.named else None))
            elif not line.named:
                raise Malformed(
                    f"there is no note of an earlier run of {self._file.path}, so its edits are "
                    "not known; run it as it was before them, which is harmless, and try again",
                )
        return found

    def _worded(self, at: int) -> dict[str, Any]:
        command = self._file.lines[at].command
        # Not `content`, which leaves out how a risk file was read.
        apart = {"id", "confirm", "expected_figures", *(["at"] if at in self._in_place else [])}
        worded = command.model_dump(mode="json", exclude_defaults=True, exclude=apart)
        if at in self._in_place:
            return worded
        later = self._next_placed(at)
        if later is None or command.at not in (None, self._file.lines[later].command.at):
            return worded  # Its time places it.
        dated = command.at or self._standing.time(self._ids[later])
        return worded | {"before": self._ids[later], "at": dated and dated.isoformat()}

    def _next_placed(self, at: int) -> int | None:
        # Replacements are placed before insertions, so only an insertion can precede one.
        placed = self._placed if at in self._inserted else self._in_place
        for later in range(at + 1, len(self._file.lines)):
            has_place = self._file.lines[later].command.type not in _NEVER_INSERTED
            if later in placed and has_place and self._standing.content(self._ids[later]):
                return later
        return None
