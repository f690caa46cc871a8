"""Writing a log as a signed bundle."""

import os
from datetime import UTC, datetime
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
from pydantic_core import to_json

from consumers.log.replay import Progress, unwatched
from consumers.log.store import PAGE, Store, scan
from consumers.log.verify import verify_log
from domain.core.errors import Damaged
from domain.parts import Joiner
from domain.record import read_record
from infra.audit.bundle import (
    COMMANDS,
    EVENTS,
    MANIFEST,
    SIGNATURE,
    Manifest,
    bulk_name,
    rulebook_in,
)
from infra.audit.signing import signer_of


def export(
    store: Store, path: Path, key: Ed25519PrivateKey, progress: Progress = unwatched
) -> Manifest:
    """Write the log as it stands, whole or not at all. A damaged log is never signed."""
    with store.reading():
        verdict = verify_log(store, progress=progress)
        if not verdict.sound:
            raise Damaged(f"nothing is exported, since {verdict.faults[0]}")
        manifest = Manifest(
            format=1,
            log=verdict.head.source,
            position=verdict.head.position,
            hash=verdict.head.hash,
            exported_at=datetime.now(UTC).replace(microsecond=0),
            exported_with=f"backstop {_version()}",
            signer=signer_of(key),
        )
        signed = to_json(manifest, indent=2) + b"\n"
        # Only its owner can read a temporary file, which suits a bundle: it shows sealed bids.
        with NamedTemporaryFile(dir=path.parent, prefix=f".{path.name}.", delete=False) as file:
            try:
                with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=3) as archive:
                    archive.writestr(MANIFEST, signed)
                    archive.writestr(SIGNATURE, key.sign(signed))
                    _write_events(store, archive)
                    _write_commands(store, archive, manifest.position)
                file.flush()
                os.fsync(file.fileno())
                Path(file.name).replace(path)
            finally:
                Path(file.name).unlink(missing_ok=True)
    return manifest


def _write_events(store: Store, archive: ZipFile) -> None:
    hashes: set[str] = set()
    rulebooks: list[tuple[str, Any]] = []
    joiner = Joiner()
    with archive.open(EVENTS, "w", force_zip64=True) as file:
        for stored in scan(store):
            file.write(stored.state + b"\n")
            record = read_record(stored.state, stored.topic, stored.position)
            if whole := joiner.take(record):
                hashes.update(whole.data.bulk())
            if rulebook := rulebook_in(record, stored.state):
                rulebooks.append(rulebook)
    for name, content in rulebooks:
        archive.writestr(name, to_json(content, indent=2) + b"\n")
    for hash in sorted(hashes):
        archive.writestr(bulk_name(hash), store.bulk(hash) or b"")


def _write_commands(store: Store, archive: ZipFile, last: int) -> None:
    with archive.open(COMMANDS, "w", force_zip64=True) as file:
        for after in range(0, last, PAGE):
            file.write(
                b"".join(each.sealed + b"\n" for each in store.commands(after, after + PAGE))
            )


def _version() -> str:
    try:
        return version("backstop")
    except PackageNotFoundError:
        return "(not installed)"
