"""What a decision may ask of the world. Whatever it takes from here, its events record."""

from collections.abc import Iterator
from datetime import date
from typing import Protocol

from domain.core.aggregate import Change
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
