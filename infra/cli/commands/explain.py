"""`backstop explain`."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from infra.cli.options import (
    Args,
    Commands,
    add_point,
    local_of,
    point_of,
    print_json,
    store_of,
    subcommand,
)

if TYPE_CHECKING:
    from domain.core.times import LocalTime
    from projections.explanations.context import Step
    from projections.explanations.corrections import CorrectionOfMember
    from projections.explanations.explanation import Explanation, Figure

AMOUNT_WIDTH = 20


class _Line(NamedTuple):
    words: str = ""
    # What stands before the words on their first line, and on any others.
    lead: str = ""
    under: str = ""
    is_heading: bool = False


def add(commands: Commands) -> None:
    parser = subcommand(
        commands,
        "explain",
        run,
        "show the rules, inputs and arithmetic behind a member's figures",
        "Each figure is told as the events that moved it, and is checked against the ledger.",
    )
    parser.add_argument("member")
    parser.add_argument(
        "topic", nargs="?", choices=("loss", "call", "contribution"), help="all, unless given"
    )
    parser.add_argument("--default", metavar="ID", help="the losses in one default")
    parser.add_argument("--service", help="the figures of one service, and its fund's losses")
    parser.add_argument(
        "--for-member", action="store_true", help="leave out other members' balances and bids"
    )
    add_point(parser)


def run(args: Args) -> int:
    from enquiries.explain import explain
    from infra.cli.tables.wrapping import hanging, line_width

    point = point_of(args)
    with store_of(args) as store:
        explanation = explain(
            store,
            args.member,
            point,
            topic=args.topic,
            default=args.default,
            service=args.service,
            discreet=args.for_member,
        )
    if args.json:
        from projections.state import document

        print_json(document(explanation))
        return 0
    room, lines = line_width(), list[str]()
    for line in _told(explanation, local_of(args)):
        parts = hanging(line.lead, line.words, room, line.under)
        lines += [*parts, "=" * max(map(len, parts))] if line.is_heading else parts
    print("\n".join(lines))
    return 0


def _told(explanation: "Explanation", local: "LocalTime") -> Iterator[_Line]:
    yield _Line(f"{explanation.member} at position {explanation.position}. [N] is the event at N.")
    for figure in explanation.figures:
        yield from (_Line(), *_lines(figure, local))
    for correction in explanation.corrections:
        yield from (_Line(), *_corrected(correction, local))
    if not explanation.figures:
        yield _Line(f"No event has moved such a figure of {explanation.member}.")


def _lines(figure: "Figure", local: "LocalTime") -> Iterator[_Line]:
    from domain.core.money import readable

    heading = f"{figure.title}: {figure.currency} {readable(figure.amount)}"
    yield _Line(heading, is_heading=True)
    for each in figure.movements:
        says = f"{local.day(each.time)}  {each.says}"
        yield _line(each.amount, 0, says, each.rule, each.position)
        yield from _steps(each.steps, 1)
    yield _line(figure.amount, 0, "In all, as in the ledger", None, None)


def _corrected(correction: "CorrectionOfMember", local: "LocalTime") -> Iterator[_Line]:
    from domain.core.money import readable

    heading = f"Correction {correction.correction} [{correction.position}]"
    yield _Line(heading, is_heading=True)
    by = f" by {correction.by}" if correction.by else ""
    by += f", and approved by {correction.approver}," if correction.approver else ""
    reason = f": {correction.reason}" if correction.reason else ""
    yield _Line(f"Recorded{by} at {local.readable(correction.recorded)}{reason}")
    for x in correction.figures:
        says = f"{x.title}, from {x.currency} {readable(x.before)} to {readable(x.after)}"
        yield _line(x.after - x.before, 0, says, None, None)


def _steps(steps: "list[Step]", depth: int) -> Iterator[_Line]:
    for step in steps:
        says = f"{step.says} = {step.working}" if step.working else step.says
        yield _line(step.amount, depth, says, step.rule, step.position)
        yield from _steps(step.steps, depth + 1)


def _line(
    amount: int | None, depth: int, says: str, rule: str | None, position: int | None
) -> _Line:
    """Each depth has its own column of amounts, so that only the first adds up to the figure."""
    from domain.core.money import readable
    from projections.explanations.context import rule_name

    figure = "" if amount is None else readable(amount)
    sources = (f" ({rule_name(rule)})" if rule else "") + (f" [{position}]" if position else "")
    bars = "    |" * depth
    return _Line(says + sources, f"{bars}{figure:>{AMOUNT_WIDTH}}  ", bars)
