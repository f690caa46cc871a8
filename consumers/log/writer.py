"""The only way into the log: commands are decided, in batches, under the store's write lock.

Deciding under the lock means that a decision cannot go stale, even on an aggregate that it only
read. The hash chain would put writers in single file in any case.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
from threading import RLock
from typing import Any, Literal, cast

from consumers.log import chain
from consumers.log.aggregates import Aggregates
from consumers.log.checkpoints import Checkpointer
from consumers.log.entries import as_amended, time_reached
from consumers.log.identity import timeline_of
from consumers.log.read_models import catch_up, save
from consumers.log.replay import follow, with_records
from consumers.log.store import Store, StoredCommand, StoredRecord
from domain.core.command import Command
from domain.core.errors import Inconsistent, Refusal
from domain.core.times import LocalTime
from domain.core.warning import CommandWarning
from domain.decide import decide_new
from domain.model.books import Books
from domain.model.clearing_house import ClearingHouse
from domain.model.controls import Controls
from domain.model.corrections import Corrections
from domain.model.sources import Sources
from domain.record import read_record
from domain.slips.respelling import respelled
from domain.slips.strict import require_confirmation
from projections.views import Head


@dataclass(frozen=True)
class Outcome:
    """The answer to a command. `position` is that of its last event."""

    id: str
    status: Literal["accepted", "duplicate", "refused"]
    position: int | None = None
    code: str | None = None
    message: str | None = None
    rule: str | None = None
    warnings: tuple[CommandWarning, ...] = ()

    def __post_init__(self) -> None:
        # An outcome can be made again from its document.
        given: Iterable[Any] = self.warnings
        if given != ():
            warnings = tuple(CommandWarning(**x) if isinstance(x, dict) else x for x in given)
            object.__setattr__(self, "warnings", warnings)

    def document(self) -> dict[str, Any]:
        fields = vars(self) | {"warnings": [dict(vars(x)) for x in self.warnings] or None}
        return {name: value for name, value in fields.items() if value is not None}


class Batch:
    """Commands that become durable together. No outcome may be told until the batch has ended.

    A writer keeps its batch for the next transaction, unless another writer has been in between.
    """

    def __init__(self, store: Store, sources: Sources, clock: Callable[[], datetime]) -> None:
        self._store, self._sources, self._clock = store, sources, clock
        self._aggregates = Aggregates(store)
        self._views = catch_up(store)
        self._checkpointer = Checkpointer(store, self._views)
        self.last, self._timeline = store.last_record(), timeline_of(store)
        self._head, self._recorded = Head(), datetime.min.replace(tzinfo=UTC)
        self._previous_at: datetime | None = None
        if self.last:
            record = read_record(self.last.state, self.last.topic, self.last.position)
            self._head = Head(record.position, record.hash, record.source)
            self._recorded = record.recordedtime
            self._previous_at = time_reached(store, record.position)
        self.position = self._head.position
        # Deciding a run of commands and then linking it is quicker than taking turns at each.
        self._unlinked: dict[str, tuple[Command, datetime, list[chain.Message]]] = {}
        self._records: list[StoredRecord] = []
        self._commands: list[StoredCommand] = []
        # What this transaction knows of ids: the command that has each, or None if it is free.
        self._known: dict[str, StoredCommand | None] = {}
        self._changed: set[str] = set()

    def expect(self, commands: Iterable[Command]) -> None:
        """Look up the ids of commands that are about to come. It only saves a query for each."""
        ids = [each.id for each in commands if each.id and each.id not in self._known]
        self._known |= dict.fromkeys(ids)
        self._known |= {each.id: each for each in self._store.commands_named(ids)}

    @property
    def local(self) -> LocalTime:
        return cast(ClearingHouse, self._aggregates.load(ClearingHouse.id_of())).local

    def books(self, at: datetime | None = None) -> Books:
        """The books as they stand, for a command with this business time."""
        # Recording time never runs backwards, so `--known-at` always selects a prefix of the log.
        now = max(self._clock(), self._recorded)
        books = Books(self._aggregates.load, self._sources, at or now)
        books.recorded_at, books.previous_at = now, self._previous_at
        return books

    def submit(self, command: Command, warnings: Iterable[CommandWarning] = ()) -> Outcome:
        """`warnings` are those that only the channel can know of."""
        if (id := command.id) is None:
            raise Inconsistent("each channel gives its commands ids")
        command = command.placed(self.local)
        books = self.books(command.at)
        books.warnings += warnings
        now, its_digest = books.recorded_at or books.at, command.encoded().digest
        earlier = self.earlier(id, its_digest)
        try:
            is_repeat = earlier is not None and earlier.digest == its_digest
            if not is_repeat and (meant := respelled(command, books)) is not command:
                command, its_digest = meant, meant.encoded().digest
            if earlier and earlier.digest == its_digest:
                return self.repeat(command, earlier, books.warnings)
            if earlier:
                message = f"the id was used at position {earlier.position} for a different command"
                raise Refusal("id_conflict", message)
            if command.reads_log:
                self._append()
            decide_new(command, books)
            messages = chain.messages(books.changes, self.position)
        except Refusal as refusal:
            self._discard(books)
            return _refused(id, refusal, books.warnings)

        self._keep(books)
        self._unlinked[id] = command, now, messages
        self._recorded, self._previous_at = now, books.at
        position = self.position = messages[-1].position
        if Corrections.id_of() in books.changed:
            self._append()
            self._previous_at = time_reached(self._store, position)
        return Outcome(id, "accepted", position, warnings=tuple(books.warnings))

    def repeat(
        self, command: Command, earlier: StoredCommand, warnings: Sequence[CommandWarning]
    ) -> Outcome:
        """The answer to a command that the log already has."""
        try:
            if warnings and self.books().peek(Controls).strict:
                require_confirmation(command.confirm, warnings)
        except Refusal as refusal:
            return _refused(earlier.id, refusal, warnings)
        last = self._corrections().last(earlier.id)
        if last and last.after is None and all(x.code != "voided_duplicate" for x in warnings):
            message = "it is skipped, as a correction has voided it; to have it back, insert it"
            warnings = [*warnings, CommandWarning("voided_duplicate", message)]
        return Outcome(earlier.id, "duplicate", earlier.position, warnings=tuple(warnings))

    def finish(self) -> None:
        """Write all that is pending. The read models change in the same transaction as the log."""
        self._append()
        self._known = {}
        if self._changed:
            self._aggregates.snapshot(sorted(self._changed))
            save(self._store, self._views)
            self._changed = set()

    def earlier(self, id: str, its_digest: str = "") -> StoredCommand | None:
        """The command that has an id. A correction gives one too, if it inserts or words it so."""
        if id in self._unlinked:
            self._link()
        earlier = self._known[id] if id in self._known else self._store.command(id)
        corrections = self._corrections()
        if id not in corrections.amended or (earlier and earlier.digest == its_digest):
            return earlier
        self._append()
        given = as_amended(self._store, corrections, id)
        return given.get(its_digest) or earlier or next(iter(given.values()), None)

    def _corrections(self) -> Corrections:
        return cast(Corrections, self._aggregates.load(Corrections.id_of()))

    def _keep(self, books: Books) -> None:
        for change in books.changes:
            for hash in change.event.bulk():
                self._store.put_bulk(hash, self._sources.bulk(hash))
        self._changed |= books.changed

    def _discard(self, books: Books) -> None:
        """An aggregate that took a refused command's events is spoilt, so it is loaded afresh."""
        if books.changed:
            self._append()
            self._aggregates.forget(books.changed)

    def _link(self) -> None:
        for id, (command, recorded, messages) in self._unlinked.items():
            sealed = chain.seal(id, command, messages)
            rows, self._head = chain.link(
                messages, self._head, id, command.by, recorded, sealed, self._timeline
            )
            stored = StoredCommand(id, command.encoded().digest, self._head.position, sealed)
            self._records += rows
            self._commands.append(stored)
            self._known[id], self.last = stored, rows[-1]
        self._unlinked = {}

    def _append(self) -> None:
        self._link()
        if not self._records:
            return
        self._store.append(self._records, self._commands)
        self._aggregates.count(self._records)
        # Folding the stored bytes proves that they can be read, and shows no sealed field.
        for _, record in with_records(self._records):
            if whole := follow(self._views, record, self._store):
                self._checkpointer.after(whole)
        self._records, self._commands = [], []


def _refused(id: str, refusal: Refusal, warnings: Iterable[CommandWarning]) -> Outcome:
    # Warnings are beside the point of most refusals, but are the reason for these.
    told = tuple(warnings) if refusal.code in ("confirmation_required", "id_conflict") else ()
    return Outcome(id, "refused", None, refusal.code, refusal.message, refusal.rule, told)


class Writer:
    def __init__(self, store: Store, sources: Sources, clock: Callable[[], datetime]) -> None:
        self.store, self.sources, self.clock = store, sources, clock
        self._lock = RLock()
        self._kept: Batch | None = None

    @contextmanager
    def batch(self) -> Iterator[Batch]:
        """One transaction. If it fails, all that was held in memory goes with it."""
        with self._lock:
            batch, self._kept = self._kept, None
            with self.store.writing():
                if batch is None or not self._is_current(batch):
                    batch = Batch(self.store, self.sources, self.clock)
                yield batch
                batch.finish()
            self._kept = batch

    def submit(self, command: Command) -> Outcome:
        with self.batch() as batch:
            return batch.submit(command)

    def _is_current(self, batch: Batch) -> bool:
        return batch.last == self.store.last_record() and self.store.tracking() is not None
