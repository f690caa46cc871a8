"""`backstop losses`, `distribution`, `closure` and `recoveries`."""

from infra.cli.commands.queries import known
from infra.cli.options import (
    Args,
    Commands,
    add_point,
    print_json,
    subcommand,
    views_of,
)


def add(commands: Commands) -> None:
    for name, run, summary in (
        ("losses", print_losses, "list a default's losses by number, as last revised"),
        ("distribution", print_distribution, "show a default's haircuts, charges and ballots"),
        ("closure", print_closure, "show a default's voluntary payments and final net sums"),
        ("recoveries", print_recoveries, "show who a default's recoveries have repaid"),
    ):
        parser = subcommand(commands, name, run, summary)
        parser.add_argument("default")
        add_point(parser)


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
