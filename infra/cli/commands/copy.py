"""`backstop copy`: moving a log to another database, and backing it up."""

from contextlib import closing

from infra.cli.options import Args, Commands, print_json, store_of, subcommand
from infra.cli.progress import through_log


def add(commands: Commands) -> None:
    parser = subcommand(
        commands,
        "copy",
        copy,
        "copy the log to another database, with its hashes intact",
        "The target must be new, or an earlier copy, which is brought up to date. The copy is "
        "verified before it is kept, and the source may be in use.",
    )
    parser.add_argument(
        "--to", required=True, metavar="DB", help="a SQLite path or a postgresql:// URL"
    )


def copy(args: Args) -> int:
    from consumers.log.copying import copy_log
    from domain.core.errors import Unreachable
    from infra.store.opening import open_store
    from projections.state import document

    with store_of(args) as source:
        if source.last_record() is None:
            raise Unreachable(f"{source.name}: there is no log here; check the name and the schema")
        with (
            closing(open_store(args.to, create=True)) as target,
            through_log("Copying", source) as progress,
        ):
            verdict = copy_log(source, target, progress)
    if args.json:
        print_json({"events": verdict.events, "head": document(verdict.head)})
    else:
        head = verdict.head
        print(
            f"The copy is verified: {verdict.events:,} events from {verdict.commands:,} commands."
            f"\nHead: {head.hash} at position {head.position}"
        )
    return 0
