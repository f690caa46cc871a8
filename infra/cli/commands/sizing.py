"""`backstop determination`, `contributions` and `month-on-month`."""

import argparse
import re
import sys
from datetime import date
from decimal import Decimal
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING

from domain.core.errors import Malformed
from infra.cli.commands.queries import known
from infra.cli.options import Args, Commands, add_point, print_json, subcommand, views_of

if TYPE_CHECKING:
    from domain.model.determinations import FundDetermined
    from infra.files.spreadsheets import Worksheet
    from projections.views import Views


def add(commands: Commands) -> None:
    determination = subcommand(
        commands,
        "determination",
        show_determination,
        "show how a fund and each contribution to it were sized",
        json=False,
    )
    statements = subcommand(
        commands,
        "contributions",
        show_statements,
        "show members' contribution statements",
        "A member's statement holds no other member's figures.",
        json=False,
    )
    comparison = subcommand(
        commands,
        "month-on-month",
        show_comparison,
        "compare a fund's determination with that of the month before",
        json=False,
    )
    determination.add_argument("fund")
    statements.add_argument("member", nargs="?", help="default: every member")
    comparison.add_argument("fund")
    for parser in (determination, statements, comparison):
        parser.add_argument(
            "--month", type=_month, metavar="YYYY-MM", help="default: the last determination"
        )
        form = parser.add_mutually_exclusive_group()
        form.add_argument("--json", action="store_true", help="print JSON, for programs")
        form.add_argument("--csv", action="store_true", help="print CSV")
        form.add_argument("--output", type=_output, metavar="FILE", help="write a .csv or .xlsx")
        add_point(parser)


def _month(text: str) -> date:
    if not re.fullmatch(r"[12][0-9]{3}-(0[1-9]|1[0-2])", text):
        raise argparse.ArgumentTypeError(f"{text!r} is not a month: write 2025-06")
    return date.fromisoformat(f"{text}-01")


def _output(text: str) -> Path:
    if Path(text).suffix.lower() not in (".csv", ".xlsx"):
        raise argparse.ArgumentTypeError(f"{text!r} does not end with .csv or .xlsx")
    return Path(text)


def _determination(views: "Views", args: Args) -> "FundDetermined":
    from projections.determinations import last_determination
    from projections.funds import FUNDS

    # A fund of an earlier edition is gone from the state, and its determinations are not.
    if args.fund.isprintable() and (found := last_determination(views, args.fund, args.month)):
        return found
    known(views, FUNDS, "fund", args.fund)
    when = f" in {args.month:%Y-%m}" if args.month else "; see determine_contributions"
    raise Malformed(f"the fund {args.fund} has no determination{when}")


def show_determination(args: Args) -> int:
    from infra.cli.tables.sizing import determination_sheet

    with views_of(args, with_history=True) as views:
        determined = _determination(views, args)
    return _report(args, determined, determination_sheet(determined), title_columns=5)


def show_statements(args: Args) -> int:
    from infra.cli.tables.sizing import statements_sheet
    from projections.contribution_statements import contribution_statements
    from projections.funds import MEMBERS

    with views_of(args, with_history=True) as views:
        if args.member is not None:
            known(views, MEMBERS, "member", args.member)
        members = [args.member] if args.member else [name for name, _ in views.scan(MEMBERS)]
        statements = contribution_statements(views, members, args.month)
    return _report(args, statements, statements_sheet(statements), title_columns=3)


def show_comparison(args: Args) -> int:
    from infra.cli.tables.sizing import comparison_sheet
    from projections.determinations import month_on_month

    with views_of(args, with_history=True) as views:
        comparison = month_on_month(views, _determination(views, args))
    return _report(args, comparison, comparison_sheet(comparison), title_columns=4)


def _report(args: Args, facts: object, sheet: "Worksheet", title_columns: int) -> int:
    from infra.files.spreadsheets import to_csv, to_xlsx
    from projections.state import document

    if args.json:
        print_json(document(facts))
    elif args.csv:
        sys.stdout.write(to_csv(sheet))
    elif args.output:
        # Excel reads a CSV file as UTF-8 only if it starts with a byte-order mark.
        is_csv = args.output.suffix.lower() == ".csv"
        content = to_csv(sheet).encode("utf-8-sig") if is_csv else to_xlsx([sheet])
        try:
            args.output.write_bytes(content)
        except OSError as error:
            raise Malformed(f"{args.output}: {error.strerror}") from None
    else:
        _show(sheet, title_columns)
    return 0


def _show(sheet: "Worksheet", title_columns: int) -> None:
    """On a screen, the columns that run the same down a group of rows become its title."""
    from infra.cli.tables.layout import say, show_table
    from infra.files.spreadsheets import as_text

    for shared, rows in groupby(sheet.rows, lambda row: row[:title_columns]):
        named = zip(sheet.headings, shared, strict=False)
        title = ", ".join(f"{heading.lower()} {cell}" for heading, cell in named if cell)
        cells = [
            [as_text(x) if isinstance(x, Decimal | date) else x for x in row[title_columns:]]
            for row in rows
        ]
        show_table(title[0].upper() + title[1:], sheet.headings[title_columns:], cells)
    if not sheet.rows:
        say("No contribution has been determined or called.")
