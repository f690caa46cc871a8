"""Tabs and no-break spaces, which look like plain spaces and break YAML."""

import re
import unicodedata

_NEAR = 5
_ODD_SPACE = re.compile("(?:^|[-:,{\\[]) *([\xa0\u2000-\u200b\u202f\u205f\u3000])")
_TAB = re.compile(r"^[ -]*(\t)")
_QUOTED_OR_COMMENT = re.compile(r""""[^"]*"|'[^']*'|(^| )#.*""")


def wrong_space(text: str, near: str, *, tabs: bool = False) -> str | None:
    """The line and the cause, if near that line another space does a plain one's work."""
    at = int(near) if near.isdigit() else 1
    lines = list(enumerate(text.split("\n"), 1))[max(0, at - 1 - _NEAR) : at + _NEAR]
    for number, line in sorted(lines, key=lambda each: abs(each[0] - at)):
        bare = _QUOTED_OR_COMMENT.sub(lambda found: "x" * len(found[0]), line)
        if found := _ODD_SPACE.search(bare) or (tabs and _TAB.search(bare)):
            return f"{number}: {space_named(found[1], found.start(1) + 1)}"
    return None


def space_named(space: str, column: int) -> str:
    name = (
        "tab"
        if space == "\t"
        else f"{unicodedata.name(space, 'space').lower()} (U+{ord(space):04X})"
    )
    return f"there is a {name} at column {column}; write plain spaces"
