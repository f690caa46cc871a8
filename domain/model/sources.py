"""What a decision may ask of the world. Whatever it takes from here, its events record."""

from collections.abc import Iterator
from datetime import date
from typing import Any, Protocol, cast

from domain.core.aggregate import Change
from domain.model.corrections import Log
from domain.rulebook.model import Rulebook


class Sources(Protocol):
    def edition(self, name: str) -> Rulebook:
        """A shipped edition. An unknown name is refused."""

    def holidays(self, calendar: str, year: int) -> frozenset[date]:
        """A calendar's public holidays. An unknown calendar is refused."""

    def bulk(self, hash: str) -> bytes:
        """Bulk data, whether it is stored or came with the command being decided."""

    def stage(self, content: bytes) -> str:
        """Hold bulk data for an event to name, and return its hash."""

    def changes(self, id: str, version: int) -> Iterator[Change]:
        """An aggregate's past from `version`, newest first, for a command that `reads_log`."""

    def log(self) -> Log:
        """The commands so far, for a correction."""


class _Overridden:
    def __init__(self, sources: Sources, methods: dict[str, Any]) -> None:
        vars(self).update(methods, _sources=sources)

    def __getattr__(self, name: str) -> Any:
        return getattr(vars(self)["_sources"], name)


def overridden(sources: Sources, **methods: Any) -> Sources:
    """The same sources, but for some of their methods."""
    return cast(Sources, _Overridden(sources, methods))
