"""The embedded store: the `eventsourcing` library's SQLite recorder, in our own transactions."""

import sqlite3
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from typing import Any, cast
from uuid import uuid4

from eventsourcing.sqlite import (
    SQLiteApplicationRecorder,
    SQLiteConnection,
    SQLiteConnectionPool,
    SQLiteCursor,
    SQLiteDatastore,
)

from domain.core.errors import Damaged, Malformed, Unreachable
from infra.store import sqlite_files as files
from infra.store.sql import DERIVED_TABLES, FORMAT, LOG_TABLES, SqlStore, check_format, check_tables

APPLICATION_ID = int.from_bytes(b"BSTP")
LOCK_TIMEOUT_SECONDS = 60
_TYPES = {"position": "INTEGER", "key": "TEXT", "bytes": "BLOB"}


class _Connection(SQLiteConnection):
    def __init__(self, raw: sqlite3.Connection) -> None:
        super().__init__(raw, max_age=None)
        self.raw = raw


class _Pool(SQLiteConnectionPool):
    """Unlike the library's, its connections change nothing in a file until they are told to."""

    def _create_connection(self) -> SQLiteConnection:
        raw = sqlite3.connect(
            self.db_name,
            timeout=LOCK_TIMEOUT_SECONDS,
            isolation_level=None,
            check_same_thread=False,
            uri=True,
        )
        raw.execute("PRAGMA synchronous = FULL")
        raw.execute("PRAGMA cache_size = -32000")
        raw.execute("PRAGMA wal_autocheckpoint = 0")  # `_lock` does it, and safely.
        raw.execute(f"PRAGMA journal_size_limit = {files.MAX_WAL_BYTES}")
        return _Connection(raw)


class _Datastore(SQLiteDatastore):
    """Lets the recorder join the transaction in which a command is being decided."""

    def __init__(self, uri: str, name: str) -> None:
        super().__init__(uri, originator_id_type="text")
        self.pool = _Pool(db_name=uri, max_overflow=100, pool_timeout=LOCK_TIMEOUT_SECONDS)
        self.name = name
        self._local = threading.local()

    @property
    def joined(self) -> sqlite3.Connection | None:
        return getattr(self._local, "raw", None)

    @contextmanager
    def transaction(self, *, commit: bool) -> Iterator[SQLiteCursor]:
        with self.begin(write=commit) as raw:
            cursor = raw.cursor()
            cursor.row_factory = sqlite3.Row
            yield SQLiteCursor(cursor)

    @contextmanager
    def connection(self, *, write: bool) -> Iterator[sqlite3.Connection]:
        try:
            with self.get_connection(commit=write) as connection:
                yield cast(_Connection, connection).raw
        except TimeoutError:
            raise Unreachable(f"{self.name}: the database is locked") from None
        except sqlite3.Error as error:
            raise self.failure(error) from error

    @contextmanager
    def begin(self, *, write: bool) -> Iterator[sqlite3.Connection]:
        if raw := self.joined:
            yield raw
            return
        with self.connection(write=write) as raw:
            if write:
                self._lock(raw)
            else:
                raw.execute("BEGIN")
            self._local.raw = raw
            try:
                yield raw
                raw.commit()
            finally:
                self._local.raw = None
                raw.rollback()

    def _lock(self, raw: sqlite3.Connection) -> None:
        path = raw.execute("PRAGMA database_list").fetchall()[0][2]
        # A plain BEGIN fails when two writers meet, as neither can upgrade its lock.
        when_free(raw, "BEGIN IMMEDIATE")
        if path and files.size_of_wal(Path(path)) > files.MAX_WAL_BYTES:
            try:
                files.checkpoint(self.pool.db_name)
            finally:
                raw.rollback()
            # Only a transaction that begins after a checkpoint starts the write-ahead log again.
            when_free(raw, "BEGIN IMMEDIATE")

    def failure(self, error: sqlite3.Error) -> Exception:
        code = getattr(error, "sqlite_errorcode", 0) & 0xFF
        if code == sqlite3.SQLITE_NOTADB:
            return Malformed(f"{self.name}: not a Backstop database ({error})")
        if code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_CONSTRAINT) or "no such" in str(error):
            return Damaged(f"{self.name}: the database is damaged ({error})")
        return Unreachable(f"{self.name}: {error}")


def when_free(raw: sqlite3.Connection, statement: str) -> None:
    """Wait for the write lock. SQLite's own wait looks too seldom to get in between batches."""
    deadline = time.monotonic() + LOCK_TIMEOUT_SECONDS
    raw.execute("PRAGMA busy_timeout = 0")
    try:
        while True:
            try:
                raw.execute(statement).fetchall()
                return
            except sqlite3.OperationalError as error:
                busy = error.sqlite_errorcode & 0xFF == sqlite3.SQLITE_BUSY
                if not busy or time.monotonic() > deadline:
                    raise
                time.sleep(0.001)
    finally:
        raw.execute(f"PRAGMA busy_timeout = {LOCK_TIMEOUT_SECONDS * 1000}")


