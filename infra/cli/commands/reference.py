"""`backstop reference`: the commands that a file, a request or a message can give."""

from infra.cli.options import Args, Commands, subcommand


def add(commands: Commands) -> None:
    parser = subcommand(
        commands,
        "reference",
        reference,
        "describe the types of command and their fields",
        "It prints Markdown.",
        db=False,
        json=False,
    )
    parser.add_argument("types", nargs="*", metavar="TYPE", help="such as record_loss; else all")


def reference(args: Args) -> int:
    from infra.contract.reference import entry, page

    print("\n\n".join(map(entry, args.types)) or page())
    return 0
