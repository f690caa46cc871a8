"""`backstop statement`, `calls` and `waterfall`: the read models in more detail than the state."""

from typing import TYPE_CHECKING, TypeVar

from domain.core.errors import Malformed, suggestion
from infra.cli.options import Args, Commands, add_point, local_of, print_json, subcommand, views_of

if TYPE_CHECKING:
    from domain.model.default.state import Application
    from projections.views import Table, Views

Row = TypeVar("Row")


def add(commands: Commands) -> None:
    statement = subcommand(
        commands, "statement", show_statement, "show every movement on a member's contributions"
    )
    statement.add_argument("member")
    calls = subcommand(commands, "calls", show_calls, "show what is due from and to members")
    calls.add_argument("--member", help="show one member's calls")
    waterfall = subcommand(
        commands, "waterfall", show_waterfall, "show how a default's losses were met, step by step"
    )
    waterfall.add_argument("default")
    for parser in (statement, calls, waterfall):
        add_point(parser)


def known(views: "Views", table: "Table[Row]", what: str, name: str) -> Row:
    """The row that the caller named, or an error that suggests another."""
    # A store cannot be asked for every string that a shell can pass, such as a lone surrogate.
    rows = dict(views.scan(table))
    if name not in rows:
        raise Malformed(f"there is no {what} {name}{suggestion(name, rows)}")
    return rows[name]


def show_statement(args: Args) -> int:
    from projections.funds import MEMBERS
    from projections.state import document
    from projections.statements import statement

    with views_of(args, with_history=True) as views:
        known(views, MEMBERS, "member", args.member)
        lines = statement(views, args.member)
    if args.json:
        print_json(document(lines))
        return 0
    from infra.cli.tables.layout import Cell, say, show_table

    local = local_of(args)
    for service, currency in sorted({(line.service, line.currency) for line in lines}):
        its_own = [line for line in lines if (line.service, line.currency) == (service, currency)]
        figures = [(line.funded, line.unfunded, line.due) for line in its_own]
        rows: list[list[Cell]] = [
            [str(x.position), str(local.day(x.time)), x.event, x.rule, x.default, *changes]
            for x, changes in zip(its_own, figures, strict=True)
        ]
        show_table(
            f"{args.member} in {service} ({currency})",
            ["Position", "Day", "Event", "Rule", "Default", "Funded", "Unfunded", "Due"],
            rows,
            ["Balance", "", "", "", "", *map(sum, zip(*figures, strict=True))],
        )
    if not lines:
        say(f"Nothing has moved on the contributions of {args.member}.")
    return 0


def show_calls(args: Args) -> int:
    from projections.calls import outstanding_calls
    from projections.funds import MEMBERS
    from projections.state import document

    with views_of(args) as views:
        if args.member:
            known(views, MEMBERS, "member", args.member)
        calls = outstanding_calls(views, args.member)
    if args.json:
        print_json(document(calls))
        return 0
    from infra.cli.tables.layout import Cell, say, show_table

    rows: list[list[Cell]] = [
        [x.member, x.service, x.reason, x.default, x.rule, str(x.due_on or ""), ccy, x.outstanding]
        for ccy, x in ((each.currency, each.call) for each in calls)
    ]
    headings = ["Member", "Service", "For", "Default", "Rule", "Due on", "Currency", "Outstanding"]
    if rows:
        show_table("Outstanding calls (a negative one is owed to the member)", headings, rows)
    else:
        say("No calls are outstanding.")
    return 0


def show_waterfall(args: Args) -> int:
    from projections.defaults import DEFAULTS, steps
    from projections.state import document, state

    with views_of(args, with_history=True) as views:
        known(views, DEFAULTS, "default", args.default)
        default, taken = state(views).defaults[args.default], steps(views, args.default)
    if args.json:
        print_json(document(default) | {"steps": document(taken)})
        return 0
    from infra.cli.tables.layout import Cell, show_table
    from infra.cli.tables.state import layer_name, show_default

    show_default(args.default, default)
    local = local_of(args)
    rows: list[list[Cell]] = [
        [
            str(step.position),
            str(local.day(step.time)),
            step.fund,
            layer_name(step.application.name),
            step.application.rule,
            step.application.amount,
            _origin(step.application, step.fund),
        ]
        for step in taken
    ]
    if rows:
        show_table("Steps", ["Position", "Day", "Fund", "Layer", "Rule", "Amount", "From"], rows)
    return 0


def _origin(application: "Application", fund: str) -> str | None:
    from domain.core.money import readable

    source = application.source
    if source and source.fund != fund:
        rate = f" at {source.rate}" if source.rate else ""
        return f"{source.fund}: {source.currency} {readable(source.amount)}{rate}"
    return application.service
