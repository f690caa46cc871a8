"""Following one file through a run: which of its lines the log has, and which have left it."""

from collections import Counter, defaultdict
from functools import cached_property
from pathlib import PurePath

from consumers.log.store import Store
from consumers.runs import memory
from consumers.runs.edits import compare, gone
from consumers.runs.memory import File, LastRun, Logged
from domain.core.warning import CommandWarning


class Versions:
    def __init__(self, store: Store, file: File) -> None:
        self._store, self._file = store, file
        self._last = memory.last_run(store, file) or LastRun(memory.text(file.path))
        self.last_path = PurePath(self._last.path)
        self._before = compare(store, self._last.lines, file.lines)
        self._ids = {each.id for each in self._before.logged}
        # By line: the commands that have left the file there, of which nobody has been told.
        self._gone: dict[int, list[Logged]] = defaultdict(list)
        for each, at in gone(self._before, file.lines):
            if not each.left_behind:
                self._gone[min(at, len(file.lines) - 1)].append(each)
        self._told: set[str] = set()
        # The lines that are new to the note: those that this run added to the log, and those that
        # it found there, each under the id of the line before.
        self._added: list[Logged] = []
        self._found: dict[str | None, list[Logged]] = defaultdict(list)
        self._previous: str | None = None

    def logged_as(self, at: int) -> str | None:
        """The id under which an unchanged line is in the log. A correction may have chosen it."""
        same = self._before.same.get(at)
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
        if line.named or at in self._before.same or line.id in self._ids:
            return None
        source = self._sources.get(line.id)
        return source.path if source else None

    def passed(self, at: int, *, is_new: bool) -> None:
        """The line has been accepted, or skipped as a duplicate."""
        line = self._file.lines[at]
        self._told.update(each.id for each in self._gone.get(at, ()))
        if id := self.logged_as(at):
            self._previous = id
        elif line.id not in self._ids:
            self._ids.add(line.id)
            logged = Logged(line.id, line.digest, line.id if line.named else None)
            (self._added if is_new else self._found[self._previous]).append(logged)
            self._previous = line.id if is_new else self._previous

    def keep(self) -> None:
        # A file with nothing left of its last version is being used afresh. Only that version can
        # still be corrected, and not all the others that have had the name.
        is_afresh = bool(self._told) and not self._before.same
        kept = [
            each._replace(left_behind=True) if each.id in self._told else each
            for each in self._before.logged
            if not (is_afresh and each.left_behind)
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
