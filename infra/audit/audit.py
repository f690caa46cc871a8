"""Auditing a bundle: its signature, its chain, its ledger, and then every decision in it."""

from collections.abc import Callable
from contextlib import AbstractContextManager, closing, nullcontext, suppress
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from pydantic_core import from_json

from consumers.log.chain import check_link, command_in
from consumers.log.read_models import rebuild
from consumers.log.replay import Progress, unwatched
from consumers.log.store import PAGE, Store, StoredCommand, StoredRecord
from consumers.log.verify import MISFITS, verify_log
from domain.core.errors import Damaged, Malformed
from domain.parts import MAX_EVENT_BYTES, Joiner
from domain.record import Record, read_record
from enquiries.audit.redecide import Difference, redecide
from infra.audit.bundle import (
    COMMANDS,
    EVENTS,
    MANIFEST,
    MAX_MANIFEST_BYTES,
    SIGNATURE,
    Bundle,
    Manifest,
    bulk_name,
    open_bundle,
    read_manifest,
    rulebook_in,
)
from infra.audit.signing import is_signed_by
from infra.wiring import wire
from projections.views import Head

MAX_DIFFERENCES = 1000

# Given the name of a stage and its last position, follows that stage's progress.
Stages = Callable[[str, int], AbstractContextManager[Progress]]


@dataclass
class Findings:
    """`faults` say that the bundle is not what was written, `differences` that a figure is not
    what today's code gives. Only the first of the differences are listed."""

    manifest: Manifest | None = None
    events: int = 0
    commands: int = 0
    faults: list[str] = field(default_factory=list)
    difference_count: int = 0
    differences: list[Difference] = field(default_factory=list)

    @property
    def sound(self) -> bool:
        return not self.faults and not self.difference_count


def audit(
    path: Path,
    *,
    signer: str | None = None,
    kept_hash: str | None = None,
    keep: Path | None = None,
    stages: Stages = lambda name, total: nullcontext(unwatched),
) -> Findings:
    """Audit a bundle. If it has no faults, `keep` becomes a database that holds its history."""
    if keep and keep.exists():
        raise Malformed(f"{keep}: already exists, and an audit replaces nothing")
    findings = Findings()
    with (
        open_bundle(path) as bundle,
        TemporaryDirectory(prefix="backstop-", dir=keep.parent if keep else None) as folder,
    ):
        db = Path(folder, "audit.db")
        with closing(wire(str(db), create=True)) as system:
            try:
                findings.manifest = manifest = _signed_manifest(bundle, signer)
                with stages("Reading", manifest.position) as progress:
                    _load(bundle, manifest, system.store, progress)
            except Damaged as fault:
                findings.faults = [str(fault)]
                return findings
            with stages("Verifying", manifest.position) as progress:
                verdict = verify_log(system.store, kept_hash, progress)
            findings.events, findings.commands = verdict.events, verdict.commands
            findings.faults = verdict.faults
            if findings.faults:
                return findings
            with stages("Deciding again", manifest.position) as progress, system.store.reading():
                for difference in redecide(system.store, system.writer.sources, progress):
                    findings.difference_count += 1
                    if findings.difference_count <= MAX_DIFFERENCES:
                        findings.differences.append(difference)
            if keep:
                try:
                    with stages("Building read models", manifest.position) as progress:
                        rebuild(system.store, progress)
                except (Damaged, *MISFITS) as error:
                    findings.faults = [f"its events give no read models, so none is kept: {error}"]
        if keep and not findings.faults:
            db.rename(keep)
    return findings


def _signed_manifest(bundle: Bundle, signer: str | None) -> Manifest:
    signed = bundle.read(MANIFEST, MAX_MANIFEST_BYTES)
    manifest = read_manifest(signed)
    if not is_signed_by(manifest.signer, signed, bundle.read(SIGNATURE, MAX_MANIFEST_BYTES)):
        raise Damaged(f"{MANIFEST} does not match its signature")
    if signer not in (None, manifest.signer):
        raise Damaged(f"the bundle is signed by {manifest.signer}, and not by {signer}")
    return manifest


def _load(bundle: Bundle, manifest: Manifest, store: Store, progress: Progress) -> None:
    """Store the chain that leads to the signed head, with all that its events name."""
    head, sealed, joiner = Head(), bundle.lines(COMMANDS), Joiner()
    records: list[StoredRecord] = []
    commands: list[StoredCommand] = []
    for number, line in enumerate(bundle.lines(EVENTS, MAX_EVENT_BYTES), 1):
        try:
            record = read_record(line)
            head = check_link(line, record, head)
            whole = joiner.take(record)
        except Damaged as fault:
            raise Damaged(f"{EVENTS}:{number}: {fault}") from None
        for hash in whole.data.bulk() if whole else ():
            # One that is missing or altered is found when the log is verified.
            if bulk_name(hash) in bundle.unread:
                store.put_bulk(hash, bundle.read(bulk_name(hash)))
        _check_rulebook(bundle, record, line)
        records.append(
            StoredRecord(head.position, record.subject, record.subjectversion, record.type, line)
        )
        if record.endscommand:
            commands.append(command_in(next(sealed, b""), record))
        if len(records) == PAGE:
            _append(store, records, commands)
            progress(head.position)
    _append(store, records, commands)
    if head != Head(manifest.position, manifest.hash, manifest.log):
        raise Damaged(
            f"the events end at position {head.position} with the hash {head.hash}, but the signed "
            f"head is at {manifest.position} with {manifest.hash}"
        )
    if next(sealed, None) is not None:
        raise Damaged(f"{COMMANDS} holds a command that no event seals")
    if bundle.unread:
        raise Damaged(f"the bundle holds {min(bundle.unread)!r:.120}, which no event names")


def _check_rulebook(bundle: Bundle, record: Record[Any], line: bytes) -> None:
    if rulebook := rulebook_in(record, line):
        name, adopted = rulebook
        with suppress(ValueError):
            if from_json(bundle.read(name)) == adopted:
                return
        raise Damaged(f"{name} is not the rulebook that position {record.position} adopts")


def _append(store: Store, records: list[StoredRecord], commands: list[StoredCommand]) -> None:
    try:
        store.append(records, commands)
    except (Damaged, OverflowError):
        raise Damaged(
            f"by position {records[-1].position}, a command's id or an event's place is used twice "
            "or is out of range"
        ) from None
    records.clear()
    commands.clear()
