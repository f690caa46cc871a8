"""`backstop drill`."""

import argparse
import os
from contextlib import ExitStack, closing
from datetime import date
from typing import TYPE_CHECKING

from infra.cli.options import Args, Commands, add_point, point_of, print_json, subcommand
from infra.cli.progress import progress

if TYPE_CHECKING:
    from collections.abc import Callable

    from enquiries.drill import FundDrill, Worst
    from enquiries.reverse_drill import Basis
    from infra.cli.tables.layout import Cell


# Unless more are asked for: each takes its own memory, and a connection to the database.
MOST_JOBS = 8


def add(commands: Commands) -> None:
    parser = subcommand(
        commands,
        "drill",
        run,
        "default every member and every pair under the recorded stress scenarios",
        "Each case goes down the real waterfall, and nothing is written. It reports how deep "
        "each goes, and each survivor's worst loss and call. Affiliates default together. "
        "--reverse finds the multiple of the stresses, and the number of Defaulters, that "
        "exhausts each layer.",
    )
    option = parser.add_argument
    option("--reverse", action="store_true", help="find what would exhaust each layer")
    option("--fund", help="drill one fund")
    option("--member", help="only the cases in which this member defaults")
    option("--singles", action="store_true", help="leave out the pairs")
    option("--day", metavar="DAY", help="use stress losses up to this day (default: the latest)")
    option("--days", type=_count, default=1, metavar="N", help="use N days of them (default: 1)")
    option("--settled", action="store_true", help="take all that is now due as paid")
    option("--every-scenario", action="store_true", help="also run those that cannot be the worst")
    option("--top", type=_count, default=20, metavar="N", help="list N cases (--json has all)")
    option("--jobs", type=_count, metavar="N", help="use up to N processes, one to a core")
    add_point(parser)


def _count(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 10 and int(text)):
        raise argparse.ArgumentTypeError(f"{text!r:.40} is not a whole number from 1")
    return int(text)


def run(args: Args) -> int:
    from domain.core.errors import Malformed
    from domain.core.times import LocalTime, business_time
    from enquiries.drill import drill
    from infra.drill_workers import Workers
    from infra.wiring import wire
    from projections.state import document

    point = point_of(args)
    try:
        day = LocalTime().day(business_time(args.day)) if args.day else None
    except ValueError as error:
        raise Malformed(f"day: {error}") from None
    if args.reverse:
        return _in_reverse(args, day)
    cores = os.cpu_count() or 1
    with (
        closing(wire(args.db, create=False)) as system,
        closing(Workers(args.db, min(args.jobs or MOST_JOBS, cores))) as workers,
        ExitStack() as bar,
    ):
        shown: list[Callable[[int], None]] = []

        def watch(fund: str, done: int, total: int) -> None:
            if done == 1:
                bar.close()
                shown[:] = [bar.enter_context(progress(f"Drilling {fund}:", total))]
            shown[0](done)

        report = drill(
            system.store,
            system.writer.sources,
            point,
            fund=args.fund,
            member=args.member,
            pairs=not args.singles,
            day=day,
            days=args.days,
            settled=args.settled,
            every_scenario=args.every_scenario,
            watcher=watch,
            runner=workers,
        )
    if args.json:
        print_json(document(report))
        return 0
    from infra.cli.tables.layout import say

    say(f"A drill at position {report.position}. Nothing has been written.\n")
    for fund in report.funds:
        _show(fund, args.top)
    _show_left_out(report.left_out)
    return 0


def _in_reverse(args: Args, day: date | None) -> int:
    from enquiries.rehearsals.cast import Scope
    from enquiries.reverse_drill import reverse_drill
    from infra.wiring import wire
    from projections.state import document

    scope = Scope(
        args.fund, args.member, not args.singles, day, args.days, args.settled, args.every_scenario
    )
    with closing(wire(args.db, create=False)) as system:
        report = reverse_drill(system.store, system.writer.sources, point_of(args), scope)
    if args.json:
        print_json(document(report))
        return 0
    from infra.cli.tables.layout import say
    from infra.cli.tables.reverse_drill import show_layers

    say(f"A reverse drill at position {report.position}. Nothing has been written.\n")
    for fund, basis in report.basis.items():
        _show_basis(fund, basis)
        show_layers(report.reverse[fund], basis.most_defaulters)
    _show_left_out(report.left_out)
    return 0


def _show_left_out(funds: dict[str, str]) -> None:
    from infra.cli.tables.layout import say

    for name, reason in funds.items():
        say(f"The {name} fund was not drilled: {reason}.")


def _show_basis(name: str, fund: "FundDrill | Basis") -> None:
    from domain.core.money import readable
    from infra.cli.tables.layout import say

    days = " to ".join(dict.fromkeys(map(str, (fund.days[0], fund.days[-1]))))
    say(f"{name} fund ({fund.currency}): {fund.scenarios:,} scenarios of {days}", "bold")
    if fund.unpaid:
        say(f"{readable(fund.unpaid)} is called and unpaid, and is not counted on; see --settled.")
    if fund.without_data:
        say(f"No stress losses are recorded for {', '.join(fund.without_data)}.")
    say()


def _show(fund: "FundDrill", top: int) -> None:
    from infra.cli.tables.layout import show_table
    from infra.cli.tables.state import layer_name

    _show_basis(fund.fund, fund)
    depths = [[layer_name(depth), f"{count:,}"] for depth, count in fund.depths.items()]
    show_table("How deep the cases go", ["Last layer reached", "Cases"], depths)
    cases: list[list[Cell]] = [
        [
            " + ".join(case.defaulters),
            f"{case.day} {case.scenario}",
            layer_name(case.depth),
            case.loss,
            case.applied.get("funded", 0) + case.applied.get("unfunded", 0),
            case.uncovered,
        ]
        for case in fund.cases[:top]
    ]
    show_table(
        f"The deepest {len(cases):,} of {len(fund.cases):,}",
        ["Defaulters", "Scenario", "Reaches", "Loss", "Survivors bear", "Uncovered"],
        cases,
    )
    survivors = [[name, *_worst(x.loss), *_worst(x.call)] for name, x in fund.survivors.items()]
    headings = ["Survivor", "Worst loss", "When", "Worst call", "When"]
    show_table("Each survivor's worst", headings, survivors)


def _worst(worst: "Worst | None") -> "tuple[Cell, Cell]":
    if worst is None:
        return 0, None
    return worst.amount, f"{' + '.join(worst.defaulters)}, {worst.day} {worst.scenario}"
