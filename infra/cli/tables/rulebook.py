"""Rulebooks, and the changes between two, as tables."""

from collections.abc import Iterable, Sequence

from domain.rulebook.model import Rulebook
from domain.rulebook.outline import outline
from domain.rulebook.parameters import Difference, Parameter
from infra.cli.tables.layout import Cell, say, show_table
from infra.files.rulebooks import lenders

_KINDS = {
    "changed": "Changed",
    "added": "Only in {after}",
    "removed": "Only in {before}",
    "renumbered": "Renumbered",
}


def show_heading(rulebook: Rulebook) -> None:
    since = f", in force from {rulebook.in_force_from}" if rulebook.in_force_from else ""
    say(f"Edition {rulebook.edition}: {rulebook.title}{since}", "bold")
    for each in rulebook.borrows:
        say(f"Borrows from {each.edition}: {', '.join(each.parts)}. {each.note or ''}".rstrip())
    say()


def show_waterfalls(rulebook: Rulebook, funds: Iterable[str]) -> None:
    for fund in funds:
        steps = outline(rulebook, fund)
        rows: list[list[Cell]] = [
            ["", "", f"+ {source}", ""] if place else [str(at), step.rule, source, step.only]
            for at, step in enumerate(steps, 1)
            for place, source in enumerate(step.sources)
        ]
        headings = ["", "Rule", "Who pays (+ shares pro rata)", "Only for"]
        width = len(headings) - (not any(step.only for step in steps))
        title = f"Waterfall of {fund} ({rulebook.funds[fund].currency})"
        show_table(title, headings[:width], [row[:width] for row in rows])


def show_parameters(rulebook: Rulebook, parameters: Sequence[Parameter]) -> None:
    borrowed = lenders(rulebook)
    sections: dict[str, list[list[Cell]]] = {"General rules": []}
    # A fund's own tiers have been drawn.
    for parameter in (x for x in parameters if x.place[2:3] != ("waterfall",)):
        title, place = "General rules", parameter.place
        if fund := parameter.fund:
            subject = "" if place[0] == "funds" else f": {place[0].replace('_', ' ')}"
            title, place = f"Fund {fund} ({rulebook.funds[fund].currency}){subject}", place[2:]
        row: list[Cell] = [".".join(place), parameter.value, parameter.rule]
        if rulebook.borrows:
            row.append(borrowed.get(parameter.place))
        sections.setdefault(title, []).append([*row, parameter.note])
    headings = ["Parameter", "Value", "Rule", *(["Borrowed from"] * bool(rulebook.borrows)), "Note"]
    # The general rules come first, and then each fund's tables together.
    general, *by_fund = sections.items()
    for title, rows in (general, *sorted(by_fund, key=lambda each: each[0].rpartition(")")[0])):
        width = len(headings) - (not any(row[-1] for row in rows))
        show_table(title, headings[:width], [row[:width] for row in rows])


def show_changes(before: Rulebook, after: Rulebook, differences: Sequence[Difference]) -> None:
    for kind, title in _KINDS.items():
        rows: list[list[Cell]] = []
        for each in differences:
            if each.kind == kind:
                sides = [side for side in (each.before, each.after) if side]
                rows.append([each.name, *(x for y in sides for x in (y.value, y.rule))])
        editions = {"added": [after], "removed": [before]}.get(kind, [before, after])
        headings = ["Parameter", *(x for each in editions for x in (each.edition, "Rule"))]
        if rows:
            show_table(title.format(before=before.edition, after=after.edition), headings, rows)
    if not differences:
        say(f"Editions {before.edition} and {after.edition} do not differ.")