class SqliteStore(SqlStore):
    def __init__(self, uri: str, name: str) -> None:
        self.name, self._datastore = name, _Datastore(uri, name)
        self._recorder = SQLiteApplicationRecorder(self._datastore)

    @property
    def recorder(self) -> SQLiteApplicationRecorder:
        return self._recorder

    def writing(self) -> AbstractContextManager[object]:
        return self._datastore.begin(write=True)

    def reading(self) -> AbstractContextManager[object]:
        return self._datastore.begin(write=False)

    def close(self) -> None:
        self._datastore.close()

    def select(self, sql: str, *values: object) -> list[Any]:
        if raw := self._datastore.joined:
            return raw.execute(sql, values).fetchall()
        with self._datastore.connection(write=False) as raw:
            return raw.execute(sql, values).fetchall()

    def change(self, sql: str, rows: Sequence[Sequence[object]] = ((),)) -> None:
        with self._datastore.begin(write=True) as raw:
            raw.executemany(sql, rows)

    def tables(self) -> set[str]:
        """The tables that are there, once it is plain that the file is ours or is empty."""
        name = self.name
        with self.reading():
            tables = {row[0] for row in self.select("SELECT name FROM sqlite_master")}
            owner = self.select("PRAGMA application_id")[0][0]
            version = self.select("PRAGMA user_version")[0][0]
        if (tables or owner) and owner != APPLICATION_ID:
            raise Malformed(f"{name}: not a Backstop database (it belongs to another program)")
        check_format(name, version)
        check_tables(name, tables)
        return tables

    def create_tables(self) -> None:
        with self._datastore.connection(write=True) as raw:
            when_free(raw, "PRAGMA journal_mode = WAL")
        with self._datastore.begin(write=True) as raw:
            if "view_rows" not in self.tables():
                raw.execute("DROP TABLE IF EXISTS view_tracking")
            for table, columns in (LOG_TABLES | DERIVED_TABLES).items():
                # Small rows that are found by key are best kept in the key's own tree.
                ending = " WITHOUT ROWID" if table == "view_rows" else ""
                raw.execute(
                    f"CREATE TABLE IF NOT EXISTS {table} ({columns.format(**_TYPES)}){ending}"
                )
            raw.execute(f"PRAGMA application_id = {APPLICATION_ID}")
            raw.execute(f"PRAGMA user_version = {FORMAT}")


class _NoLogYet(SqliteStore):
    is_set_up = False

    def change(self, sql: str, rows: Sequence[Sequence[object]] = ((),)) -> None:
        raise Unreachable(f"{self.name}: there is no log yet; `backstop run` starts one")


class _Unchanging(SqliteStore):
    """A database in a read-only folder. It is read without locks, so it must not change."""

    def __init__(self, path: Path, name: str) -> None:
        if files.size_of_wal(path):
            raise Unreachable(
                f"{name}: part of the database is in {path.name}-wal, which cannot be read in a "
                "read-only folder; copy both files to a folder that can be written"
            )
        super().__init__(f"{path.as_uri()}?mode=ro&immutable=1", name)
        self._path, self._version = path, files.version_of(path)

    def select(self, sql: str, *values: object) -> list[Any]:
        rows = super().select(sql, *values)
        if files.version_of(self._path) != self._version or files.size_of_wal(self._path):
            raise Unreachable(f"{self.name}: the database changed while it was read; try again")
        return rows


def in_memory(name: str = "memory", kind: type[SqliteStore] = SqliteStore) -> SqliteStore:
    store = kind(f"file:{uuid4().hex}?mode=memory&cache=shared", name)
    store.create_tables()
    return store


def no_log_yet(name: str) -> SqliteStore:
    """Stands in for a database without tables. It reads as empty, and would lose a write."""
    return in_memory(name, _NoLogYet)


def open_sqlite(name: str, *, create: bool) -> SqliteStore:
    if name == ":memory:":
        return in_memory()
    path = Path(name).absolute()
    if path.is_dir():
        raise Malformed(f"{name}: a folder, not a Backstop database")
    if not create and not path.exists():
        raise Unreachable(f"{name}: there is no such database; `backstop run` creates one")
    try:
        return _ready(
            SqliteStore(f"{path.as_uri()}?mode={'rwc' if create else 'rw'}", name), create
        )
    except Unreachable as failure:
        if create or not files.is_in_read_only_folder(failure.__cause__):
            raise
    return _ready(_Unchanging(path.resolve(), name), create)


def _ready(store: SqliteStore, create: bool) -> SqliteStore:
    try:
        tables = store.tables()
        if not tables and not create:
            # A first write that was killed leaves an empty file, which is an empty log.
            store.close()
            return no_log_yet(store.name)
        if not tables.issuperset(LOG_TABLES | DERIVED_TABLES):
            store.create_tables()
    except BaseException:
        store.close()
        raise
    return store
