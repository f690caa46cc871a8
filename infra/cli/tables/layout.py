"""Tables for people. A figure is never cut short, and users' text is never read as markup."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import chain, repeat, zip_longest

from rich.cells import cell_len
from rich.console import Console
from rich.segment import Segment, Segments
from rich.text import Text

from domain.core.money import readable
from infra.cli.tables.wrapping import NARROWEST

# An int is an amount in minor units. Give any other number as text.
Cell = str | int | Text | None

_INDENT = 2
# Between two columns.
_GAP = 3


def _console() -> Console:
    return Console(markup=False, highlight=False, emoji=False)


def say(text: str = "", style: str | None = None) -> None:
    _console().print(text, style=style, soft_wrap=True)


def show_lines(first: str | Text, *others: str | Text) -> None:
    """One item of a list: a line, and others set in below it. Each is wrapped to fit."""
    console = _console()
    for at, line in enumerate((first, *others)):
        indent = " " * _INDENT * bool(at)
        for part in _text(line).wrap(console, console.width - len(indent)):
            part.rstrip()
            console.print(Text(indent) + part, soft_wrap=True)


def show_table(
    title: str, headings: Sequence[str], rows: Iterable[Sequence[Cell]], total: Sequence[Cell] = ()
) -> None:
    """A table as wide as the terminal at most: with its words wrapped, or else as a list."""
    rows, console = list(rows), _console()
    cells = [[_text(cell) for cell in row] for row in (*rows, *([total] if total else []))]
    if title:
        show_lines(Text(title, style="bold"))
    if (widths := _widths(headings, cells, console.width)) is None:
        return _show_list(headings, cells, console.width)
    is_amount = [any(isinstance(row[at], int) for row in rows) for at in range(len(headings))]
    draw = partial(_draw_row, console, list(zip(widths, is_amount, strict=True)))
    rule = ("-" if console.options.ascii_only else "─") * (sum(widths) + _GAP * (len(widths) - 1))
    segments = [*draw(list(map(Text, headings)), "dim"), Segment(rule), Segment.line()]
    for at, row in enumerate(cells):
        segments += draw(row, "bold" if at == len(rows) else "")
    console.print(Segments(segments), crop=False)
    return console.print()


def _draw_row(
    console: Console, columns: list[tuple[int, bool]], row: list[Text], style: str
) -> Iterator[Segment]:
    """Rich's own table takes a millisecond a row, and a default can have thousands."""
    wrapped = [
        [cell] if cell.cell_len <= width else list(cell.wrap(console, width))
        for cell, (width, _) in zip(chain(row, repeat(Text())), columns, strict=False)
    ]
    for parts in zip_longest(*wrapped, fillvalue=Text()):
        for at, (part, (width, is_amount)) in enumerate(zip(parts, columns, strict=True)):
            if len(wrapped[at]) > 1:
                part.rstrip()
            padding = " " * (width - part.cell_len)
            yield Segment(" " * _GAP * bool(at) + padding * is_amount)
            its_style = console.get_style(f"{style} {part.style}".strip() or "none")
            yield from Segment.apply_style(part.render(console), its_style)
            yield Segment(padding * (not is_amount))
        yield Segment.line()


def _widths(headings: Sequence[str], cells: list[list[Text]], room: int) -> list[int] | None:
    """The columns' widths, narrowed until they fit. No word or figure is ever broken."""
    columns = [
        [heading, *(row[at].plain for row in cells if at < len(row))]
        for at, heading in enumerate(headings)
    ]
    widths = [max(map(cell_len, column)) for column in columns]
    least = [
        max((cell_len(word) for text in column for word in text.split()), default=0)
        for column in columns
    ]
    least = [max(word, min(width, NARROWEST)) for word, width in zip(least, widths, strict=True)]
    for _ in range(sum(widths) + _GAP * (len(widths) - 1) - room):
        widest = max(range(len(widths)), key=lambda at: widths[at] - least[at])
        if widths[widest] == least[widest]:
            return None
        widths[widest] -= 1
    return widths


def _show_list(headings: Sequence[str], cells: list[list[Text]], room: int) -> None:
    """Each row's first cell, and under it the others with their headings, as many as fit a line."""
    for first, *others in cells:
        lines: list[Text] = []
        for name, cell in zip(headings[1:], others, strict=False):
            if cell.plain:
                named = Text.assemble((f"{name}: " if name else "", "dim"), cell)
                if lines and _INDENT + lines[-1].cell_len + _GAP + named.cell_len <= room:
                    lines[-1] += Text(" " * _GAP) + named
                else:
                    lines.append(named)
        show_lines(Text.assemble((f"{headings[0]} ".lstrip(), "dim"), first), *lines)
    say()


def _text(cell: Cell) -> Text:
    if isinstance(cell, int):
        return Text(readable(cell), style="" if cell else "dim")
    return cell if isinstance(cell, Text) else Text(cell or "")
