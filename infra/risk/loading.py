"""Giving a command that records risk data the content of its file."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from domain.core.values import Frozen
from domain.model.risk_data import Kind
from domain.parsing import Fault, Invalid, parse
from infra.risk.options import ReadingOptions


class _Merge(Frozen):
    merge: bool


def with_sheets(
    kind: Kind,
    stage: Callable[[bytes], str],
    command: dict[str, Any],
    path: Path,
    name: str | None = None,
) -> dict[str, Any]:
    """The command with staged sheets in place of its reading options. `name` is for messages."""
    for field in command.keys() & {"rows", "days", "places", "read"}:
        raise Invalid([Fault((field,), "cannot be given with a file")])
    given = {field: command[field] for field in ReadingOptions.model_fields if field in command}
    options = parse(ReadingOptions, given)
    # Polars is slow to load, and most commands never need it.
    from infra.risk.reading import read_file

    merge = parse(_Merge, {"merge": command.get("merge", False)}).merge
    reading = read_file(path, kind, options, stage, name, merge=merge)
    days = {day.isoformat(): hash for day, hash in reading.days.items()}
    rest = {field: value for field, value in command.items() if field not in given}
    return rest | {
        "days": days,
        "places": reading.places,
        "read": reading.read.model_dump(mode="json"),
    }
