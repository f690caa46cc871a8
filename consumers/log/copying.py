"""Copying a log to another database, byte for byte, so that every hash still holds."""

from consumers.log.checkpoints import drop_checkpoints
from consumers.log.read_models import rebuild
from consumers.log.replay import Progress, unwatched
from consumers.log.store import Store
from consumers.log.verify import Verdict, verify
from domain.core.errors import Damaged, Malformed


def copy_log(source: Store, target: Store, progress: Progress = unwatched) -> Verdict:
    """Add what the target lacks, and verify it. It is one transaction: all or nothing.

    The source is read as it stood at one moment, and its writers are not held up.
    """
    with target.writing(), source.reading():
        position = _shared_position(source, target)
        while records := source.records(position):
            target.append(records, source.commands(position, records[-1].position))
            position = records[-1].position
            progress(position)
        for hash in sorted(source.bulk_hashes() - target.bulk_hashes()):
            target.put_bulk(hash, source.bulk(hash) or b"")
        _copy_notes(source, target)
        # Only the log is judged. All that is derived from it is made afresh.
        target.drop_rows()
        target.drop_snapshots()
        drop_checkpoints(target)
        verdict = verify(target)
        if not verdict.sound:
            raise Damaged("\n".join([*verdict.faults, "the log is damaged; nothing was copied"]))
        rebuild(target)
    return verdict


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


def _copy_notes(source: Store, target: Store) -> None:
    """The target's become the source's, so that a credential that was revoked stays so."""
    for kind in source.note_kinds() | target.note_kinds():
        theirs, ours = dict(source.notes(kind)), dict(target.notes(kind))
        for key in theirs.keys() | ours.keys():
            if theirs.get(key) != ours.get(key):
                target.put_note(kind, key, theirs.get(key))
