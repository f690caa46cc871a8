"""`backstop rewind`: putting a restored log in charge."""

import os
from datetime import UTC, datetime
from pathlib import Path

from infra.cli.commands.stream import add_kafka
from infra.cli.options import Args, Commands, print_json, store_of, subcommand


def add(commands: Commands) -> None:
    parser = subcommand(
        commands,
        "rewind",
        rewind,
        "put a restored log in charge, and take its topics back to it",
        "Stop every process first. Without --yes it only says what it would do.",
    )
    add_kafka(parser)
    parser.add_argument(
        "--lost",
        type=Path,
        metavar="FILE",
        help="a new file for the published events that the log has lost (default: lost-TIME.jsonl)",
    )
    parser.add_argument("--yes", action="store_true", help="do it")


def rewind(args: Args) -> int:
    from consumers.log.identity import check_same_log, head_of, start_timeline
    from infra.kafka import binding, rewinding
    from infra.kafka.settings import read_settings
    from infra.store.opening import require_log

    settings = read_settings(args.kafka, args.topic_prefix, os.environ) if args.kafka else None
    file = args.lost or Path(f"lost-{datetime.now(UTC):%Y%m%dT%H%M%SZ}.jsonl")
    steps, lost = ["Give new events ids that no lost event can have had."], []
    with store_of(args) as store:
        require_log(store)
        head = head_of(store)
        if settings:
            for where, seen in binding.survey(settings).sightings:
                check_same_log(store, seen, where)
            lost = list(rewinding.lost_events(store, settings))
            steps.append(f"Have `intake` answer {settings.named('commands')} again from its start.")
            if lost:
                steps.append(f"Save the {len(lost):,} published events that it lacks in {file}.")
                steps.append(f"Delete {settings.named('events')}, for `publish` to fill again.")
        if args.yes:
            # First, as it fails on a standby, whose missing events are not lost.
            start_timeline(store)
            if lost:
                _save(lost, file)
            if settings:
                rewinding.rewind_commands(settings, head)
                if lost:
                    rewinding.delete_events(settings)
    if args.json:
        saved = str(file) if lost and args.yes else None
        print_json({"done": args.yes, "position": head.position, "lost": len(lost), "file": saved})
        return 0
    print(f"The log {head.source} ends at position {head.position}.")
    print("Done:" if args.yes else "Nothing has been changed. With --yes, this would:")
    print("\n".join(f"  {step}" for step in steps))
    if lost:
        print("Every reader of the events, `project` too, must then start again from nothing.")
    return 0


def _save(events: list[bytes], file: Path) -> None:
    """They are about to be the only record of what was lost, so they must be on disk."""
    with file.open("xb") as out:
        out.writelines(event + b"\n" for event in events)
        out.flush()
        os.fsync(out.fileno())
