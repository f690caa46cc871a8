"""`backstop run`."""

import json
import sys
from collections import Counter
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING

from infra.cli.options import Args, Commands, subcommand
from infra.cli.progress import CLEAR_LINE, progress

if TYPE_CHECKING:
    from consumers.log.writer import Outcome
    from infra.files.command_files import CommandFile, Entry
    from infra.wiring import System

# A longer file is told in a summary, with only its refusals in full.
LISTED_COMMANDS = 200


def add(commands: Commands) -> None:
    parser = subcommand(
        commands,
        "run",
        run,
        "submit the commands in files",
        "Every command's form is checked before any is submitted. The run stops at the first "
        "refusal, and what was accepted before it stays. Running a file twice is harmless.",
    )
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE", help="YAML, JSON or JSONL")
    parser.add_argument("--keep-going", action="store_true", help="go on after a refusal")


def run(args: Args) -> int:
    from infra.files.command_files import read_command_file
    from infra.sources import Staging
    from infra.wiring import file_readers, wire

    staging = Staging()
    files = [read_command_file(path, file_readers(staging)) for path in args.files]
    status = 0
    with closing(wire(args.db, create=True, staging=staging)) as system:
        for file in files:
            if not _run_file(system, file, args):
                status = 1
                if not args.keep_going:
                    break
    return status


def _run_file(system: "System", file: "CommandFile", args: Args) -> bool:
    from consumers.log.batches import submit_all
    from infra.api import unmet

    if file.title and not args.json:
        print(" ".join(filter(str.isprintable, file.title.split())))
    counts: Counter[str] = Counter()
    commands = [entry.command for entry in file.entries]
    outcomes = submit_all(system.writer, commands, keep_going=args.keep_going)
    with progress(f"Running {file.name}:", len(commands)) as report:
        for done, (entry, outcome) in enumerate(zip(file.entries, outcomes, strict=False), 1):
            counts[outcome.status] += 1
            if args.json:
                print(json.dumps(outcome.document()))
            elif outcome.status == "refused":
                _tell_refusal(entry, outcome)
            elif len(commands) <= LISTED_COMMANDS:
                print(f"{outcome.position:>6}  {outcome.status:<9}  {_summary(entry)}")
            if not args.json and outcome.status != "refused":
                for warning in outcome.warnings:
                    _tell(entry, f"warning ({warning.code}): {warning.message}")
            report(done)
    not_tried = len(commands) - counts.total()
    stopped = counts["refused"] and not args.keep_going
    differences = [] if stopped else unmet(system.store, file.expect)
    if not args.json:
        told = [f"{count:,} {status}" for status, count in sorted(counts.items())]
        told += [f"{not_tried:,} not tried"] if not_tried else []
        told += ["the state is as expected"] if file.expect and not (stopped or differences) else []
        print(f"{file.name}: {', '.join(told) or 'no commands'}")
    for difference in differences:
        print(f"backstop: {file.name}: {difference}", file=sys.stderr)
    return not counts["refused"] and not differences


def _summary(entry: "Entry") -> str:
    fields = vars(entry.command)
    names = (fields.get(name) for name in ("default", "fund", "service", "auction", "member"))
    return " ".join([entry.command.type, *filter(None, names)])


def _tell_refusal(entry: "Entry", outcome: "Outcome") -> None:
    rule = f", Rule {outcome.rule}" if outcome.rule else ""
    _tell(entry, f"{entry.command.type} is refused ({outcome.code}{rule}): {outcome.message}")


def _tell(entry: "Entry", message: str) -> None:
    sys.stdout.flush()
    start = CLEAR_LINE if sys.stderr.isatty() else ""
    print(f"{start}backstop: {entry.where}: {message}", file=sys.stderr)
