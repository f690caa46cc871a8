"""`backstop state` and `backstop replay`."""

from typing import TYPE_CHECKING

from infra.cli.options import (
    Args,
    Commands,
    add_point,
    point_of,
    print_json,
    store_of,
    subcommand,
    views_of,
)
from infra.cli.progress import through_log

if TYPE_CHECKING:
    from projections.state import State


def add(commands: Commands) -> None:
    parser = subcommand(
        commands,
        "state",
        current_state,
        "show the funds, the members and each default's waterfall",
        "It reads the stored read models.",
    )
    parser.add_argument("--views", metavar="DB", help="read a database that `project` fills")
    parser = subcommand(
        commands,
        "replay",
        past_state,
        "show the state at a past point",
        "It is worked out from the log, and holds whole commands only.",
    )
    add_point(parser)
    parser.add_argument("--from-start", action="store_true", help="use no checkpoint")


def current_state(args: Args) -> int:
    from projections.state import state

    with views_of(args) as views:
        print_state(state(views), as_json=args.json)
    return 0


def past_state(args: Args) -> int:
    from consumers.log.routine import replayed_state

    point = point_of(args)
    with store_of(args) as store, through_log("Replaying", store) as progress:
        then = replayed_state(store, point, progress=progress, from_start=args.from_start)
    print_state(then, as_json=args.json)
    return 0


def print_state(state: "State", *, as_json: bool) -> None:
    from projections.state import document

    if as_json:
        print_json(document(state))
    else:
        from infra.cli.tables.state import show_state

        show_state(state)
