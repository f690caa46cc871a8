"""The PostgreSQL store. Its tables are in one schema, and it touches no other."""

import threading
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, suppress
from typing import Any

import psycopg
from eventsourcing.postgres import PostgresAggregateRecorder, PostgresDatastore
from psycopg.pq import TransactionStatus
from psycopg.rows import tuple_row
from psycopg.sql import SQL, Composed

from domain.core.errors import Malformed
from infra.store.postgres_server import MARK, Server, Session, lock_key
from infra.store.sql import (
    DERIVED_TABLES,
    FORMAT,
    LOG_TABLES,
    SqlStore,
    check_format,
    check_tables,
)
from infra.store.sqlite import no_log_yet

MAX_IDLE_SESSIONS = 8

_TYPES = {"position": "BIGINT", "key": 'TEXT COLLATE "C"', "bytes": "BYTEA"}
_ARRAYS = {int: "BIGINT[]", str: "TEXT[]", bytes: "BYTEA[]"}
_READ = SQL("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; {}")
# Each statement after the lock must see what the last writer committed. Unlike a lock on the
# table, an advisory one does not get in the way of autovacuum.
_WRITE = SQL("BEGIN ISOLATION LEVEL READ COMMITTED; {}; SELECT pg_advisory_xact_lock({}, {})")


class _Datastore(PostgresDatastore):
    """Lets the library's recorder read inside the transaction in which a command is decided.

    The library's pool is not used. When a server is down it reports only a timeout, with no
    cause, and when the server is back it waits out a back-off of its own.
    """

    def __init__(self, server: Server) -> None:
        self.server = server
        self.schema, self.originator_id_type, self.db_type_names = "", "text", set()
        self._idle: list[Session] = []
        self._local = threading.local()

    def register_type_adapters(self) -> None:
        """The recorder needs none, as it only reads."""

    @contextmanager
    def get_connection(self) -> Iterator[Session]:
        with self.begin(write=False) as session:
            yield session

    @contextmanager
    def begin(self, *, write: bool) -> Iterator[Session]:
        try:
            if joined := getattr(self._local, "session", None):
                yield joined
                return
            session = self._local.session = self._opened(write)
            try:
                yield session
                # After an error that was swallowed, COMMIT would roll back without a word.
                if session.info.transaction_status != TransactionStatus.INTRANS:
                    raise psycopg.OperationalError("the transaction has failed")
                session.commit()
            finally:
                self._local.session = None
                self._put_back(session)
        except psycopg.Error as error:
            self.close()  # The idle sessions may be with a server that is not the primary now.
            raise self.server.failure(error) from error

    def close(self) -> None:
        while session := self._take_idle():
            session.close()

    def _opened(self, write: bool) -> Session:
        """A session in a new transaction. One that died while it was idle is replaced."""
        while True:
            idle = self._take_idle()
            session = idle or self.server.connect()
            try:
                session.execute(self._opening(write), prepare=False)
                return session
            except BaseException as error:
                is_stale = idle and session.broken and isinstance(error, psycopg.Error)
                session.close()
                if not is_stale:
                    raise

    def _opening(self, write: bool) -> Composed:
        settings = self.server.settings
        if write:
            return _WRITE.format(settings, *lock_key(self.server.schema, "write"))
        return _READ.format(settings)

    def _take_idle(self) -> Session | None:
        with suppress(IndexError):
            return self._idle.pop()
        return None

    def _put_back(self, session: Session) -> None:
        with suppress(psycopg.Error):
            session.rollback()
        is_sound = session.info.transaction_status == TransactionStatus.IDLE
        if is_sound and len(self._idle) < MAX_IDLE_SESSIONS:
            self._idle.append(session)
        else:
            session.close()


class PostgresStore(SqlStore):
    def __init__(self, server: Server) -> None:
        self.name = server.name
        self._datastore = _Datastore(server)
        with self.reading():  # The first session settles the schema.
            self._datastore.schema = server.schema.replace("%", "%%")  # It goes into a template.
        self._recorder = PostgresAggregateRecorder(self._datastore)

    @property
    def recorder(self) -> PostgresAggregateRecorder:
        return self._recorder

    def writing(self) -> AbstractContextManager[Session]:
        return self._datastore.begin(write=True)

    def reading(self) -> AbstractContextManager[Session]:
        return self._datastore.begin(write=False)

    def close(self) -> None:
        self._datastore.close()

    def select(self, sql: str, *values: object) -> list[Any]:
        if any(isinstance(value, str) and "\0" in value for value in values):
            return []  # PostgreSQL's text cannot hold one, so no row matches.
        with self.reading() as session, session.cursor(row_factory=tuple_row) as cursor:
            return cursor.execute(sql.replace("?", "%s"), values, binary=True).fetchall()

    def change(self, sql: str, rows: Sequence[Sequence[object]] = ((),)) -> None:
        with self.writing() as session, session.cursor() as cursor:
            cursor.executemany(sql.replace("?", "%s"), rows)

    def _insert(self, table: str, rows: Sequence[Sequence[object]], ending: str = "") -> None:
        """One statement with an array for each column, which is far quicker than one a row."""
        if rows:
            arrays = ", ".join(f"%b::{_ARRAYS[type(value)]}" for value in rows[0])
            columns = [list(column) for column in zip(*rows, strict=True)]
            with self.writing() as session:
                session.execute(
                    f"INSERT INTO {table} SELECT * FROM unnest({arrays}) {ending}", columns
                )

    def tables(self) -> set[str]:
        """Those of our tables that are there. The schema may hold others' too."""
        with self.reading():
            found = self.select("SELECT tablename FROM pg_tables WHERE schemaname = current_schema")
            tables = {row[0] for row in found} & {MARK, *LOG_TABLES, *DERIVED_TABLES}
            if tables and MARK not in tables:
                raise Malformed(
                    f"{self.name}: not a Backstop database (its table {min(tables)} belongs to "
                    "another program)"
                )
            for (version,) in self.select(f"SELECT version FROM {MARK}") if tables else ():
                check_format(self.name, version)
        check_tables(self.name, tables)
        return tables

    def create_tables(self) -> None:
        with self.writing() as session:
            tables = self.tables()
            if not tables:
                session.execute(f"CREATE TABLE {MARK} AS SELECT {FORMAT} AS version")
            if "view_rows" not in tables:
                session.execute("DROP TABLE IF EXISTS view_tracking")
            for table, columns in (LOG_TABLES | DERIVED_TABLES).items():
                session.execute(f"CREATE TABLE IF NOT EXISTS {table} ({columns.format(**_TYPES)})")


def open_postgres(url: str, *, create: bool) -> SqlStore:
    server = Server(url, primary_only=create)
    store = PostgresStore(server)
    try:
        tables = store.tables()
        if not tables and not create:
            store.close()
            return no_log_yet(server.name)
        if not tables.issuperset(LOG_TABLES | DERIVED_TABLES):
            store.create_tables()
    except BaseException:
        store.close()
        raise
    return store
