"""`backstop events`, `verify` and `rebuild`: the log itself."""

import argparse
import re
import sys

from infra.cli.options import Args, Commands, position, print_json, store_of, subcommand
from infra.cli.progress import through_log


def add(commands: Commands) -> None:
    parser = subcommand(commands, "events", events, "print the public events, a CloudEvent a line")
    parser.add_argument(
        "--after", type=position, default=0, metavar="N", help="start after position N"
    )
    parser = subcommand(
        commands,
        "verify",
        verify,
        "check the hash chain, the ledger and the read models",
        "It prints the head's hash. Keep that somewhere else: only a kept head can show that the "
        "log's tail was cut or that the whole log was rewritten.",
    )
    parser.add_argument("--head", type=_hash, metavar="HASH", help="a head that was kept earlier")
    subcommand(commands, "rebuild", rebuild, "build the read models afresh from the log")


def _hash(text: str) -> str:
    if not re.fullmatch("[0-9a-fA-F]{64}", text):
        raise argparse.ArgumentTypeError("give the 64 hexadecimal digits that `verify` printed")
    return text.lower()


def events(args: Args) -> int:
    from consumers.log.store import scan

    with store_of(args) as store:
        for stored in scan(store, args.after):
            sys.stdout.buffer.write(stored.state + b"\n")
    return 0


def verify(args: Args) -> int:
    from consumers.log.verify import verify
    from domain.core.errors import Unreachable
    from infra.store.opening import require_log
    from projections.state import document

    with store_of(args) as store, through_log("Verifying", store) as progress:
        require_log(store)
        verdict = verify(store, args.head, progress)
        if verdict.sound and not verdict.events:
            raise Unreachable(f"{store.name}: there is no log here, so there is nothing to verify")
    if args.json:
        print_json({"sound": verdict.sound} | document(verdict))
    elif verdict.sound:
        print(
            f"The hash chain, the ledger and the read models are sound: {verdict.events:,} events "
            f"from {verdict.commands:,} commands.\nHead: {verdict.head.hash} at position "
            f"{verdict.head.position}\nLog id: {verdict.head.source}"
        )
    for fault in verdict.faults:
        print(f"backstop: {fault}", file=sys.stderr)
    return 0 if verdict.sound else 1


def rebuild(args: Args) -> int:
    from consumers.log.read_models import rebuild

    with store_of(args) as store, through_log("Rebuilding", store) as progress:
        reached = rebuild(store, progress)
    if args.json:
        print_json({"position": reached})
    else:
        print(f"The read models are rebuilt, up to position {reached}.")
    return 0
