"""A store as it would be with more commands, for a trial that may correct its own."""

from collections.abc import Sequence
from typing import Any, cast

from eventsourcing.persistence import StoredEvent

from consumers.log.store import PAGE, Store, StoredCommand, StoredRecord


def with_unwritten(store: Store) -> Store:
    """What is appended to the result is held in memory, and read as if it followed the log."""
    return cast(Store, _Unwritten(store))


class _Unwritten:
    def __init__(self, store: Store) -> None:
        self._store = store
        self._records: list[StoredRecord] = []
        self._commands: dict[str, StoredCommand] = {}
        self.recorder = self

    def __getattr__(self, name: str) -> Any:
        return getattr(self._store, name)

    def append(self, records: Sequence[StoredRecord], commands: Sequence[StoredCommand]) -> None:
        self._records += records
        self._commands |= {each.id: each for each in commands}

    def last_record(self) -> StoredRecord | None:
        return self._records[-1] if self._records else self._store.last_record()

    def records(self, after: int, limit: int = PAGE) -> list[StoredRecord]:
        held = [each for each in self._records if each.position > after]
        return (self._store.records(after, limit) + held)[:limit]

    def command(self, id: str) -> StoredCommand | None:
        return self._commands.get(id) or self._store.command(id)

    def command_at(self, position: int) -> StoredCommand | None:
        held = (each for each in self._commands.values() if each.position >= position)
        return self._store.command_at(position) or next(held, None)

    def select_events(
        self,
        originator_id: str,
        *,
        gt: int | None = None,
        lte: int | None = None,
        desc: bool = False,
        limit: int | None = None,
    ) -> list[StoredEvent]:
        events = [*self._store.recorder.select_events(originator_id, gt=gt, lte=lte)] + [
            StoredEvent(id, version, topic, state)
            for _, id, version, topic, state in self._records
            if id == originator_id and (gt or 0) < version and (lte is None or version <= lte)
        ]
        return events[:: -1 if desc else 1][:limit]
