"""Following one file through a run: which of its lines the log has, and which have left it."""

from collections import Counter, defaultdict
from functools import cached_property
from pathlib import PurePath

from consumers.log.store import Store
from consumers.runs import memory
from consumers.runs.edits import compare, moved
from consumers.runs.memory import File, LastRun, Logged
from consumers.runs.standing import Standing
from domain.core.warning import CommandWarning


class Versions:
    def __init__(self, store: Store, standing: Standing, file: File) -> None:
        self._store, self._standing, self._file = store, standing, file
        self._last = memory.last_run(store, file) or LastRun(memory.text(file.path))
        self.last_path = PurePath(self._last.path)
        self._before = compare(standing, self._last.lines, file.lines)
        self._ids = {each.id for each in self._before.logged}
        elsewhere = moved(self._before, file.lines)
        self._unchanged = self._before.same | elsewhere
        still_there = set(elsewhere.values())
        # By line: the commands that have left the file there, of which nobody has been told.
        self._gone: dict[int, list[Logged]] = defaultdict(list)
        for each, at in self._before.displaced:
            if not (each.left_behind or each in still_there):
                self._gone[min(at, len(file.lines) - 1)].append(each)
        self._told: set[str] = set()
        # The lines that are new to the note: those that this run added to the log, and those that
        # it found there, each under the id of the line before.
        self._added: list[Logged] = []
        self._found: dict[str | None, list[Logged]] = defaultdict(list)
        self._previous: str | None = None

    def logged_as(self, at: int) -> str | None:
        """The id under which an unchanged line is in the log. A correction may have chosen it."""
        same = self._unchanged.get(at)
        return same.id if same else None

    def changes_at(self, at: int) -> list[CommandWarning]:
        if not (gone := self._gone.get(at)):
            return []
        if (edited := self._before.edited.get(at)) in gone:
            what = f"this line has been edited (it was the command {edited.id})"
        else:
            what = f"the command {gone[0].id} has been removed from here"
        what += f", and {len(gone) - 1:,} more removed" if gone[1:] else ""
        message = (
            f"since {self._file.path.name} was last run, {what}. The log still counts the old "
            "version; to put this one in its place, run the file with --correct"
        )
        return [CommandWarning("file_changed", message)]

    def other_source(self, at: int) -> str | None:
        """The other file from which the log took a line that has no id of its own."""
        line = self._file.lines[at]
        if line.named or at in self._unchanged:
            return None
        source = self._sources.get(line.id)
        return source.path if source else None

    def is_overtaken(self, at: int) -> bool:
        """Whether a line has come back to the file, after a correction took it out of the log."""
        line = self._file.lines[at]
        return at not in self._unchanged and self._standing.is_overtaken(line.id, line.digest)

    def is_one_more(self, at: int) -> bool:
        """Whether an identical line has this one's id, as it can once another has been voided."""
        line = self._file.lines[at]
        is_taken = not line.named and at not in self._unchanged and line.id in self._ids
        return is_taken and not self.is_overtaken(at)

    def passed(self, at: int, id: str, *, is_new: bool) -> None:
        """The line has been accepted, or skipped as a duplicate."""
        line = self._file.lines[at]
        self._told.update(each.id for each in self._gone.get(at, ()))
        if at in self._unchanged:
            self._previous = id
        elif id not in self._ids and not self.is_overtaken(at):
            self._ids.add(id)
            logged = Logged(id, line.digest, id if line.named else None)
            (self._added if is_new else self._found[self._previous]).append(logged)
            self._previous = id if is_new else self._previous

    def keep(self) -> None:
        kept = [
            each._replace(left_behind=True) if each.id in self._told else each
            for each in self._before.logged
        ]
        found = self._found_and_own()
        lines = found.get(None, [])
        for each in (*kept, *self._added):
            lines += (each, *found.get(each.id, ()))
        if lines != self._last.lines or self.last_path != self._file.path:
            memory.keep_run(self._store, self._file.path, lines)

    def _found_and_own(self) -> dict[str | None, list[Logged]]:
        """Another file's commands are not this one's to correct, unless it is a copy of that."""
        ids = [each.id for found in self._found.values() for each in found if not each.name]
        sources = {id: self._sources[id] for id in ids if id in self._sources}
        taken = Counter(run.path for run in sources.values())
        borrowed = {id for id, run in sources.items() if not taken[run.path] == len(run.lines) > 1}
        return {
            previous: [each for each in found if each.id not in borrowed]
            for previous, found in self._found.items()
        }

    @cached_property
    def _sources(self) -> dict[str, LastRun]:
        others = (run for run in memory.runs(self._store) if run.path != self._last.path)
        return {each.id: run for run in others for each in run.lines}
