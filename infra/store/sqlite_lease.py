"""A lease beside a SQLite database: a lock on an empty file, which dies with its process."""

import sqlite3
from hashlib import sha256
from pathlib import Path

from domain.core.errors import Unreachable


class SqliteLease:
    """SQLite does the locking, as it knows how to on every platform."""

    def __init__(self, db: str, job: str) -> None:
        name = f"{Path(db).resolve()}-lease-{sha256(job.encode()).hexdigest()[:8]}"
        self._path = db if db == ":memory:" else name
        self._connection: sqlite3.Connection | None = None

    def is_held(self) -> bool:
        try:
            if self._connection is None:
                self._connection = sqlite3.connect(self._path, timeout=0, isolation_level=None)
            if not self._connection.in_transaction:
                self._connection.execute("PRAGMA journal_mode = OFF")
                self._connection.execute("BEGIN IMMEDIATE")
        except sqlite3.Error as error:
            if error.sqlite_errorcode & 0xFF != sqlite3.SQLITE_BUSY:
                raise Unreachable(f"{self._path}: {error}") from error
            return False
        return True

    def close(self) -> None:
        if self._connection:
            self._connection.close()
            self._connection = None
