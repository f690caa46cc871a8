"""`backstop export` and `backstop audit`."""

import argparse
import os
import re
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from domain.core.errors import Inconsistent, Malformed
from infra.cli.options import Args, Commands, print_json, store_of, subcommand
from infra.cli.progress import progress, through_log

if TYPE_CHECKING:
    from infra.audit.audit import Findings

SHOWN_DIFFERENCES = 50


def add(commands: Commands) -> None:
    parser = subcommand(
        commands,
        "export",
        export,
        "write the whole history as a signed bundle for an auditor",
        "The bundle is a ZIP archive of the events, commands, bulk data and rulebooks. It shows "
        "everything, sealed bids included.",
    )
    parser.add_argument(
        "bundle",
        nargs="?",
        type=Path,
        default=Path("backstop-bundle.zip"),
        metavar="BUNDLE",
        help="the file to write (default: %(default)s)",
    )
    parser.add_argument(
        "--key",
        type=Path,
        default=os.environ.get("BACKSTOP_SIGNING_KEY") or None,
        metavar="FILE",
        help="an Ed25519 private key in PEM (default: $BACKSTOP_SIGNING_KEY, then one that is "
        "made on first use in ~/.config/backstop)",
    )
    parser.add_argument("--force", action="store_true", help="replace a bundle that exists")
    parser = subcommand(
        commands,
        "audit",
        audit,
        "check a bundle offline, and decide its commands again",
        "It checks the signature, the hash chain and the ledger, and then reports any figure that "
        "today's code would give differently.",
        db=False,
    )
    parser.add_argument("bundle", type=Path, metavar="BUNDLE", help="the archive, or its folder")
    parser.add_argument(
        "--signer", type=_hex, metavar="KEY", help="the public key that must have signed it"
    )
    parser.add_argument(
        "--head", type=_hex, metavar="HASH", help="an earlier head that it must contain"
    )
    parser.add_argument(
        "--keep", type=Path, metavar="DB", help="keep the history as a new SQLite database"
    )


def _hex(text: str) -> str:
    if not re.fullmatch("[0-9a-fA-F]{64}", text):
        raise argparse.ArgumentTypeError("give the 64 hexadecimal digits that `export` printed")
    return text.lower()


def export(args: Args) -> int:
    from infra.audit import signing
    from infra.audit.export import export

    _check_target(args.bundle, replace=args.force)
    with store_of(args) as store:
        path = args.key or signing.own_key_path()
        if not args.key and not path.exists():
            signing.create_key(path)
            print(f"backstop: made the signing key {path}; keep it safe", file=sys.stderr)
        key = signing.read_key(path, os.environ.get("BACKSTOP_SIGNING_PASSPHRASE"))
        with through_log("Exporting", store) as report:
            manifest = export(store, args.bundle, key, report)
    if args.json:
        print_json({"bundle": str(args.bundle)} | manifest.model_dump(mode="json"))
    else:
        print(
            f"Wrote {args.bundle}.\nHead: {manifest.hash} at position {manifest.position}\n"
            f"Signer: {manifest.signer}\nGive the auditor the signer by another route than the "
            "bundle."
        )
    return 0


def _check_target(path: Path, *, replace: bool) -> None:
    from zipfile import is_zipfile

    if not path.parent.is_dir():
        raise Malformed(f"{path}: there is no folder {path.parent}")
    if path.exists() and not (path.is_file() and is_zipfile(path)):
        raise Malformed(f"{path}: exists and is not a bundle; name a new file, like history.zip")
    if path.exists() and not replace:
        raise Malformed(f"{path}: already exists; --force replaces it")


def audit(args: Args) -> int:
    from infra.audit.audit import audit
    from projections.state import document

    findings = audit(
        args.bundle, signer=args.signer, kept_hash=args.head, keep=args.keep, stages=progress
    )
    if args.json:
        summary = {"sound": findings.sound, "signer_checked": bool(args.signer)}
        print_json(summary | document(findings))
    elif findings.difference_count or not findings.faults:
        _tell(findings, args)
    for fault in findings.faults:
        print(f"backstop: {args.bundle}: {_printable(fault)}", file=sys.stderr)
    return 0 if findings.sound else 1


def _tell(findings: "Findings", args: Args) -> None:
    manifest, count = findings.manifest, findings.difference_count
    if manifest is None:
        raise Inconsistent("the bundle has no manifest")
    trust = "as expected" if args.signer else "not checked: give the one you expect as --signer"
    print(
        f"The signature, the hash chain and the ledger are sound: {findings.events:,} events from "
        f"{findings.commands:,} commands.\nHead: {manifest.hash} at position {manifest.position}\n"
        f"Signer: {manifest.signer} ({trust})"
    )
    if count:
        print(f"Decided again, the commands differ from the record in {count:,} of their figures:")
    else:
        print("Decided again, every command gives the recorded figures.")
    for difference in findings.differences[:SHOWN_DIFFERENCES]:
        print(f"  {_printable(str(difference))}")
    if count > SHOWN_DIFFERENCES:
        print(f"  and {count - SHOWN_DIFFERENCES:,} more; --json lists more of them")
    if args.keep and not findings.faults:
        print(f"The history is kept in {args.keep}.")


def _printable(text: str) -> str:
    """A bundle's text must not be able to write on the auditor's terminal."""
    return "".join(each if each.isprintable() else ascii(each)[1:-1] for each in text)
