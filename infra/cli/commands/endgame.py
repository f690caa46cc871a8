"""`backstop deadlines`, `losses`, `distribution`, `closure` and `recoveries`."""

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
    views_of,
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
    for name, run, summary in (
        ("losses", print_losses, "list a default's losses by number, as last revised"),
        ("distribution", print_distribution, "show a default's haircuts, charges and ballots"),
        ("closure", print_closure, "show a default's voluntary payments and final net sums"),
        ("recoveries", print_recoveries, "show who a default's recoveries have repaid"),
    ):
        parser = subcommand(commands, name, run, summary)
        parser.add_argument("default")
        add_point(parser)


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


def print_losses(args: Args) -> int:
    from infra.cli.tables.endgame import show_losses
    from projections.defaults import DEFAULTS
    from projections.recoveries import losses
    from projections.state import document

    with views_of(args) as views:
        known(views, DEFAULTS, "default", args.default)
        rows = losses(views, args.default)
    if args.json:
        print_json(document(rows))
    else:
        show_losses(args.default, rows)
    return 0


def print_distribution(args: Args) -> int:
    from infra.cli.tables.endgame import show_distributions
    from projections.defaults import DEFAULTS
    from projections.distribution import distributions
    from projections.state import document

    with views_of(args) as views:
        known(views, DEFAULTS, "default", args.default)
        rows = distributions(views, args.default)
    if args.json:
        print_json(document(rows))
    else:
        show_distributions(args.default, rows)
    return 0


def print_closure(args: Args) -> int:
    from infra.cli.tables.endgame import show_closures
    from projections.closure import CLOSURES, VOLUNTARY
    from projections.defaults import DEFAULTS
    from projections.state import document

    with views_of(args) as views:
        funds = known(views, DEFAULTS, "default", args.default).funds
        voluntary = [row for _, row in views.scan(VOLUNTARY) if row.default == args.default]
        closures = [row for fund, row in views.scan(CLOSURES) if fund in funds]
    if args.json:
        print_json({"voluntary": document(voluntary), "closures": document(closures)})
    else:
        show_closures(args.default, voluntary, closures)
    return 0


def print_recoveries(args: Args) -> int:
    from infra.cli.tables.endgame import show_recoveries
    from projections.defaults import DEFAULTS
    from projections.recoveries import afterwards
    from projections.state import document

    with views_of(args) as views:
        known(views, DEFAULTS, "default", args.default)
        row = afterwards(views, args.default)
    if args.json:
        print_json(document(row))
    else:
        show_recoveries(args.default, row)
    return 0
