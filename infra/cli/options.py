"""The options that subcommands share, and what they open."""

import argparse
import json
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from typing import TYPE_CHECKING, TypeAlias

from infra.cli.database import add_database

if TYPE_CHECKING:
    from consumers.log.replay import Point
    from domain.core.times import LocalTime
    from infra.store.sql import SqlStore
    from projections.views import Views

Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"
Args: TypeAlias = argparse.Namespace

MAX_POSITION = 2**63 - 1


def subcommand(
    commands: Commands,
    name: str,
    run: Callable[[Args], int],
    summary: str,
    more: str = "",
    *,
    db: bool = True,
    json: bool = True,
) -> argparse.ArgumentParser:
    description = f"{summary[0].upper()}{summary[1:]}. {more}"
    parser = commands.add_parser(name, help=summary, description=description, allow_abbrev=False)
    parser.set_defaults(run=run, opens_database=db)
    if db:
        add_database(parser)
    if json:
        parser.add_argument("--json", action="store_true", help="print JSON, for programs")
    return parser


def position(text: str) -> int:
    if not (text.isascii() and text.isdigit()):
        raise argparse.ArgumentTypeError(f"{text!r} is not a position: give a whole number from 0")
    return min(int(text), MAX_POSITION)


def whole(least: int, most: int) -> Callable[[str], int]:
    def read(text: str) -> int:
        if not (text.isascii() and text.isdigit() and least <= int(text) <= most):
            raise argparse.ArgumentTypeError(f"give a whole number from {least} to {most}")
        return int(text)

    return read


def add_point(parser: argparse.ArgumentParser) -> None:
    past = parser.add_argument_group(
        "a past point", "These combine. A bare date is the end of that day in the rulebook's zone."
    )
    past.add_argument(
        "--position", type=position, metavar="N", help="commands that end at or before N"
    )
    past.add_argument("--as-of", metavar="TIME", help="commands dated up to this business time")
    past.add_argument("--known-at", metavar="TIME", help="commands recorded up to this time")


def point_of(args: Args) -> "Point":
    from consumers.log.replay import Point
    from infra.points import point

    position, *times = (vars(args).get(name) for name in ("position", "as_of", "known_at"))
    if times == [None, None]:
        return Point(position)
    with store_of(args) as store:
        return point(position, *times, store=store)


def local_of(args: Args) -> "LocalTime":
    from consumers.log.local_time import local_time_of

    with store_of(args) as store:
        return local_time_of(store)


@contextmanager
def store_of(args: Args) -> Iterator["SqlStore"]:
    """The database that the options name, which must exist."""
    from infra.store.opening import open_store

    with closing(open_store(vars(args).get("views") or args.db, create=False)) as store:
        yield store


@contextmanager
def views_of(args: Args, *, with_history: bool = False) -> Iterator["Views"]:
    """The read models now, or at the past point that the options name."""
    from infra.cli.progress import through_log
    from infra.points import views_at

    point = point_of(args)
    with store_of(args) as store:
        with through_log("Replaying", store) as progress:
            opened = views_at(store, point, with_history=with_history, progress=progress)
        with opened as views:
            respell(args, views)
            yield views


def respell(args: Args, views: "Views") -> None:
    """A member that an enquiry names is found however its accents and spaces were typed."""
    from domain.core.spelling import as_known, has_one_spelling

    if (member := vars(args).get("member")) and not has_one_spelling(member):
        from projections.funds import MEMBERS

        args.member = as_known(member, dict(views.scan(MEMBERS)))


def print_json(data: object) -> None:
    from pydantic_core import to_json

    try:
        # With an indent, `json` is pure Python, and takes two fifths of a large default's query.
        print(to_json(data, indent=2, ensure_ascii=True).decode())
    except ValueError:  # A file's name need not be Unicode.
        print(json.dumps(data, indent=2))
