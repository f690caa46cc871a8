"""Tables for people. A figure is never cut short, and users' text is never read as markup."""

from collections.abc import Iterable, Sequence

from rich import box
from rich.console import Console
from rich.measure import Measurement
from rich.table import Table
from rich.text import Text

from domain.core.money import readable

# An int is an amount in minor units. Give any other number as text.
Cell = str | int | Text | None

_AMPLE_WIDTH = 10_000


def _console() -> Console:
    return Console(markup=False, highlight=False, emoji=False)


def say(text: str = "", style: str | None = None) -> None:
    _console().print(text, style=style, soft_wrap=True)


def show_table(
    title: str, headings: Sequence[str], rows: Iterable[Sequence[Cell]], total: Sequence[Cell] = ()
) -> None:
    rows = list(rows)
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, header_style="dim")
    for column, heading in enumerate(headings):
        is_amount = any(isinstance(row[column], int) for row in rows)
        table.add_column(Text(heading), justify="right" if is_amount else "left", no_wrap=True)
    for row in rows:
        table.add_row(*map(_text, row))
    if total:
        table.add_row(*map(_text, total), style="bold")
    if title:
        say(title, "bold")
    console = _console()
    console.width = Measurement.get(console, console.options.update_width(_AMPLE_WIDTH), table)[1]
    console.print(table)
    console.print()


def _text(cell: Cell) -> Text:
    if isinstance(cell, int):
        return Text(readable(cell), style="" if cell else "dim")
    return cell if isinstance(cell, Text) else Text(cell or "")
