"""A refused line stays refused, so that a file's own later lines cannot let it in on a rerun."""

from dataclasses import replace
from itertools import chain
from pathlib import PurePath

from consumers.log.store import Store
from consumers.log.writer import Outcome
from consumers.runs import memory
from consumers.runs.memory import File, LastRun, RefusalsNote

_AGAIN = " (as at this file's last run, since when the log has taken nothing from elsewhere)"


class Refusals:
    """They are noted in the transaction that made them, so that no crash can lose one."""

    def __init__(self, store: Store, file: File, last_path: PurePath, position: int) -> None:
        self._store, self._file = store, file
        notes = memory.refusals(store, last_path)
        stand = max((x.position for x in notes.values()), default=None) == position and all(
            x.fingerprint == file.fingerprint for x in notes.values()
        )
        if not stand or last_path != file.path:
            for start in memory.refusals(store, file.path):
                memory.keep_refusals(store, file.path, start, None)
        self._outcomes = {
            at: x for note in notes.values() for at, x in note.outcomes.items() if stand
        }

    def standing(self, at: int) -> Outcome | None:
        refusal = self._outcomes.get(at)
        return refusal and replace(refusal, message=f"{refusal.message}{_AGAIN}")

    def add(self, at: int, refusal: Outcome) -> None:
        self._outcomes[at] = refusal

    def keep(self, lines: range, position: int) -> None:
        """A batch with none of its own still notes how far the file has taken the log."""
        if self._outcomes:
            outcomes = {at: self._outcomes[at] for at in lines if at in self._outcomes}
            digests = [self._file.lines[at].digest for at in outcomes]
            note = RefusalsNote(self._file.fingerprint, position, outcomes, digests)
            memory.keep_refusals(self._store, self._file.path, lines.start, note)


def refusals_by_digest(store: Store, run: LastRun) -> dict[str, Outcome]:
    notes = memory.refusals(store, PurePath(run.path)).values()
    pairs = (zip(note.digests, note.outcomes.values(), strict=True) for note in notes)
    return dict(chain.from_iterable(pairs))
