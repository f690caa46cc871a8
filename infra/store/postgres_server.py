"""Reaching a PostgreSQL server: which host and schema, safe settings, and what its errors mean."""

import os
from typing import Any

import psycopg
from psycopg import errors, sql
from psycopg.rows import DictRow, dict_row

from domain.core.errors import Damaged, Malformed, Unreachable
from infra.store.postgres_url import read_url

Session = psycopg.Connection[DictRow]

# The table whose presence says that a schema is Backstop's.
MARK = "backstop_format"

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
_SAFER_SETTINGS = """
    SELECT name, wanted
    FROM (VALUES
        ('lock_timeout', '0', '60s'),
        ('idle_in_transaction_session_timeout', '0', '10min'),
        ('synchronous_commit', 'off', 'on'),
        ('tcp_keepalives_idle', '7200', '10'),
        ('tcp_keepalives_interval', '75', '5')
    ) AS settings (name, unsafe, wanted)
    WHERE current_setting(name) = unsafe
"""
_ABOUT = f"""
    SELECT pg_backend_pid() AS pid, current_setting('server_encoding') AS encoding,
        current_schemas(false)::text[] AS path,
        ARRAY(SELECT schemaname::text FROM pg_tables WHERE tablename = '{MARK}') AS ours,
        ARRAY(SELECT nspname::text FROM pg_namespace WHERE has_schema_privilege(oid, 'USAGE'))
            AS usable
"""


def lock_key(schema: str, name: str) -> tuple[sql.Composable, sql.Composable]:
    """The arguments of an advisory lock. Logs in different schemas do not wait for each other."""
    hashed = sql.SQL("hashtext({})")
    return hashed.format(f"backstop {schema}"), hashed.format(name)


class Server:
    """Once its schema is known it never changes, whatever a later session's search path is."""

    def __init__(self, url: str, *, primary_only: bool) -> None:
        given = read_url(url)
        self.name, self.schema = given.name, given.schema or ""
        self._parameters: dict[str, Any] = (
            _CLIENT_DEFAULTS | given.parameters | {"client_encoding": "UTF8"}
        )
        self._primary_only = primary_only
        # For the start of each transaction, since a pooler need not keep a session's settings.
        self.settings: sql.Composable = sql.SQL("")

    def connect(self) -> Session:
        session = self._reach()
        try:
            about = session.execute(_ABOUT).fetchall()[0]
            if about["encoding"] not in ("UTF8", "SQL_ASCII"):
                cause = f"is encoded in {about['encoding']}, not UTF8"
                raise Malformed(f"{self.name}: the database {cause}")
            if about["pid"] != session.info.backend_pid:
                session.prepare_threshold = None  # A pooler may mix up prepared statements.
            self.schema = self._schema_among(about["path"], about["ours"], about["usable"])
            # With no other schema on the path, no statement can reach another's table.
            self.settings = sql.SQL("SET LOCAL search_path = {}").format(
                sql.Identifier(self.schema)
            )
            for each in session.execute(_SAFER_SETTINGS):
                setting = sql.Identifier(each["name"]), each["wanted"]
                self.settings += sql.SQL("; SET LOCAL {} = {}").format(*setting)
        except BaseException:
            session.close()
            raise
        return session

    def failure(self, error: psycopg.Error) -> Exception:
        cause = error.diag.message_primary or str(error).strip().partition("\n")[0]
        if "session is read-only" in str(error) or isinstance(error, errors.ReadOnlySqlTransaction):
            return Unreachable(
                f"{self.name}: only a standby or a read-only server answers, and this needs the "
                "primary; name every host in the URL, or promote the standby"
            )
        if isinstance(error, errors.LockNotAvailable):
            return Unreachable(f"{self.name}: the database is locked by another writer ({cause})")
        if isinstance(error, psycopg.IntegrityError | errors.UndefinedTable | errors.DataCorrupted):
            return Damaged(f"{self.name}: the database is damaged ({cause})")
        if isinstance(error, psycopg.DataError | errors.ProgramLimitExceeded):
            return Malformed(f"the database cannot hold a value: {cause}")
        return Unreachable(f"{self.name}: {cause}")

    def _reach(self) -> Session:
        """A standby may be behind, so a reader takes one only for want of the primary."""

        def connect(**wanted: Any) -> Session:
            parameters = self._parameters | wanted
            return psycopg.connect(**parameters, autocommit=True, row_factory=dict_row)

        if self._primary_only:
            return connect(target_session_attrs="read-write")
        if "," in self._parameters.get("host", "") and (
            "target_session_attrs" not in self._parameters
        ):
            try:
                return connect(target_session_attrs="primary")
            except psycopg.OperationalError:
                pass
        return connect()

    def _schema_among(self, path: list[str], ours: list[str], usable: list[str]) -> str:
        if self.schema:
            if self.schema not in usable:
                raise Malformed(
                    f"{self.name}: there is no schema {self.schema} that this role may use; "
                    "check its name, or create it and grant USAGE on it"
                )
            return self.schema
        if not path:
            raise Malformed(f"{self.name}: the database has no schema to use")
        # Either guess could be wrong: a second log beside the live one, or a drill inside it.
        if path[0] not in ours and (later := [each for each in path if each in ours]):
            raise Malformed(
                f"{self.name}: the search path starts with the schema {path[0]}, which has no "
                f"log, and goes on to {later[0]}, which has; say which is meant with --schema"
            )
        return path[0]
