"""`backstop history`."""

from itertools import islice

from infra.cli.options import (
    Args,
    Commands,
    add_point,
    point_of,
    position,
    print_json,
    store_of,
    subcommand,
)


def add(commands: Commands) -> None:
    parser = subcommand(
        commands,
        "history",
        run,
        "list the commands, with their ids, authors and standing",
        "The ids are those that `correct` takes. Given one, it shows that command and who has "
        "corrected it or, for a correction, what it changed for each member.",
    )
    parser.add_argument("id", nargs="?", metavar="ID")
    parser.add_argument("--type", help="one type of command, such as record_loss")
    parser.add_argument("--member", help="those that name a member")
    parser.add_argument("--default", metavar="ID", help="those of one default")
    parser.add_argument(
        "--corrected", action="store_true", help="the corrections, and what they changed"
    )
    parser.add_argument("--last", type=position, metavar="N", help="only the last N")
    add_point(parser)


def run(args: Args) -> int:
    from enquiries.corrections import detail
    from enquiries.history import History, Wanted
    from enquiries.past import past
    from infra.cli.tables.history import show_detail, show_history
    from projections.state import document

    with store_of(args) as store, past(store, point_of(args)) as then:
        if args.id is not None:
            found = detail(then, args.id)
            print_json(document(found)) if args.json else show_detail(found, then.local)
        else:
            wanted = Wanted(args.type, args.member, args.default, args.corrected)
            items = list(islice(History(then).newest_first(wanted), args.last))[::-1]
            print_json(document(items)) if args.json else show_history(items, then.local)
    return 0
