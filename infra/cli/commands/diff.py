"""`backstop diff` and `backstop what-if`."""

import sys
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING

from domain.core.errors import Malformed
from infra.cli.options import (
    MAX_POSITION,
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
    from consumers.log.replay import Point
    from consumers.log.store import Store
    from projections.changes import Changed

KNOWN = "known:"


def add(commands: Commands) -> None:
    parser = subcommand(
        commands,
        "diff",
        show_diff,
        "show what changed between two points",
        f"A point is a position, a business time, {KNOWN}TIME for a recording time, or `now`. "
        "Join them with commas to combine them. A bare date is the end of that local day.",
    )
    parser.add_argument("start", metavar="FROM")
    parser.add_argument("end", metavar="TO", nargs="?", default="now", help="now, unless given")
    parser.add_argument("--member", help="show one member's figures")
    parser = subcommand(
        commands,
        "what-if",
        show_what_if,
        "run commands on a copy of the present or a past state",
        "They meet the same rules as in `run`, need no second person, and write nothing. "
        "--json prints the state that they lead to.",
    )
    parser.add_argument("file", type=Path, metavar="FILE", help="YAML, JSON or JSONL")
    parser.add_argument("--keep-going", action="store_true", help="go on after a refusal")
    add_point(parser)


def show_diff(args: Args) -> int:
    from enquiries.diff import diff
    from projections.state import document

    with store_of(args) as store:
        found = diff(store, _point(store, args.start), _point(store, args.end), member=args.member)
    if args.json:
        print_json(document(found))
        return 0
    from infra.cli.tables.layout import Cell, say, show_table

    say(f"From position {found.start} to position {found.end}\n")
    _show_changes(found.changes)
    local = local_of(args)
    rows: list[list[Cell]] = [
        [
            str(each.position),
            str(local.day(each.time)),
            each.by,
            ("undone: " if each.undone else "") + ", ".join(each.events),
        ]
        for each in found.commands
    ]
    if rows:
        title = f"The first {len(rows):,} commands" if found.more_commands else "Commands"
        show_table(title, ["Position", "Day", "By", "Events"], rows)
    return 0


def _point(store: "Store", text: str) -> "Point":
    from infra.points import point

    given: dict[str, str] = {}
    for part in () if text == "now" else text.split(","):
        is_position = part.isascii() and part.isdigit() and len(part) < 100
        name = "position" if is_position else "known_at" if part.startswith(KNOWN) else "as_of"
        if name in given:
            raise Malformed(f"{text!r:.80} gives two of one kind of point")
        given[name] = part.removeprefix(KNOWN)
    position = min(int(given["position"]), MAX_POSITION) if "position" in given else None
    return point(position, given.get("as_of"), given.get("known_at"), store=store)


def show_what_if(args: Args) -> int:
    from domain.sizing.recording import what_was_read
    from enquiries.what_if import what_if
    from infra.files.command_files import read_command_file
    from infra.sources import Staging
    from infra.wiring import file_readers, wire
    from projections.expectations import differences
    from projections.state import document

    point, staging = point_of(args), Staging()
    file = read_command_file(args.file, file_readers(staging))
    commands = [entry.command for entry in file.entries]
    with closing(wire(args.db, create=False, staging=staging)) as system:
        sources = system.writer.sources
        tried = what_if(system.store, sources, commands, point, keep_going=args.keep_going)
    faults = [
        f"{entry.where}: {entry.command.type} would be refused "
        f"({outcome.code}{f', Rule {outcome.rule}' if outcome.rule else ''}): {outcome.message}"
        for entry, outcome in zip(file.entries, tried.outcomes, strict=False)
        if outcome.status == "refused"
    ]
    if file.expect and (args.keep_going or not faults):
        faults += [f"{file.name}: {x}" for x in differences(file.expect, document(tried.state))]
    if args.json:
        print_json(document(tried.state))
    else:
        from infra.cli.tables.history import show_members
        from infra.cli.tables.layout import say
        from infra.cli.tables.state import show_default

        for entry in file.entries:
            if entry.table:
                print(entry.table)
        for read in filter(None, map(what_was_read, commands)):
            print(*read.lines(), "", sep="\n")
        accepted = sum(outcome.status == "accepted" for outcome in tried.outcomes)
        say(
            f"From position {tried.start}, {accepted:,} of {len(commands):,} commands would be "
            "accepted. Nothing has been written.\n"
        )
        for preview in tried.corrections:
            say(f"A correction would decide {preview.restated:,} commands again.\n")
            show_members(preview.members)
        _show_changes([each for each in tried.changes if each.place[0] != "defaults"], "")
        for name in dict.fromkeys(x.place[1] for x in tried.changes if x.place[0] == "defaults"):
            show_default(name, tried.state.defaults[name])
    for entry, outcome in zip(file.entries, tried.outcomes, strict=False):
        for each in outcome.warnings:
            print(
                f"backstop: {entry.where}: warning ({each.code}): {each.message}", file=sys.stderr
            )
    for fault in faults:
        print(f"backstop: {fault}", file=sys.stderr)
    return 1 if faults else 0


def _show_changes(changes: "list[Changed]", if_none: str = "No figure has changed.\n") -> None:
    from domain.core.money import from_written
    from infra.cli.tables.layout import Cell, say, show_table

    def cell(change: "Changed", value: str | None) -> Cell:
        return from_written(value) if value and change.by is not None else value

    rows: list[list[Cell]] = [
        [".".join(each.place), cell(each, each.before), cell(each, each.after), each.by]
        for each in changes
    ]
    if rows:
        show_table("Changes", ["Figure", "Before", "After", "Change"], rows)
    elif if_none:
        say(if_none)
