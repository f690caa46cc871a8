"""`backstop exposure`."""

from contextlib import closing

from infra.cli.options import Args, Commands, add_point, point_of, print_json, subcommand


def add(commands: Commands) -> None:
    parser = subcommand(
        commands,
        "exposure",
        run,
        "show the most that a member can still lose",
        "It gives what the member holds, what can still be called, its limit in a loss "
        "distribution and its place in a closure, with the rule behind each.",
    )
    parser.add_argument("member", metavar="MEMBER")
    add_point(parser)


def run(args: Args) -> int:
    from enquiries.member_exposure import exposure
    from enquiries.past import past
    from infra.cli.tables.exposure import show_exposure
    from infra.wiring import wire
    from projections.state import document

    point = point_of(args)
    with closing(wire(args.db, create=False)) as system, past(system.store, point) as then:
        found = exposure(then, system.writer.sources, args.member, system.writer.clock())
    print_json(document(found)) if args.json else show_exposure(found)
    return 0
