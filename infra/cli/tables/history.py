"""The commands of a log, and what a correction changes."""

from collections.abc import Iterator
from typing import Any

from pydantic_core import to_json

from domain.core.times import LocalTime
from enquiries.corrections import Detail
from enquiries.history import Item
from infra.cli.tables.layout import Cell, say, show_lines, show_table
from projections.explanations.corrections import CorrectedMember

_ABOUT = ("default", "fund", "service", "auction", "proposal", "member", "amount", "reason")


def show_history(items: list[Item], local: LocalTime) -> None:
    rows: list[list[Cell]] = [
        [
            str(x.position),
            x.id,
            str(local.day(x.at)),
            _who(x.by, x.approver),
            _brief(x),
            _status(x),
        ]
        for x in items
    ]
    if rows:
        show_table("", ["Position", "Id", "Day", "By", "Command", "Standing"], rows)
    else:
        say("There are no such commands.")


def show_detail(detail: Detail, local: LocalTime) -> None:
    for item in (detail.command, *detail.changed):
        show_lines(f"{item.id}: {_status(item)}", *_story(item, local))
        say()
    if detail.command.type == "correct":
        show_members(detail.members)


def show_members(members: list[CorrectedMember]) -> None:
    if not members:
        say("The correction changes no member's figures.\n")
        return
    figures = [(x, figure) for x in members for figure in x.figures]
    rows: list[list[Cell]] = [
        [x.member, y.title, x.currency, y.before, y.after, y.after - y.before - y.other_reasons]
        for x, y in figures
    ]
    headings = ["Member", "Figure", "Currency", "Before", "After", "By the correction"]
    if is_apart := any(y.other_reasons for _, y in figures):
        headings.append("For other reasons")
        rows = [[*row, y.other_reasons] for row, (_, y) in zip(rows, figures, strict=True)]
    show_table("Members' figures", headings, rows)
    if is_apart:
        say("Other reasons: this release decides some of the old commands differently.\n")
    due: list[list[Cell]] = [
        [x.member, x.currency, max(0, x.falls_due), max(0, -x.falls_due)]
        for x in members
        if x.falls_due
    ]
    if due:
        show_table("What falls due", ["Member", "Currency", "From it", "To it"], due)


def _story(item: Item, local: LocalTime) -> Iterator[str]:
    yield _words(item.command) + (" (the rest is sealed)" if item.sealed else "")
    by = f" by {who}" if (who := _who(item.by, item.approver)) else ""
    yield f"Dated {local.readable(item.at)}. Recorded{by} at {local.readable(item.recorded)}."
    for each in item.corrections:
        by = f" by {who}" if (who := _who(each.by, each.approver)) else ""
        when = f"at {local.readable(each.recorded)}, in {each.correction}"
        yield f"{each.action.capitalize()}{by} {when}: {each.reason}"
        if each.was and each.action == "replaced":
            yield f"It had been: {_words(each.was)}"


def _words(command: dict[str, Any]) -> str:
    fields = (
        f"{name}: {value if isinstance(value, str) else to_json(value).decode()}"
        for name, value in command.items()
        if name not in ("type", "at", "by")
    )
    return f"{command['type']} {', '.join(fields)}"


def _brief(item: Item) -> str:
    named = (item.command.get(name) for name in _ABOUT)
    return " ".join([item.type, *(each for each in named if isinstance(each, str))])


def _status(item: Item) -> str:
    if item.standing == "stands":
        return "stands"
    last = item.corrections[0 if item.standing == "inserted" else -1]
    return f"{item.standing} by {last.correction}"


def _who(by: str | None, approver: str | None) -> str | None:
    return f"{by}, approved by {approver}" if approver else by
