"""`backstop run`."""

import json
import sys
from collections import Counter
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING

from domain.core.errors import Malformed
from infra.cli.options import Args, Commands, subcommand
from infra.cli.progress import CLEAR_LINE, progress

if TYPE_CHECKING:
    from consumers.log.writer import Outcome
    from consumers.runs.correcting import Corrected
    from consumers.runs.running import Runner
    from infra.files.command_files import CommandFile, Entry
    from infra.wiring import System

# A longer file is told in a summary, with its refusals and the first warnings of each code.
LISTED_COMMANDS, LISTED_WARNINGS = 200, 20


def add(commands: Commands) -> None:
    parser = subcommand(
        commands,
        "run",
        run,
        "submit the commands in files",
        "Every command's form is checked before any is submitted. The run stops at the first "
        "refusal, and what was accepted before it stays. Running a file twice is harmless.",
    )
    parser.add_argument(
        "files", nargs="+", type=Path, metavar="FILE", help="YAML, JSON, or a table"
    )
    parser.add_argument("--keep-going", action="store_true", help="go on after a refusal")
    parser.add_argument(
        "--correct", action="store_true", help="submit an edited file's changes as one correction"
    )
    parser.add_argument("--reason", metavar="TEXT", help="why, for --correct")


def run(args: Args) -> int:
    from consumers.runs.running import Runner
    from infra.files.command_files import read_command_file
    from infra.sources import Staging
    from infra.wiring import file_readers, wire

    if args.correct != (args.reason is not None):
        raise Malformed("--correct and --reason go together")
    if args.correct and len(args.files) > 1:
        raise Malformed("--correct takes one file")
    staging = Staging()
    files = [read_command_file(path, file_readers(staging)) for path in args.files]
    status = 0
    with closing(wire(args.db, create=not args.correct, staging=staging)) as system:
        runner = Runner(system.writer, keep_going=args.keep_going)
        for file in files:
            if not _run_file(system, runner, file, args):
                status = 1
                if not args.keep_going:
                    break
    return status


def _run_file(system: "System", runner: "Runner", file: "CommandFile", args: Args) -> bool:
    from domain.sizing.recording import what_was_read

    if file.title and not args.json:
        print(" ".join(filter(str.isprintable, file.title.split())))
    counts: Counter[str] = Counter()
    warned: Counter[str] = Counter()
    lines, left_out = file.to_run(), {}
    if args.correct:
        from consumers.runs.correcting import correct_file

        corrected = correct_file(system.writer, lines, args.reason, keep_going=args.keep_going)
        _tell_correction(file, corrected, args)
        if corrected.outcome and corrected.outcome.status == "refused":
            return False
        left_out = corrected.left_out
    outcomes, total = runner.run(lines, left_out), len(file.entries)
    with progress(f"Running {file.name}:", total) as report:
        for done, (entry, outcome) in enumerate(zip(file.entries, outcomes, strict=False), 1):
            if args.correct and outcome.status == "duplicate" and not outcome.warnings:
                total -= 1
                continue
            counts[outcome.status] += 1
            read = what_was_read(entry.command)
            if args.json:
                print(json.dumps(outcome.document() | (read.document() if read else {})))
            else:
                if entry.table:
                    print(entry.table)
                _tell_outcome(entry, outcome, warned, listed=total <= LISTED_COMMANDS)
                for line in read.lines() if read else ():
                    print(f"{'':8}{line}")
            report(done)
    not_tried = total - counts.total()
    stopped = counts["refused"] and not args.keep_going
    differences: list[str] = []
    if file.expect and not stopped:
        from infra.api import unmet

        differences = unmet(system.store, file.expect)
    if not args.json:
        told = [f"{count:,} {status}" for status, count in sorted(counts.items())]
        told += [f"{not_tried:,} not tried"] if not_tried else []
        told += [f"{count:,} warned of {code}" for code, count in sorted(warned.items())]
        told += ["the state is as expected"] if file.expect and not (stopped or differences) else []
        print(
            f"{file.name}: {', '.join(told) or ('nothing more' if args.correct else 'no commands')}"
        )
    for difference in differences:
        print(f"backstop: {file.name}: {difference}", file=sys.stderr)
    return not counts["refused"] and not differences


def _tell_correction(file: "CommandFile", corrected: "Corrected", args: Args) -> None:
    outcome, correction = corrected.outcome, corrected.correction or {}
    if args.json:
        if outcome:
            print(json.dumps(outcome.document()))
    elif outcome is None:
        print(f"{file.name}: no command needs correcting")
    elif outcome.status == "refused":
        message = outcome.message
        if outcome.code == "approval_required":
            message = f"give `backstop propose NAME {file.name} --correct --reason TEXT`"
        _tell(file.name, f"the correction is refused ({outcome.code}): {message}")
    else:
        print(f"{outcome.position:>6}  {outcome.status:<9}  correct, with the id {outcome.id}")
        changes = [
            *(f"void {id}" for id in correction["void"]),
            *(f"replace {id} with {x['type']}" for id, x in correction["replace"].items()),
            *(f"insert {x['type']} as {x['id']}" for x in correction["insert"]),
        ]
        for change in changes[:LISTED_COMMANDS]:
            print(f"{'':8}{change}")
        for warning in outcome.warnings:
            _tell(file.name, f"warning ({warning.code}): {warning.message}")


def _summary(entry: "Entry") -> str:
    fields = vars(entry.command)
    names = (fields.get(name) for name in ("default", "fund", "service", "auction", "member"))
    return " ".join([entry.command.type, *filter(None, names)])


def _tell_outcome(
    entry: "Entry", outcome: "Outcome", warned: Counter[str], *, listed: bool
) -> None:
    if outcome.status == "refused":
        rule = f", Rule {outcome.rule}" if outcome.rule else ""
        _tell(
            entry.where,
            f"{entry.command.type} is refused ({outcome.code}{rule}): {outcome.message}",
        )
    elif listed:
        print(f"{outcome.position:>6}  {outcome.status:<9}  {_summary(entry)}")
    if outcome.code != "confirmation_required":
        for warning in outcome.warnings:
            warned[warning.code] += 1
            if listed or warned[warning.code] <= LISTED_WARNINGS:
                _tell(entry.where, f"warning ({warning.code}): {warning.message}")


def _tell(where: str, message: str) -> None:
    sys.stdout.flush()
    start = CLEAR_LINE if sys.stderr.isatty() else ""
    print(f"{start}backstop: {where}: {message}", file=sys.stderr)
