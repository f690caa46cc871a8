"""`backstop rulebook list`, `show`, `diff`, `check` and `schema`."""

from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

from domain.core.errors import Malformed, Refusal, suggestion
from infra.cli.options import Args, Commands, add_point, point_of, print_json, subcommand, views_of

if TYPE_CHECKING:
    from domain.core.warning import CommandWarning
    from domain.rulebook.model import Rulebook
    from domain.rulebook.parameters import Parameter

_RULEBOOK = "a shipped edition, or a rulebook's file"


def add(commands: Commands) -> None:
    summary = "show, compare and check editions of the rules"
    parser = commands.add_parser("rulebook", help=summary, description=f"{summary.capitalize()}.")
    actions = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    subcommand(actions, "list", list_editions, "list the shipped editions", db=False)
    show = subcommand(actions, "show", show_rulebook, "draw the waterfall, and list the parameters")
    show.add_argument("edition", nargs="?", help=f"{_RULEBOOK} (default: the one in force)")
    show.add_argument("--default", help="show the edition that this default is under")
    show.add_argument("--fund", help="show one fund's parameters, and the general ones")
    add_point(show)
    diff = subcommand(actions, "diff", show_differences, "compare two editions")
    diff.add_argument("before", help=_RULEBOOK)
    diff.add_argument("after", help=_RULEBOOK)
    diff.add_argument("--figures", action="store_true", help="leave out mere renumbering")
    check = subcommand(actions, "check", check_rulebook, "check a rulebook's file")
    check.add_argument("file", help=_RULEBOOK)
    subcommand(actions, "schema", show_schema, "print the JSON Schema of a rulebook", db=False)


def _named(name: str) -> "Rulebook":
    from infra.files.rulebooks import edition, editions, read_rulebook

    if name in editions():
        return edition(name)
    path = Path(name)
    if not path.suffix and len(path.parts) < 2 and not path.is_file():
        raise Malformed(f"there is no edition or file {name}{suggestion(name, editions())}")
    return read_rulebook(path)


def _in_force(args: Args) -> "Rulebook":
    from consumers.log.replay import Point
    from domain.model.books import IMPLIED_EDITION
    from infra.cli.commands.queries import known
    from projections.defaults import DEFAULTS
    from projections.editions import adoptions, rulebook_of

    asks_the_log = args.default or point_of(args) != Point()
    if not (asks_the_log or "://" in args.db or Path(args.db).exists()):
        return _named(IMPLIED_EDITION)
    with views_of(args) as views:
        if args.default:
            known(views, DEFAULTS, "default", args.default)
            return rulebook_of(views, args.default)
        adopted = adoptions(views)
    return adopted[-1].rulebook if adopted else _named(IMPLIED_EDITION)


def list_editions(args: Args) -> int:
    from infra.files.rulebooks import edition, editions

    rulebooks = [edition(name) for name in editions()]
    if args.json:
        print_json([_summary(each) for each in rulebooks])
        return 0
    from infra.cli.tables.layout import show_table

    rows = [
        [each.edition, str(each.in_force_from or ""), each.title, ", ".join(sorted(each.funds))]
        for each in rulebooks
    ]
    show_table("", ["Edition", "In force from", "Title", "Funds"], rows)
    return 0


def _summary(rulebook: "Rulebook") -> dict[str, Any]:
    heading = rulebook.model_dump(mode="json", include={"edition", "title", "in_force_from"})
    return heading | {
        "funds": {
            name: {"currency": fund.currency, "services": list(fund.services)}
            for name, fund in rulebook.funds.items()
        }
    }


def show_rulebook(args: Args) -> int:
    from domain.rulebook.consistency import BY_FUND
    from domain.rulebook.parameters import parameters

    if args.edition and any(
        value is not None for value in (args.default, args.position, args.as_of, args.known_at)
    ):
        raise Malformed("give an edition, or else a default or a past point that chooses one")
    rulebook = _named(args.edition) if args.edition else _in_force(args)
    if args.fund and args.fund not in rulebook.funds:
        hint = suggestion(args.fund, rulebook.funds)
        raise Malformed(f"edition {rulebook.edition} has no fund {args.fund}{hint}")
    if args.json:
        data = rulebook.model_dump(mode="json", exclude_none=True)
        for section in ("funds", *BY_FUND) if args.fund else ():
            data[section] = {k: v for k, v in data[section].items() if k == args.fund}
        print_json(data)
        return 0
    from infra.cli.tables.rulebook import show_heading, show_parameters, show_waterfalls

    chosen = [x for x in parameters(rulebook) if not args.fund or x.fund in (None, args.fund)]
    show_heading(rulebook)
    show_waterfalls(rulebook, [args.fund] if args.fund else rulebook.funds)
    show_parameters(rulebook, chosen)
    _warn(_doubts(rulebook, args.edition))
    return 0


def show_differences(args: Args) -> int:
    from domain.rulebook.parameters import differences

    before, after = _named(args.before), _named(args.after)
    found = [x for x in differences(before, after) if not (args.figures and x.kind == "renumbered")]
    if args.json:
        changes = [
            {"name": x.name, "kind": x.kind, "before": _cited(x.before), "after": _cited(x.after)}
            for x in found
        ]
        print_json({"before": before.edition, "after": after.edition, "differences": changes})
        return 0
    from infra.cli.tables.rulebook import show_changes

    show_changes(before, after, found)
    return 0


def _cited(parameter: "Parameter | None") -> dict[str, str | None] | None:
    return {"value": parameter.value, "rule": parameter.rule} if parameter else None


def check_rulebook(args: Args) -> int:
    from domain.rulebook.consistency import BY_FUND
    from domain.rulebook.outline import outline
    from infra.sources import public_holidays

    rulebook = _named(args.file)
    try:
        public_holidays(rulebook.calendar, 2025)
    except Refusal as refusal:
        raise Malformed(f"{args.file}: 'calendar': {refusal.message}") from None
    summary = _summary(rulebook)
    for name, fund in summary["funds"].items():
        fund["without"] = [each for each in BY_FUND if name not in getattr(rulebook, each)]
        fund["waterfall"] = [asdict(step) for step in outline(rulebook, name)]
    warnings = _doubts(rulebook, args.file)
    if args.json:
        print_json(summary | {"warnings": [asdict(each) for each in warnings]})
        return 0
    from infra.cli.tables.layout import say, show_table
    from infra.cli.tables.rulebook import show_waterfalls

    say(f"{args.file} is a valid rulebook: edition {rulebook.edition}, {rulebook.title}\n")
    rows = [
        [name, fund["currency"], ", ".join(fund["services"]), ", ".join(fund["without"])]
        for name, fund in summary["funds"].items()
    ]
    show_table("", ["Fund", "Currency", "Services", "Has no rules for"], rows)
    show_waterfalls(rulebook, rulebook.funds)
    _warn(warnings)
    return 0


def _doubts(rulebook: "Rulebook", name: str | None) -> list["CommandWarning"]:
    from infra.files.rulebooks import doubts_in, editions

    return doubts_in(rulebook, Path(name) if name and name not in editions() else None)


def _warn(warnings: list["CommandWarning"]) -> None:
    from infra.cli.tables.layout import say

    for each in warnings:
        say(f"Warning ({each.code}): {each.message}", "yellow")


def show_schema(_: Args) -> int:
    from infra.contract.schemas import rulebook_schema

    print_json(rulebook_schema())
    return 0
