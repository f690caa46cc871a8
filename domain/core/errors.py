"""The ways in which work is turned down or fails."""

from collections.abc import Iterable
from difflib import get_close_matches


class Refusal(Exception):
    """A well-formed command that the rules do not allow in the present state."""

    def __init__(self, code: str, message: str, rule: str | None = None) -> None:
        super().__init__(message)
        self.code = code
        self.message = message
        self.rule = rule


class Malformed(Exception):
    """Input that cannot be understood. The message names the place and the cause."""


class Damaged(Exception):
    """A log, or a stream of it, that is not as it was written or cannot be read."""


class Inconsistent(Damaged):
    """A guard of money or history has failed. Unlike an `assert`, no flag turns it off."""


class Unreachable(Exception):
    """A database or broker that cannot be reached or cannot do its work. It may be retried."""


def suggestion(name: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown name: the likeliest, or a short list of all."""
    by_lower = {each.lower(): each for each in sorted(known)}
    if close := get_close_matches(name.lower(), by_lower, n=1):
        return f"; did you mean {by_lower[close[0]]}?"
    return f"; expected one of {', '.join(by_lower.values())}" if 0 < len(by_lower) <= 20 else ""
