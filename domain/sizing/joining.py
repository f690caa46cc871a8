"""Putting sheets together: the services of a fund on one day, or a day and its amendment."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from domain.sizing.names import Names, name_key
from domain.sizing.sheets import ABSENT, Sheet, check_size, pack_rows

SCENARIOS_NAMED = 3


def aligned(sheets: Mapping[str, Sheet]) -> dict[str, Sheet]:
    """The sheets of one day, with each scenario spelt as the first that has it spells it."""
    found: dict[str, Sheet] = {}
    for name, sheet in sheets.items():
        if any(sheet.columns != each.columns for each in found.values()):
            known = [column for each in found.values() for column in each.columns]
            sheet = replace(sheet, columns=_respelt(sheet.columns, known))
        found[name] = sheet
    return found


def _respelt(columns: Sequence[str], known: Sequence[str]) -> list[str]:
    names, taken, respelt = Names(known), set(columns), []
    for column in columns:
        meant = names.meant(column)
        # Two columns of a sheet must stay two.
        respelt.append(meant if meant and meant not in taken else column)
        taken.add(respelt[-1])
    return respelt


def scenarios_apart(sheets: Mapping[str, Sheet]) -> str | None:
    """The scenarios that only some of a day's sheets have, in words."""
    first = next(iter(sheets.values()))
    if all(sheet.columns == first.columns for sheet in sheets.values()):
        return None
    shared = set.intersection(*({*map(name_key, sheet.columns)} for sheet in sheets.values()))
    said = []
    for service, sheet in sheets.items():
        if own := [repr(each) for each in sheet.columns if name_key(each) not in shared]:
            more = len(own) - SCENARIOS_NAMED
            named = ", ".join(own[:SCENARIOS_NAMED]) + (f" and {more:,} more" if more > 0 else "")
            said.append(f"only {service} has {named}")
    return "; ".join(said) or None


def amended(before: Sheet | None, given: Sheet, members: Sequence[str]) -> bytes:
    """`before`, with each figure of `given` in its place. `members` are those of `given`'s rows."""
    kept = before.columns if before else []
    names = _respelt(given.columns, kept)
    columns = sorted({*kept, *names})
    check_size(len({*members, *(before.members if before else ())}), len(columns))

    def spread(figures: Sequence[int], its_columns: Sequence[str], absent: int) -> list[int]:
        if its_columns == columns:
            return list(figures)
        by_name = dict(zip(its_columns, figures, strict=True))
        return [by_name.get(column, absent) for column in columns]

    rows = (
        {x: spread(before.row(n), kept, 0) for n, x in enumerate(before.members)} if before else {}
    )
    changes: dict[str, list[int]] = {}
    for place, member in enumerate(members):
        row = spread(given.row(place), names, ABSENT)
        changes[member] = _together(member, changes[member], row) if member in changes else row
    for member, row in changes.items():
        old = rows.get(member) or [0] * len(columns)
        rows[member] = [x if new == ABSENT else new for x, new in zip(old, row, strict=True)]
    return pack_rows(given.kind, columns, rows)


def _together(member: str, one: Sequence[int], other: Sequence[int]) -> list[int]:
    """The rows of one member under two spellings."""
    pairs = list(zip(one, other, strict=True))
    if any(x not in (0, ABSENT) and y not in (0, ABSENT) for x, y in pairs):
        raise ValueError(f"{member} has a figure twice, under two spellings of its name")
    return [y if x == ABSENT or (x == 0 and y != ABSENT) else x for x, y in pairs]
