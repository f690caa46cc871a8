"""Checking the hash chain, the ledger, and everything that is derived from the log."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from hashlib import sha256
from typing import Any

from eventsourcing.domain import EventSourcingError

from consumers.log.aggregates import Folded
from consumers.log.chain import check_link, command_in
from consumers.log.derived_check import DerivedCheck
from consumers.log.replay import Progress, parsed, unwatched
from consumers.log.store import PAGE, Store, StoredCommand, StoredRecord
from domain.core.errors import Damaged, Inconsistent
from domain.parts import Joiner
from domain.record import Record
from projections.ledger_check import LedgerCheck
from projections.views import Head

MAX_FAULTS = 20

# What a fold may raise on an event that the rules could not have given.
MISFITS = (ArithmeticError, Inconsistent, AttributeError, LookupError, TypeError, ValueError)


@dataclass
class Verdict:
    """`head` is the last event found sound. Keep it elsewhere, to check the log against later."""

    head: Head = field(default_factory=Head)
    events: int = 0
    commands: int = 0
    faults: list[str] = field(default_factory=list)

    @property
    def sound(self) -> bool:
        return not self.faults


def verify(store: Store, kept_hash: str | None = None, progress: Progress = unwatched) -> Verdict:
    """A chain alone cannot show a cut tail or a full rewrite. `kept_hash`, an earlier head, can."""
    with store.reading():
        return _Check(store, kept_hash, DerivedCheck(store)).run(progress)


def verify_log(
    store: Store, kept_hash: str | None = None, progress: Progress = unwatched
) -> Verdict:
    """As `verify`, but for the log alone, and not for what can be made again from it."""
    with store.reading():
        return _Check(store, kept_hash, None).run(progress)


class _Check:
    def __init__(self, store: Store, kept_hash: str | None, derived: DerivedCheck | None) -> None:
        self._store, self._derived = store, derived
        self._kept_hash = None if kept_hash == Head().hash else kept_hash
        self._verdict = Verdict()
        self._ledger = LedgerCheck()
        self._aggregates = Folded(store)
        self._joiner = Joiner()
        self._commands: dict[int, StoredCommand] = {}
        self._bulk: set[str] = set()
        self._last: Record[Any] | None = None

    def run(self, progress: Progress) -> Verdict:
        faults = self._verdict.faults
        try:
            for stored, record in parsed(self._store, progress=progress):
                faults += self._event(stored, record)
                del faults[MAX_FAULTS:]
            faults += self._end()
        except Damaged as fault:
            # Nothing after a break in the log can be trusted, so the check stops there.
            faults.insert(0, str(fault))
        del faults[MAX_FAULTS:]
        return self._verdict

    def _event(self, stored: StoredRecord, record: Record[Any]) -> Iterator[str]:
        head = check_link(stored.state, record, self._verdict.head)
        if stored[:4] != (head.position, record.subject, record.subjectversion, record.type):
            raise Damaged(f"the event at position {head.position} is indexed as another")
        self._order(record)
        if record.endscommand:
            self._command(record)
        if whole := self._joiner.take(record):
            yield from self._bulk_data(whole)
            yield from self._fold(whole)
        self._last, self._verdict.head = record, head
        self._verdict.events += 1
        if record.hash == self._kept_hash:
            self._kept_hash = None

    def _fold(self, record: Record[Any]) -> Iterator[str]:
        try:
            aggregate = self._aggregates.apply(record)
            yield from self._ledger.apply(record)
            if self._derived:
                yield from self._derived.event(record, aggregate)
        except (*MISFITS, EventSourcingError) as error:
            where = f"the event at position {record.position}"
            raise Damaged(f"{where} does not fit {record.subject}: {error!r}") from None

    def _end(self) -> Iterator[str]:
        if self._last and not self._last.endscommand:
            raise Damaged(f"the log ends inside the command {self._last.commandid}")
        if self._kept_hash:
            yield f"the log has no event with the kept hash {self._kept_hash}"
        if (commands := self._store.count_commands()) != self._verdict.commands:
            yield f"{commands} commands are stored, but the log has {self._verdict.commands}"
        if self._derived:
            yield from self._derived.end()

    def _order(self, record: Record[Any]) -> None:
        last = self._last
        if record.position <= self._verdict.head.position:
            raise Damaged(f"position {record.position} is not after the one that it follows")
        if last and not last.endscommand and last.commandid != record.commandid:
            raise Damaged(f"the command {last.commandid} is cut at position {record.position}")
        if last and record.recordedtime < last.recordedtime:
            raise Damaged(f"recording time runs backwards at position {record.position}")

    def _command(self, record: Record[Any]) -> None:
        position = record.position
        if position not in self._commands:
            page = self._store.commands(position - 1, position + PAGE)
            self._commands = {each.position: each for each in page}
        stored = self._commands.get(position)
        if stored != command_in(stored.sealed if stored else b"", record):
            raise Damaged(
                f"the command {record.commandid}, which ends at position {position}, is indexed "
                "as another and does not match its seal"
            )
        self._verdict.commands += 1

    def _bulk_data(self, record: Record[Any]) -> Iterator[str]:
        for hash in record.data.bulk():
            if hash not in self._bulk:
                self._bulk.add(hash)
                content = self._store.bulk(hash)
                if content is None or sha256(content).hexdigest() != hash:
                    where = f"the bulk data {hash} of position {record.position}"
                    yield f"{where} is missing or does not match its hash"
