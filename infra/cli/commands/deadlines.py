"""`backstop deadlines`."""

import argparse
from datetime import UTC, date, datetime

from infra.cli.commands.queries import known
from infra.cli.options import (
    Args,
    Commands,
    add_point,
    point_of,
    print_json,
    store_of,
    subcommand,
)


def add(commands: Commands) -> None:
    deadlines = subcommand(
        commands, "deadlines", print_deadlines, "show what is due next, from whom and by when"
    )
    deadlines.add_argument("--member", help="show what is due from or to one member")
    deadlines.add_argument(
        "--on",
        type=_day,
        metavar="DAY",
        help="judge lateness on this day (default: --as-of, or today)",
    )
    add_point(deadlines)


def _day(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a day: write 2025-06-10") from None


def print_deadlines(args: Args) -> int:
    from domain.core.times import cut_off
    from enquiries.next_steps.due import due
    from enquiries.past import past
    from infra.cli.progress import through_log
    from infra.cli.tables.endgame import show_deadlines
    from infra.sources import Staging, StoredSources
    from projections.funds import MEMBERS
    from projections.state import document

    point = point_of(args)
    with (
        store_of(args) as store,
        through_log("Replaying", store) as progress,
        past(store, point, progress=progress) as then,
    ):
        if args.member:
            known(then.views, MEMBERS, "member", args.member)
        on = then.local.place(cut_off(args.on)) if args.on else None
        moment = on or point.as_of or datetime.now(UTC)
        listed = due(then, StoredSources(store, Staging()), moment, args.member)
    if args.json:
        print_json(document(listed))
    else:
        show_deadlines(listed, then.local.day(moment), then.local)
    return 0
