"""`backstop token add`, `list` and `revoke`."""

import sys
from contextlib import closing

from infra.cli.options import Args, Commands, print_json, store_of, subcommand, whole


def add(commands: Commands) -> None:
    summary = "issue, list and revoke the tokens of the HTTP API and the console"
    group = commands.add_parser("token", help=summary, description=f"I{summary[1:]}.")
    actions = group.add_subparsers(metavar="ACTION", required=True)
    parser = subcommand(
        actions, "add", add_token, "issue a token", "It is shown once: only its hash is kept."
    )
    parser.add_argument("name", help="the person, as the log will name them in `by`")
    parser.add_argument(
        "--role",
        action="append",
        required=True,
        choices=("operator", "approver", "auditor", "member"),
        help="may be repeated, except for member",
    )
    parser.add_argument("--member", metavar="ID", help="the member whose position it sees")
    parser.add_argument("--days", type=whole(1, 3660), metavar="N", help="expire after N days")
    subcommand(actions, "list", list_tokens, "list every token that has been issued")
    parser = subcommand(
        actions, "revoke", revoke, "revoke a token", "It stops working at once.", json=False
    )
    parser.add_argument("which", metavar="ID_OR_NAME", help="a name revokes all that person's")


def add_token(args: Args) -> int:
    from consumers.log.read_models import current
    from infra.access.tokens import issue
    from infra.cli.commands.queries import known
    from infra.store.opening import open_store
    from projections.funds import MEMBERS

    with closing(open_store(args.db, create=True)) as store:
        if args.member is not None:
            with current(store) as views:
                known(views, MEMBERS, "member", args.member)
        secret, token = issue(store, args.name, args.role, args.member, args.days)
    if args.json:
        print_json({"token": secret} | token.model_dump(mode="json"))
    else:
        print(f"Token {token.id} for {token.name}. It will not be shown again:", file=sys.stderr)
        print(secret)
    return 0


def list_tokens(args: Args) -> int:
    from infra.access.tokens import tokens
    from infra.cli.tables.layout import Cell, say, show_table

    with store_of(args) as store:
        issued = list(tokens(store).values())
    if args.json:
        print_json([x.model_dump(mode="json") | {"standing": x.standing} for x in issued])
    elif issued:
        rows: list[list[Cell]] = [
            [x.id, x.name, ", ".join(x.roles), x.member, f"{x.issued:%Y-%m-%d}", x.standing]
            for x in issued
        ]
        show_table("Tokens", ["Id", "Name", "Roles", "Member", "Issued", "Standing"], rows)
    else:
        say("No token has been issued; see `backstop token add`.")
    return 0


def revoke(args: Args) -> int:
    from infra.access import tokens

    with store_of(args) as store:
        for token in tokens.revoke(store, args.which):
            print(f"Token {token.id} of {token.name} is revoked.")
    return 0
