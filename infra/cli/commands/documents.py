"""`backstop documents`, `document`, `disclosure` and `contribution-report`."""

import sys
from contextlib import closing
from hashlib import sha256
from pathlib import Path
from typing import TYPE_CHECKING
from urllib.parse import quote

from infra.cli.options import (
    Args,
    Commands,
    add_point,
    local_of,
    point_of,
    print_json,
    store_of,
    subcommand,
)

if TYPE_CHECKING:
    from projections.documents.document import Overtaken

MAX_FILE_NAME = 200


def add(commands: Commands) -> None:
    listing = subcommand(
        commands, "documents", list_them, "list the notices, certificates and statements"
    )
    listing.add_argument("--member", help="those addressed to one member")
    listing.add_argument("--default", metavar="ID", help="those of one default")
    listing.add_argument("--out", type=Path, metavar="FOLDER", help="write each as a page there")
    one = subcommand(
        commands,
        "document",
        print_one,
        "print a notice, certificate or statement as a page of HTML",
        "It ends with the log position and the hash that prove it.",
    )
    one.add_argument("reference", help="as `backstop documents` lists it")
    report = subcommand(
        commands,
        "contribution-report",
        print_report,
        "print a member's contributions as ISO 20022 secl.006",
        json=False,
    )
    report.add_argument("member")
    quarterly = subcommand(
        commands,
        "disclosure",
        print_disclosure,
        "print items 4.1, 4.4 and 18.4 of the CPMI-IOSCO quantitative disclosure as CSV",
    )
    quarterly.add_argument("quarter", help="2025-Q2, or 2025-06-30")
    quarterly.add_argument("--known-at", metavar="TIME", help="commands recorded up to this time")
    quarterly.add_argument(
        "--layout",
        choices=("items", "lch", "lch-4.4a", "lch-4.4b"),
        default="items",
        help="a row for each value, or the columns of one of LCH's published files",
    )
    for parser in (listing, one, report):
        add_point(parser)


def list_them(args: Args) -> int:
    from enquiries.documents import all_documents, list_documents
    from infra.documents.pages import page
    from projections.state import document

    point, which = point_of(args), {"member": args.member, "default": args.default}
    with store_of(args) as store:
        if args.out:
            listed = []
            for each in all_documents(store, point, **which):
                args.out.mkdir(parents=True, exist_ok=True)
                path = args.out / _file_name(each.heading.reference)
                path.write_text(page(each), encoding="utf-8")
                listed.append(each.heading)
        else:
            listed = list_documents(store, point, **which)
    if args.json:
        print_json(document(listed))
        return 0
    from infra.cli.tables.layout import say, show_table

    if not listed:
        say("There are no such documents.")
    elif args.out:
        say(f"Wrote {len(listed):,} to {args.out}")
    else:
        local = local_of(args)
        rows = [
            [
                x.reference,
                str(local.day(x.time)),
                x.member,
                x.default,
                x.title + _fate(x.overtaken),
            ]
            for x in listed
        ]
        show_table("", ["Reference", "Day", "To", "Default", "Title"], rows)
    return 0


def _fate(overtaken: "Overtaken | None") -> str:
    if overtaken is None:
        return ""
    return f" (overtaken by {overtaken.successor})" if overtaken.successor else " (withdrawn)"


def _file_name(reference: str) -> str:
    """A member's id may hold a slash, or be longer than a file's name can be."""
    name = quote(reference, safe="")
    if len(name) > MAX_FILE_NAME:
        name = f"{name[: MAX_FILE_NAME - 17]}~{sha256(name.encode()).hexdigest()[:16]}"
    return f"{name}.html"


def print_one(args: Args) -> int:
    from enquiries.documents import find_document
    from infra.documents.pages import page
    from projections.state import document

    point = point_of(args)
    with store_of(args) as store:
        found = find_document(store, args.reference, point)
    if args.json:
        print_json(document(found))
    else:
        _print_utf8(page(found))
    return 0


def print_report(args: Args) -> int:
    from infra.documents.secl006 import contribution_report

    point = point_of(args)
    with store_of(args) as store:
        _print_utf8(contribution_report(store, args.member, point))
    return 0


def print_disclosure(args: Args) -> int:
    from enquiries.disclosure import disclosure
    from infra.documents.disclosure import as_csv
    from infra.wiring import wire
    from projections.state import document

    known_at = point_of(args).known_at
    with closing(wire(args.db, create=False)) as system:
        items = disclosure(system.store, system.writer.sources, args.quarter, known_at)
    if args.json:
        print_json(document(items))
    else:
        _print_utf8(as_csv(items, args.layout))
    return 0


def _print_utf8(text: str) -> None:
    """These are files that say, or are taken to be, UTF-8, whatever the terminal's encoding."""
    sys.stdout.buffer.write(text.encode())
