"""A lease beside a SQLite database: a lock on an empty file, which its holder keeps touching.

A lock cannot be taken from a frozen process, so a file that has gone untouched is replaced.
"""

import os
import sqlite3
import time
from contextlib import suppress
from hashlib import sha256
from pathlib import Path

from domain.core.errors import Unreachable
from infra.store.lease import Lease


class SqliteLease(Lease):
    """SQLite does the locking, as it knows how to on every platform."""

    def __init__(self, db: str, job: str, seconds: float) -> None:
        super().__init__(job, seconds)
        self._path = Path(f"{Path(db).resolve()}-lease-{sha256(job.encode()).hexdigest()[:8]}")
        self._is_private = db == ":memory:"
        self._connection: sqlite3.Connection | None = None
        self._inode = 0

    def _take(self) -> bool:
        if self._is_private:
            return True
        try:
            self._connection = sqlite3.connect(
                self._path, timeout=0, isolation_level=None, check_same_thread=False
            )
            self._inode = self._path.stat().st_ino
            self._connection.execute("PRAGMA journal_mode = OFF")
            self._connection.execute("BEGIN IMMEDIATE")
        except (sqlite3.Error, OSError) as error:
            self._release()
            if getattr(error, "sqlite_errorcode", 0) & 0xFF != sqlite3.SQLITE_BUSY:
                raise Unreachable(f"{self._path}: {error}") from error
            with suppress(OSError):
                if time.time() - self._path.stat().st_mtime > self.seconds:
                    self._path.unlink()
            return False
        return self._renew()

    def _renew(self) -> bool:
        with suppress(OSError):
            if self._path.stat().st_ino == self._inode:
                os.utime(self._path)
                return True
        self._release()
        return self._is_private

    def _release(self) -> None:
        if self._connection:
            self._connection.close()
        self._connection = None
