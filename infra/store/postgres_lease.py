"""A lease in PostgreSQL: an advisory lock, on a session that the server ends if it falls silent."""

from collections.abc import Iterator
from contextlib import contextmanager

import psycopg
from psycopg import sql

from infra.store.lease import Lease
from infra.store.postgres_server import Server, Session, lock_key
from infra.store.sql import SqlStore

# An earlier holder that froze inside a transaction still has the log's write lock.
_END_EARLIER_WORK = sql.SQL("""
    SELECT pg_terminate_backend(pid) FROM pg_locks JOIN pg_stat_activity USING (pid)
    WHERE locktype = 'advisory' AND classid = {}::oid AND objid = {}::oid
        AND datname = current_database() AND usename = session_user
""")


class PostgresLease(Lease):
    def __init__(self, server: Server, job: str, seconds: float) -> None:
        super().__init__(job, seconds)
        self._server = server
        self._session: Session | None = None

    def fence(self, store: SqlStore) -> None:
        # Marked first, so that whoever takes the lease after the check finds this transaction.
        mark = "SELECT pg_advisory_xact_lock(hashtext('backstop ' || current_schema), hashtext(?))"
        store.select(mark, f"work {self.job}")
        super().fence(store)

    def _take(self) -> bool:
        with self._connected() as session:
            schema = self._server.schema
            take = sql.SQL("SELECT WHERE pg_try_advisory_lock({}, {})")
            if not session.execute(take.format(*lock_key(schema, self.job))).rowcount:
                return False
            expiry = f"{round(self.seconds * 1000)}ms"
            session.execute(sql.SQL("SET idle_session_timeout = {}").format(expiry))
            session.execute(_END_EARLIER_WORK.format(*lock_key(schema, f"work {self.job}")))
        return True

    def _renew(self) -> bool:
        with self._connected() as session:
            session.execute("SELECT")
        return True

    def _release(self) -> None:
        if self._session:
            self._session.close()
        self._session = None

    @contextmanager
    def _connected(self) -> Iterator[Session]:
        try:
            self._session = self._session or self._server.connect()
            yield self._session
        except psycopg.Error as error:
            raise self._server.failure(error) from error
