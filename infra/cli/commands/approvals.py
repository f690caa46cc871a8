"""`backstop propose`, `proposals`, `approve` and `reject`: four eyes from the command line."""

import json
import os
import sys
from contextlib import closing, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any
from uuid import uuid4

from domain.core.errors import Malformed, Refusal
from infra.cli.options import Args, Commands, add_point, print_json, subcommand, views_of

if TYPE_CHECKING:
    from enquiries.corrections import CorrectionPreview
    from infra.files.command_files import CommandFile
    from infra.sources import Staging
    from projections.approvals import ProposalRow

_WHO = "The token in $BACKSTOP_TOKEN says who you are."


def add(commands: Commands) -> None:
    parser = subcommand(commands, "propose", propose, "put a step before a second person", _WHO)
    parser.add_argument("proposal", help="a name for the proposal")
    parser.add_argument("file", type=Path, help="a file that holds one command")
    parser.add_argument("--reason", help="a note for the approver")
    parser.add_argument(
        "--correct", action="store_true", help="propose an edited file's changes, as `run` would"
    )
    parser = subcommand(commands, "proposals", show, "list the proposals, or show one's figures")
    parser.add_argument("proposal", nargs="?")
    parser.add_argument("--whole", action="store_true", help="every figure of a pending proposal")
    add_point(parser)
    parser = subcommand(commands, "approve", approve, "approve another person's proposal", _WHO)
    parser.add_argument("proposal")
    parser.add_argument("figures", help="the hash that `backstop proposals PROPOSAL` prints")
    parser = subcommand(commands, "reject", reject, "reject or withdraw a proposal", _WHO)
    parser.add_argument("proposal")
    parser.add_argument("--reason")


def propose(args: Args) -> int:
    from infra.files.command_files import read_command_file
    from infra.sources import Staging
    from infra.wiring import file_readers

    staging = Staging()
    file = read_command_file(args.file, file_readers(staging))
    if args.correct:
        return _give(args, _correction_of(file, args), staging)
    entries = file.entries
    if len(entries) != 1:
        raise Malformed(f"{args.file}: a proposal is of one command, and this has {len(entries)}")
    command = entries[0].command
    # As it is, since its content leaves out what was read from a file, which has yet to be checked.
    step = command.model_copy(update={"id": None, "by": None, "at": None})
    conditions = {
        "at": command.at,
        "confirm": command.confirm,
        "expected_figures": command.expected_figures,
    }
    fields = {"type": "propose", "command": step, "reason": args.reason, **conditions}
    return _give(args, fields, staging)


def _correction_of(file: "CommandFile", args: Args) -> dict[str, Any]:
    from consumers.runs.correcting import Plan
    from infra.wiring import wire

    if args.reason is None:
        raise Malformed("--correct needs --reason")
    with closing(wire(args.db, create=False)) as system, system.writer.batch() as batch:
        correction = Plan(system.store, batch, file.to_run()).correction(args.reason)
    if correction is None:
        raise Malformed(f"{file.name}: no command needs correcting")
    return {"type": "propose", "command": correction, "reason": args.reason}


def approve(args: Args) -> int:
    return _give(args, {"type": "approve", "figures": args.figures})


def reject(args: Args) -> int:
    return _give(args, {"type": "reject", "reason": args.reason})


def _give(args: Args, fields: dict[str, Any], staging: "Staging | None" = None) -> int:
    from domain.parsing import parse_command
    from infra.access.callers import NotAllowed, NotSignedIn
    from infra.access.tokens import bearer_of
    from infra.wiring import wire

    command = parse_command(fields | {"id": uuid4().hex, "proposal": args.proposal})
    if not (secret := os.environ.get("BACKSTOP_TOKEN")):
        raise Malformed("set BACKSTOP_TOKEN to your token; see `backstop token add`")
    with closing(wire(args.db, create=False, staging=staging)) as system:
        try:
            outcome = system.writer.submit(bearer_of(system.store, secret).sign(command))
        except (NotSignedIn, NotAllowed) as error:
            raise Refusal("not_allowed", f"BACKSTOP_TOKEN: {error}") from None
    if args.json:
        print(json.dumps(outcome.document()))
    elif outcome.status == "accepted":
        print(f"{command.type} {args.proposal}: accepted at position {outcome.position}")
        for warning in outcome.warnings:
            print(f"backstop: warning ({warning.code}): {warning.message}", file=sys.stderr)
    if outcome.code:
        raise Refusal(
            outcome.code, f"{command.type} is refused ({outcome.code}): {outcome.message}"
        )
    return 0


def show(args: Args) -> int:
    import yaml

    from domain.approvals.summary import without_long_lists
    from infra.cli.commands.queries import known
    from infra.cli.tables.layout import Cell, say, show_table
    from projections.approvals import PROPOSALS, proposals
    from projections.state import document

    with views_of(args) as views:
        one = known(views, PROPOSALS, "proposal", args.proposal) if args.proposal else None
        listed = [] if one else proposals(views)
    if args.whole:
        one, _ = _rehearsed(args, one)
    if args.json:
        print_json(document(one or listed))
    elif one:
        shown = {name: value for name, value in document(one).items() if value is not None}
        shown["figures"] = shown.pop("figures")
        if not args.whole:
            shown["command"] = without_long_lists(one.command)
        say(yaml.safe_dump(shown, sort_keys=False, allow_unicode=True).rstrip())
        is_abridged = shown["command"] != one.command or (one.summary and one.summary.abridged)
        if is_abridged and one.standing == "pending":
            say("This is abridged. The hash is of all the figures, which --whole shows.")
        if one.command["type"] == "correct" and one.standing == "pending":
            _show_correction(args, one)
    elif listed:
        rows: list[list[Cell]] = [
            [x.proposal, x.command["type"], x.proposer, x.standing, x.closed_by] for x in listed
        ]
        show_table("Proposals", ["Proposal", "Command", "Proposer", "Standing", "By"], rows)
    else:
        say("Nothing has been proposed.")
    return 0


def _show_correction(args: Args, row: "ProposalRow") -> None:
    from infra.cli.tables.history import show_members
    from infra.cli.tables.layout import say

    # At a past point it may have been pending, and yet be closed now.
    with suppress(Malformed):
        if preview := _rehearsed(args, row)[1]:
            say()
            show_members(preview.members)


def _rehearsed(
    args: Args, row: "ProposalRow | None"
) -> "tuple[ProposalRow, CorrectionPreview | None]":
    from consumers.log.aggregates import Aggregates
    from consumers.log.read_models import current
    from domain.approvals.proposals import in_full
    from domain.model.books import Books
    from enquiries.corrections import preview_of
    from infra.wiring import wire
    from projections.approvals import PROPOSALS

    with closing(wire(args.db, create=False)) as system, current(system.store) as views:
        if not row or row.standing != "pending" or row != views.get(PROPOSALS, row.proposal):
            raise Malformed("--whole needs the name of a proposal that is pending now")
        books = Books(Aggregates(system.store).load, system.writer.sources, system.writer.clock())
        return row.with_all(in_full(row.proposal, books)), preview_of(views, books.changes)
