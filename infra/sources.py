"""What decisions take from the world: editions, holidays and bulk data."""

from collections.abc import Iterator
from datetime import date
from functools import cache, cached_property
from hashlib import sha256
from pathlib import Path
from tempfile import TemporaryDirectory

from consumers.log.aggregates import backwards
from consumers.log.entries import StoredLog
from consumers.log.store import Store
from domain.core.aggregate import Change
from domain.core.errors import Refusal
from domain.model.corrections import Log
from domain.rulebook.model import Rulebook
from infra.files import rulebooks


class Staging:
    """Bulk data that has come with commands. It is stored only if an accepted event names it."""

    def __init__(self) -> None:
        self._hashes: set[str] = set()

    @cached_property
    def _folder(self) -> TemporaryDirectory[str]:
        return TemporaryDirectory(prefix="backstop-")

    def stage(self, content: bytes) -> str:
        hash = sha256(content).hexdigest()
        if hash not in self._hashes:
            Path(self._folder.name, hash).write_bytes(content)
            self._hashes.add(hash)
        return hash

    def get(self, hash: str) -> bytes | None:
        return Path(self._folder.name, hash).read_bytes() if hash in self._hashes else None

    def clear(self) -> None:
        self._hashes = set()
        if folder := vars(self).pop("_folder", None):
            folder.cleanup()


class StoredSources:
    def __init__(self, store: Store, staging: Staging) -> None:
        self._store = store
        self._staging = staging

    def edition(self, name: str) -> Rulebook:
        return rulebooks.edition(name)

    def holidays(self, calendar: str, year: int) -> frozenset[date]:
        return public_holidays(calendar, year)

    def bulk(self, hash: str) -> bytes:
        content = self._staging.get(hash) or self._store.bulk(hash)
        if content is None:
            raise Refusal("unknown_data", f"no data has been given with the hash {hash}")
        return content

    def stage(self, content: bytes) -> str:
        return self._staging.stage(content)

    def changes(self, id: str, version: int) -> Iterator[Change]:
        return backwards(self._store, id, version)

    def log(self) -> Log:
        return StoredLog(self._store)


@cache
def public_holidays(calendar: str, year: int) -> frozenset[date]:
    import holidays

    country, _, part = calendar.partition("-")
    try:
        return frozenset(holidays.country_holidays(country, subdiv=part or None, years=year))
    except NotImplementedError:
        raise Refusal("unknown_calendar", f"no holidays are known for {calendar}") from None
