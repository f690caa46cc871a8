"""Running commands on a copy of the present or of a past state."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import UTC, datetime

from consumers.log import chain
from consumers.log.entries import StoredLog
from consumers.log.replay import Point, follow
from consumers.log.store import Store, StoredCommand
from consumers.log.unwritten import with_unwritten
from consumers.log.writer import Outcome
from domain.core.command import Command, digest
from domain.core.errors import Refusal
from domain.core.warning import CommandWarning
from domain.decide import try_out
from domain.model.books import Books
from domain.model.corrections import Log
from domain.model.sandbox import Sandbox
from domain.model.sources import Sources, overridden
from domain.record import read_record
from enquiries.corrections import CorrectionPreview, preview_of
from enquiries.impact import Movement, figures, movements
from enquiries.past import NOW, Past, past
from projections.changes import Changed, changes
from projections.local_time import local_time
from projections.state import State, document, state


@dataclass(frozen=True)
class WhatIf:
    """`start` is the position that was copied. `changes` lead from its state to `state`."""

    start: int
    outcomes: list[Outcome]
    state: State
    changes: list[Changed]
    corrections: list[CorrectionPreview] = field(default_factory=list)
    # Who pays what, as a preview gives it.
    movements: list[Movement] = field(default_factory=list)


def what_if(
    store: Store,
    sources: Sources,
    commands: Iterable[Command],
    point: Point = NOW,
    *,
    keep_going: bool = False,
) -> WhatIf:
    """What `run` would do. A command with no `at` is dated now, or at the past point."""
    with past(store, point) as then:
        before, trial = document(state(then.views)), _Trial(then, sources)
        outcomes, at_first = [], figures(then.views)
        for number, command in enumerate(commands, 1):
            outcomes.append(trial.submit(command.id or f"what-if-{number}", command))
            if outcomes[-1].status == "refused" and not keep_going:
                break
        after, moved = state(then.views), movements(at_first, figures(then.views))
    return WhatIf(
        then.head.position, outcomes, after, changes(before, document(after)), trial.previews, moved
    )


class _Trial:
    def __init__(self, then: Past, sources: Sources) -> None:
        self._then = then
        self._store = with_unwritten(then.store)
        self._sandbox = Sandbox(then.aggregate, overridden(sources, log=self._log))
        self._now = datetime.now(UTC)
        self._undated = self._now
        if then.point != NOW:
            self._undated = then.point.as_of or then.latest() or self._now
        self.previews: list[CorrectionPreview] = []
        # Each command's digest and position.
        self._accepted: dict[str, tuple[str, int]] = {}

    def submit(self, id: str, command: Command) -> Outcome:
        command = command.placed(local_time(self._then.views))
        views, its_digest = self._then.views, digest(command.content())
        if earlier := self._accepted.get(id) or self._written(id):
            if earlier[0] == its_digest:
                return Outcome(id, "duplicate", earlier[1])
            message = f"the id was used at position {earlier[1]} for a different command"
            return Outcome(id, "refused", code="id_conflict", message=message)
        warnings: list[CommandWarning] = []

        def decision(books: Books) -> None:
            try_out(command, books)
            warnings.extend(books.warnings)

        try:
            made = self._sandbox.decide(decision, command.at or self._undated)
        except Refusal as refusal:
            return Outcome(id, "refused", None, refusal.code, refusal.message, refusal.rule)
        self.previews += filter(None, [preview_of(views, made)])
        sealed = chain.seal(id, command, messages := chain.messages(made, views.position))
        rows, _ = chain.link(messages, views.head, id, command.by, self._now, sealed)
        self._store.append(rows, [StoredCommand(id, its_digest, rows[-1].position, sealed)])
        for row in rows:
            follow(views, read_record(row.state, row.topic, row.position), self._store)
        self._accepted[id] = its_digest, views.position
        return Outcome(id, "accepted", views.position, warnings=tuple(warnings))

    def _log(self) -> Log:
        if self._then.point != NOW:
            raise Refusal("not_correctable", "a correction can be tried only on the present")
        return StoredLog(self._store)

    def _written(self, id: str) -> tuple[str, int] | None:
        stored = self._then.store.command(id)
        if stored and self._then.record(stored.position):
            return stored.digest, stored.position
        return None
