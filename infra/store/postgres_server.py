"""Reaching a PostgreSQL server: its URL, the settings of a session, and what its errors mean."""

import os
import re
from typing import Any

import psycopg
from psycopg import errors
from psycopg.conninfo import conninfo_to_dict
from psycopg.rows import DictRow, dict_row

from domain.core.errors import Damaged, Malformed, Unreachable

Session = psycopg.Connection[DictRow]

# A URL's own parameters outrank these. With them a server that has vanished is noticed.
_CLIENT_DEFAULTS = {
    "connect_timeout": os.environ.get("PGCONNECT_TIMEOUT", "4"),
    "fallback_application_name": "backstop",
    "keepalives_idle": "10",
    "keepalives_interval": "5",
    "keepalives_count": "3",
    "tcp_user_timeout": "30000",
}
# Each is changed only from the value shown, so that an operator's own choice stands. No wait is
# endless, a writer that hangs or vanishes lets go of the lock, and a commit is on disk.
_SESSION_DEFAULTS = """
    SELECT set_config(name, wanted, false)
    FROM (VALUES
        ('lock_timeout', '0', '60s'),
        ('idle_in_transaction_session_timeout', '0', '10min'),
        ('synchronous_commit', 'off', 'on'),
        ('tcp_keepalives_idle', '7200', '10'),
        ('tcp_keepalives_interval', '75', '5')
    ) AS settings (name, unsafe, wanted)
    WHERE current_setting(name) = unsafe
"""
# An @ anywhere but at the end of the user and password.
_STRAY_AT = re.compile(r"://[^?]*[@/][^?]*@")


def lock_key(name: str) -> str:
    """The arguments of an advisory lock. Logs in different schemas do not wait for each other."""
    return f"hashtext('backstop ' || current_schema()), hashtext({name})"


class Server:
    """`name` is the URL without its password and parameters, and is safe to show."""

    def __init__(self, url: str) -> None:
        try:
            if _STRAY_AT.search(url):
                raise ValueError
            given: dict[str, Any] = conninfo_to_dict(url)
            if not re.fullmatch("[0-9,]*", given.get("port", "")):
                raise ValueError
        except (psycopg.Error, ValueError):
            # The library's own message quotes the URL, password and all.
            raise Malformed(
                "the PostgreSQL URL cannot be read; write postgresql://USER:PASSWORD@HOST:PORT/"
                "DATABASE, with known parameters only, and percent-encode any of @ / ? % in it"
            ) from None
        self._parameters: dict[str, Any] = _CLIENT_DEFAULTS | given | {"client_encoding": "UTF8"}
        user = f"{given['user']}@" if "user" in given else ""
        port = f":{given['port']}" if "port" in given else ""
        self.name = f"postgresql://{user}{given.get('host', '')}{port}/{given.get('dbname', '')}"

    def connect(self) -> Session:
        session = psycopg.connect(**self._parameters, autocommit=True, row_factory=dict_row)
        try:
            session.execute(_SESSION_DEFAULTS)
        except BaseException:
            session.close()
            raise
        return session

    def failure(self, error: psycopg.Error) -> Exception:
        cause = error.diag.message_primary or str(error).strip().partition("\n")[0]
        if isinstance(error, errors.LockNotAvailable):
            return Unreachable(f"{self.name}: the database is locked by another writer ({cause})")
        if isinstance(error, psycopg.IntegrityError | errors.UndefinedTable | errors.DataCorrupted):
            return Damaged(f"{self.name}: the database is damaged ({cause})")
        if isinstance(error, psycopg.DataError | errors.ProgramLimitExceeded):
            return Malformed(f"the database cannot hold a value: {cause}")
        return Unreachable(f"{self.name}: {cause}")


class PostgresLease:
    """An advisory lock on a connection of its own, which the server frees if that is lost."""

    def __init__(self, server: Server, job: str) -> None:
        self._server, self._job = server, job
        self._session: Session | None = None
        self._is_held = False

    def is_held(self) -> bool:
        try:
            self._session = self._session or self._server.connect()
            if self._is_held:
                self._session.execute("SELECT")
            else:
                take = f"SELECT WHERE pg_try_advisory_lock({lock_key('%s')})"
                self._is_held = self._session.execute(take, [self._job]).rowcount == 1
        except psycopg.Error as error:
            self.close()
            raise self._server.failure(error) from error
        return self._is_held

    def close(self) -> None:
        if self._session:
            self._session.close()
        self._session, self._is_held = None, False
