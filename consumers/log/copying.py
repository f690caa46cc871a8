"""Copying a log to another database, byte for byte, so that every hash still holds."""

from dataclasses import dataclass
from datetime import UTC, datetime

from consumers.log.checkpoints import CHECKPOINT_NOTES, drop_checkpoints
from consumers.log.identity import ABOUT, start_timeline
from consumers.log.read_models import rebuild
from consumers.log.replay import Progress, unwatched
from consumers.log.store import PAGE, Store
from consumers.log.verify import Verdict, verify
from domain.core.errors import Damaged, Malformed
from domain.core.values import Frozen

_COPIED = "copied"

Notes = dict[tuple[str, str], bytes]


class Copied(Frozen):
    """When a database was last the target of a copy, and how far that took it."""

    position: int
    time: datetime


@dataclass(frozen=True)
class _Contents:
    """A log at one moment. Events, commands and bulk data never change, so they are only named."""

    position: int
    bulk: set[str]
    notes: Notes
    is_backup: bool


def copied(store: Store) -> Copied | None:
    note = store.note(ABOUT, _COPIED)
    return Copied.model_validate_json(note) if note else None


def copy_log(source: Store, target: Store, progress: Progress = unwatched) -> Verdict:
    """Add what the target lacks, and verify it. It is one transaction: all or nothing.

    The source is copied as it stood at one moment, but no transaction on it lasts longer than a
    query or two: a server ends one that idles, and a standby one that is in its way.
    """
    now = datetime.now(UTC)
    if not _shared_position(source, target):
        _note_copy(target, 0, now)  # So that what a failure leaves cannot pass for an empty log.
    with target.writing():
        contents = _contents_of(source)
        start = position = _shared_position(source, target)
        while position < contents.position:
            records = source.records(position, min(PAGE, contents.position - position))
            if not records:
                raise Damaged(f"the source lost its events after position {position} meanwhile")
            target.append(records, source.commands(position, records[-1].position))
            position = records[-1].position
            progress(position)
        for hash in sorted(contents.bulk - target.bulk_hashes()):
            target.put_bulk(hash, source.bulk(hash) or b"")
        _put_notes(contents.notes, target)
        _note_copy(target, position, now)
        if contents.is_backup and not start:
            start_timeline(target)  # This is a restore, and the log may have gone further.
        # Only the log is judged. All that is derived from it is made afresh.
        target.drop_rows()
        target.drop_snapshots()
        drop_checkpoints(target)
        verdict = verify(target)
        if not verdict.sound:
            raise Damaged("\n".join([*verdict.faults, "the log is damaged; nothing was copied"]))
        rebuild(target)
    return verdict


def _note_copy(target: Store, position: int, time: datetime) -> None:
    target.put_note(ABOUT, _COPIED, Copied(position=position, time=time).model_dump_json().encode())


def _contents_of(source: Store) -> _Contents:
    with source.reading():
        last, copy = source.last_record(), copied(source)
        position = last.position if last else 0
        is_backup = copy is not None and copy.position == position
        return _Contents(position, source.bulk_hashes(), _notes_of(source), is_backup)


def _shared_position(source: Store, target: Store) -> int:
    for store, which in ((source, "source"), (target, "target")):
        tracking = store.tracking()
        if tracking and tracking.bookmark:
            raise Malformed(f"the {which} holds read models that `project` fills, and no log")
    last = target.last_record()
    if last and source.records(last.position - 1, 1) != [last]:
        raise Malformed(
            f"the target's log, at position {last.position}, is not an earlier state of the "
            "source's; copy to an empty database"
        )
    return last.position if last else 0


def _notes_of(store: Store) -> Notes:
    kinds = store.note_kinds().difference(CHECKPOINT_NOTES)
    return {(kind, key): note for kind in kinds for key, note in store.notes(kind)}


def _put_notes(theirs: Notes, target: Store) -> None:
    """The target's become the source's, so that a credential that was revoked stays so."""
    ours = _notes_of(target)
    for name in theirs.keys() | ours.keys():
        if theirs.get(name) != ours.get(name):
            target.put_note(*name, theirs.get(name))
