"""Plain lines that fit the terminal. They need none of Rich's console, which is slow to load."""

import os
import re
from contextlib import suppress

# Words are not wrapped into a column narrower than this.
NARROWEST = 12


def line_width() -> int:
    """`COLUMNS`, or else the terminal's, or else 80."""
    if (given := os.environ.get("COLUMNS", "")).isdecimal():
        return int(given) or 80
    for stream in range(3):
        with suppress(OSError):
            return os.get_terminal_size(stream).columns or 80
    return 80


def hanging(lead: str, words: str, room: int, under: str = "") -> list[str]:
    """Words wrapped beside `lead`, with `under` below it. No word or figure is ever broken."""
    if _columns(lead + words) <= room:
        return [lead + words]
    # The pattern counts characters, and some take two columns.
    room = max(NARROWEST, room - len(lead) - (_columns(words) - len(words)))
    # Each line is as many words as fit, or else one.
    first, *others = re.findall(rf"[^ ].{{0,{room - 1}}}(?<! )(?= |$)|[^ ]+", words) or [""]
    return [lead + first, *(under.ljust(len(lead)) + each for each in others)]


def _columns(text: str) -> int:
    if text.isascii():
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)
