"""The list of checks. Each sees the books as they are before its command is decided.

The command may yet be refused, so a check takes nothing in it for granted. It only peeks.
"""

from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar

from domain.core.command import Command
from domain.model.books import Books

Check = Callable[[Any, Books], None]
C = TypeVar("C", bound=Check)

_CHECKS: list[tuple[tuple[type[Command], ...], tuple[str, ...], Check]] = []


def before(*commands: type[Command], having: tuple[str, ...] = ("type",)) -> Callable[[C], C]:
    """Make a check of these commands and their subclasses, if they have one of these fields."""

    def register(check: C) -> C:
        _CHECKS.append((commands, having, check))
        _checks_for.cache_clear()
        return check

    return register


def look_for_slips(command: Command, books: Books) -> None:
    kind: type = type(command)
    for check in _checks_for(kind):
        check(command, books)


@cache
def _checks_for(kind: type[Command]) -> tuple[Check, ...]:
    return tuple(
        check
        for commands, having, check in _CHECKS
        if issubclass(kind, commands) and kind.model_fields.keys() & having
    )
