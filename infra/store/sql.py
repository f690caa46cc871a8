"""The store in SQL that every back end understands. A back end adds its types and transactions."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from contextlib import AbstractContextManager
from typing import Any

from eventsourcing.persistence import AggregateRecorder

from consumers.log.store import PAGE, StoredCommand, StoredRecord, StoredSnapshot, Tracking
from domain.core.errors import Damaged, Malformed
from projections.views import Head, RowChange

# The version of what is stored and cannot be rebuilt: events, commands, bulk data and notes.
FORMAT = 1

# Each table's columns and primary key. `{key}` is text that sorts by code point.
LOG_TABLES = {
    "stored_events": (
        "position {position} PRIMARY KEY, originator_id {key} NOT NULL, "
        "originator_version BIGINT NOT NULL, topic TEXT NOT NULL, state {bytes} NOT NULL, "
        "UNIQUE (originator_id, originator_version)"
    ),
    "commands": (
        "id {key} PRIMARY KEY, digest TEXT NOT NULL, position BIGINT NOT NULL UNIQUE, "
        "sealed {bytes} NOT NULL"
    ),
    "bulk": "hash {key} PRIMARY KEY, content {bytes} NOT NULL",
    "notes": "kind {key}, key {key}, content {bytes} NOT NULL, PRIMARY KEY (kind, key)",
}
DERIVED_TABLES = {
    "snapshots": (
        "id {key} PRIMARY KEY, version BIGINT NOT NULL, layout BIGINT NOT NULL, "
        "state {bytes} NOT NULL"
    ),
    "view_rows": "kind {key}, key {key}, content {bytes} NOT NULL, PRIMARY KEY (kind, key)",
    "view_tracking": (
        "id BIGINT PRIMARY KEY, position BIGINT NOT NULL, hash TEXT NOT NULL, "
        "source TEXT NOT NULL, layout BIGINT NOT NULL, bookmark TEXT NOT NULL"
    ),
}

_RECORD = "SELECT position, originator_id, originator_version, topic, state FROM stored_events"
_COMMAND = "SELECT id, digest, position, sealed FROM commands"
_KEYS_A_QUERY = 500
_AFTER_ALL_TEXT = "\U0010ffff"


def check_format(name: str, found: int) -> None:
    if found > FORMAT:
        raise Malformed(
            f"{name}: written by a later version of Backstop (format {found}; this version "
            f"reads up to {FORMAT}). Upgrade Backstop to open it."
        )


def check_tables(name: str, tables: set[str]) -> None:
    if tables and (lost := set(LOG_TABLES) - tables):
        raise Damaged(f"{name}: the database has lost its table {min(lost)}")


class SqlStore(ABC):
    # Safe to show: it has no password.
    name: str
    is_set_up = True

    @property
    @abstractmethod
    def recorder(self) -> AggregateRecorder: ...

    @abstractmethod
    def writing(self) -> AbstractContextManager[object]: ...

    @abstractmethod
    def reading(self) -> AbstractContextManager[object]: ...

    @abstractmethod
    def close(self) -> None: ...

    @abstractmethod
    def select(self, sql: str, *values: object) -> list[Any]:
        """The rows of a query as tuples. `?` stands for each value."""

    @abstractmethod
    def change(self, sql: str, rows: Sequence[Sequence[object]] = ((),)) -> None:
        """Run a statement once for each row of values."""

    def last_record(self) -> StoredRecord | None:
        rows = self.select(f"{_RECORD} ORDER BY position DESC LIMIT 1")
        return StoredRecord(*rows[0]) if rows else None

    def records(self, after: int, limit: int = PAGE) -> list[StoredRecord]:
        rows = self.select(f"{_RECORD} WHERE position > ? ORDER BY position LIMIT ?", after, limit)
        return list(map(StoredRecord._make, rows))

    def append(self, records: Sequence[StoredRecord], commands: Sequence[StoredCommand]) -> None:
        with self.writing():
            self._insert("stored_events", records)
            self._insert("commands", commands)

    def command(self, id: str) -> StoredCommand | None:
        rows = self.select(f"{_COMMAND} WHERE id = ?", id)
        return StoredCommand(*rows[0]) if rows else None

    def commands_named(self, ids: Sequence[str]) -> list[StoredCommand]:
        return [StoredCommand(*row) for row in self._among(f"{_COMMAND} WHERE id", ids)]

    def command_at(self, position: int) -> StoredCommand | None:
        rows = self.select(f"{_COMMAND} WHERE position >= ? ORDER BY position LIMIT 1", position)
        return StoredCommand(*rows[0]) if rows else None

    def commands(self, after: int, up_to: int) -> list[StoredCommand]:
        sql = f"{_COMMAND} WHERE position > ? AND position <= ? ORDER BY position"
        return list(map(StoredCommand._make, self.select(sql, after, up_to)))

    def count_commands(self) -> int:
        return int(self.select("SELECT COUNT(*) FROM commands")[0][0])

    def bulk(self, hash: str) -> bytes | None:
        return self._content("SELECT content FROM bulk WHERE hash = ?", hash)

    def bulk_hashes(self) -> set[str]:
        return {hash for (hash,) in self.select("SELECT hash FROM bulk")}

    def put_bulk(self, hash: str, content: bytes) -> None:
        self.change("INSERT INTO bulk VALUES (?, ?) ON CONFLICT DO NOTHING", [(hash, content)])

    def snapshot(self, id: str) -> StoredSnapshot | None:
        rows = self.select("SELECT id, version, layout, state FROM snapshots WHERE id = ?", id)
        return StoredSnapshot(*rows[0]) if rows else None

    def snapshot_versions(self, layout: int) -> dict[str, int]:
        return dict(self.select("SELECT id, version FROM snapshots WHERE layout = ?", layout))

    def put_snapshots(self, snapshots: Sequence[StoredSnapshot]) -> None:
        self._upsert("snapshots", "id", ("version", "layout", "state"), snapshots)

    def drop_snapshots(self) -> None:
        self.change("DELETE FROM snapshots")

    def tracking(self) -> Tracking | None:
        rows = self.select("SELECT position, hash, source, layout, bookmark FROM view_tracking")
        return Tracking(Head(*rows[0][:3]), *rows[0][3:]) if rows else None

    def row(self, table: str, key: str) -> bytes | None:
        return self._content("SELECT content FROM view_rows WHERE kind = ? AND key = ?", table, key)

    def rows(self, table: str, prefix: str = "") -> list[tuple[str, bytes]]:
        return self._keyed("view_rows", table, prefix)

    def put_rows(self, changes: Iterable[RowChange], tracking: Tracking) -> None:
        head = tracking.head
        with self.writing():
            self._put_keyed("view_rows", list(changes))
            self._upsert(
                "view_tracking",
                "id",
                ("position", "hash", "source", "layout", "bookmark"),
                [(1, head.position, head.hash, head.source, tracking.layout, tracking.bookmark)],
            )

    def count_rows(self) -> int:
        return int(self.select("SELECT COUNT(*) FROM view_rows")[0][0])

    def drop_rows(self) -> None:
        with self.writing():
            self.change("DELETE FROM view_rows")
            self.change("DELETE FROM view_tracking")

    def notes_named(self, kind: str, keys: Sequence[str]) -> dict[str, bytes]:
        return dict(
            self._among("SELECT key, content FROM notes WHERE kind = ? AND key", keys, kind)
        )

    def note_kinds(self) -> set[str]:
        return {kind for (kind,) in self.select("SELECT DISTINCT kind FROM notes")}

    def note(self, kind: str, key: str) -> bytes | None:
        return self._content("SELECT content FROM notes WHERE kind = ? AND key = ?", kind, key)

    def notes(self, kind: str, prefix: str = "") -> list[tuple[str, bytes]]:
        return self._keyed("notes", kind, prefix)

    def put_note(self, kind: str, key: str, content: bytes | None) -> None:
        self._put_keyed("notes", [(kind, key, content)])

    def _among(self, sql: str, keys: Sequence[str], *values: object) -> list[Any]:
        """The rows of a query that ends with a column, where that is one of the keys."""
        rows = []
        for at in range(0, len(keys), _KEYS_A_QUERY):
            some = keys[at : at + _KEYS_A_QUERY]
            rows += self.select(f"{sql} IN ({', '.join('?' * len(some))})", *values, *some)
        return rows

    def _content(self, sql: str, *values: object) -> bytes | None:
        rows = self.select(sql, *values)
        return rows[0][0] if rows else None

    def _keyed(self, table: str, kind: str, prefix: str) -> list[tuple[str, bytes]]:
        sql = (
            f"SELECT key, content FROM {table} WHERE kind = ? AND key >= ? AND key < ? ORDER BY key"
        )
        return self.select(sql, kind, prefix, prefix + _AFTER_ALL_TEXT)

    def _put_keyed(self, table: str, rows: Sequence[RowChange]) -> None:
        self._upsert(table, "kind, key", ("content",), [row for row in rows if row[2] is not None])
        if gone := [row[:2] for row in rows if row[2] is None]:
            self.change(f"DELETE FROM {table} WHERE kind = ? AND key = ?", gone)

    def _upsert(
        self, table: str, key: str, columns: Sequence[str], rows: Sequence[Sequence[object]]
    ) -> None:
        changes = ", ".join(f"{column} = excluded.{column}" for column in columns)
        self._insert(table, rows, f"ON CONFLICT ({key}) DO UPDATE SET {changes}")

    def _insert(self, table: str, rows: Sequence[Sequence[object]], ending: str = "") -> None:
        """Add whole rows, no two of which have the same key."""
        if rows:
            marks = ", ".join("?" * len(rows[0]))
            self.change(f"INSERT INTO {table} VALUES ({marks}) {ending}", rows)
