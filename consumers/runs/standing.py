"""What has become of a file's commands in the log, which corrections from anywhere may change."""

from collections.abc import Container
from datetime import datetime
from typing import Any

from pydantic_core import from_json

from consumers.log.store import Store
from consumers.runs.memory import Logged, short_digest
from domain.model.corrections import Corrections
from domain.record import read_record


class Standing:
    def __init__(self, store: Store, corrections: Corrections) -> None:
        self._store, self._corrections = store, corrections

    def content(self, id: str) -> dict[str, Any] | None:
        """What a command now says, or None if it is void or unknown."""
        if last := self._corrections.last(id):
            return last.after.command if last.after else None
        stored = self._store.command(id)
        return from_json(stored.sealed)["command"] if stored else None

    def time(self, id: str) -> datetime | None:
        if last := self._corrections.last(id):
            return last.after.at if last.after else None
        stored = self._store.command(id)
        rows = self._store.records(stored.position - 1, 1) if stored else []
        return read_record(rows[0].state, rows[0].topic).time if rows else None

    def is_corrected(self, id: str) -> bool:
        return self._corrections.last(id) is not None

    def is_overtaken(self, id: str, digest: str) -> bool:
        """Whether a correction has voided the command, or left it with other content."""
        return self.is_corrected(id) and digest not in self._digests(id)

    def refreshed(self, logged: Logged, in_file: Container[str]) -> Logged | None:
        if not self.is_overtaken(logged.id, logged.digest):
            return logged if self.content(logged.id) else None
        digests = sorted(self._digests(logged.id), key=lambda each: each not in in_file)
        return logged._replace(digest=digests[0]) if digests else None

    def _digests(self, id: str) -> list[str]:
        last = self._corrections.last(id)
        if last is None or last.after is None:
            return []
        # In a file, a replacement that had no time has that of its place.
        content, dated = last.after.command, {"at": last.after.at.isoformat()}
        return [short_digest(content | dated), short_digest(content)]
