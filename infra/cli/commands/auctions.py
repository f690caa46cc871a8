"""`backstop auctions`, `accounts` and `agents`: how a default is being managed."""

from infra.cli.commands.queries import known
from infra.cli.options import Args, Commands, add_point, local_of, print_json, subcommand, views_of


def add(commands: Commands) -> None:
    auctions = subcommand(
        commands,
        "auctions",
        print_auctions,
        "show a default's portfolios and auctions",
        "Bids are shown only for an auction that has been won.",
    )
    auctions.add_argument("default")
    auctions.add_argument("auction", nargs="?", help="show this auction's participants and bids")
    accounts = subcommand(
        commands, "accounts", print_accounts, "show a Defaulter's accounts, porting and net sums"
    )
    accounts.add_argument("default")
    agents = subcommand(
        commands, "agents", print_agents, "show the Agent Members and their Sponsored Members"
    )
    for parser in (auctions, accounts, agents):
        add_point(parser)


def print_auctions(args: Args) -> int:
    from domain.core.errors import Malformed, suggestion
    from projections.auctions import AUCTIONS, PORTFOLIOS, of_default
    from projections.defaults import DEFAULTS
    from projections.state import document

    with views_of(args) as views:
        default = known(views, DEFAULTS, "default", args.default)
        portfolios = of_default(views, PORTFOLIOS, args.default)
        auctions = of_default(views, AUCTIONS, args.default)
    if args.auction and args.auction not in auctions:
        hint = suggestion(args.auction, auctions)
        raise Malformed(f"{args.default} has no auction {args.auction}{hint}")
    if args.json:
        everything = {
            "portfolios": {name: document(row) for name, row in portfolios.items()},
            "auctions": {name: document(row) for name, row in auctions.items()},
        }
        print_json(everything["auctions"][args.auction] if args.auction else everything)
        return 0
    from infra.cli.tables.auctions import show_auction, show_process

    if args.auction:
        auction = auctions[args.auction]
        show_auction(args.auction, auction, portfolios[auction.portfolio])
    else:
        show_process(args.default, default.funds, portfolios, auctions, local_of(args))
    return 0


def print_accounts(args: Args) -> int:
    from projections.accounts import accounts
    from projections.defaults import DEFAULTS
    from projections.state import document

    with views_of(args) as views:
        default = known(views, DEFAULTS, "default", args.default)
        rows = accounts(views, args.default)
    if args.json:
        print_json({name: document(row) for name, row in rows.items()})
        return 0
    from infra.cli.tables.accounts import show_accounts

    show_accounts(default.member, default.funds, rows, local_of(args))
    return 0


def print_agents(args: Args) -> int:
    from projections.agents import agents
    from projections.state import document

    with views_of(args) as views:
        services = agents(views)
    if args.json:
        print_json(
            {
                service: {name: document(agent) for name, agent in its.items()}
                for service, its in services.items()
            }
        )
        return 0
    from infra.cli.tables.accounts import show_agents

    show_agents(services)
    return 0
