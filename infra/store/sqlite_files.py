"""Two things about SQLite's files: checkpoints that cannot race, and read-only folders."""

import sqlite3
from contextlib import closing
from pathlib import Path

# A batch alone would fill SQLite's default of 4 MB, so each commit would be written twice.
MAX_WAL_BYTES = 40 << 20


def size_of_wal(path: Path) -> int:
    try:
        return Path(f"{path}-wal").stat().st_size
    except FileNotFoundError:
        return 0


def checkpoint(uri: str) -> None:
    """Move the write-ahead log into the database. The caller must hold the write lock.

    Before SQLite 3.51.3, a checkpoint that races another connection's commit can lose that commit
    (https://sqlite.org/wal.html#walresetbug), and an automatic one runs after the lock is let go.
    No connection can checkpoint inside its own transaction, so this opens another.
    """
    with closing(sqlite3.connect(uri, uri=True, isolation_level=None)) as other:
        other.execute("PRAGMA synchronous = FULL")
        other.execute("PRAGMA wal_checkpoint(PASSIVE)").fetchall()


def is_in_read_only_folder(error: BaseException | None) -> bool:
    """Whether opening failed because the files that go beside a database could not be made."""
    code = getattr(error, "sqlite_errorcode", 0) & 0xFF
    return code in (sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_READONLY)


def version_of(path: Path) -> tuple[int, int]:
    status = path.stat()
    return status.st_mtime_ns, status.st_size
