"""The database: its server, its schema, and what this role may do."""

import os
import sqlite3
from collections.abc import Iterator
from pathlib import Path

from infra.doctor.findings import Finding
from infra.store.sql import DERIVED_TABLES, LOG_TABLES, SqlStore

# Before this there is no `idle_session_timeout`, by which a lease runs out.
OLDEST_POSTGRES = 14

_APPEND_ONLY = [table for table in LOG_TABLES if table != "notes"]
_A_WRITER_NEEDS = dict.fromkeys(_APPEND_ONLY, ("INSERT",)) | dict.fromkeys(
    ("notes", *DERIVED_TABLES), ("INSERT", "UPDATE", "DELETE")
)
_GRANTS = "see Grants in docs/operations.md"


def sqlite(store: SqlStore) -> Iterator[Finding]:
    path = Path(store.name).resolve()
    yield Finding("database", "ok", f"{path}, in SQLite {sqlite3.sqlite_version}")
    if not (os.access(path, os.W_OK) and os.access(path.parent, os.W_OK)):
        yield Finding("grants", "warning", "a writer must be able to write the file and its folder")
    elif path.stat().st_mode & 0o002:
        advice = "and so issue tokens; run `chmod o-w` on it"
        yield Finding("grants", "fault", f"any user can write the file, {advice}")
    else:
        yield Finding("grants", "ok", "this user may write the file and its folder")


def server(store: SqlStore) -> Iterator[Finding]:
    settings = dict(store.select("SELECT name, setting FROM pg_settings"))
    version = int(settings["server_version_num"]) // 10_000
    yield Finding("database", "ok", f"{store.name}, in PostgreSQL {version}")
    if version < OLDEST_POSTGRES:
        yield Finding("database", "fault", f"leases need PostgreSQL {OLDEST_POSTGRES}; upgrade")
    if store.select("SELECT pg_is_in_recovery()")[0][0]:
        yield Finding("database", "fault", "only a standby answers; name the primary, or promote")
    for name in ("fsync", "full_page_writes"):
        if settings[name] == "off":
            yield Finding("database", "fault", f"a crash can destroy the log; turn {name} on")
    has_standby = store.select("SELECT 1 FROM pg_stat_replication")
    if has_standby and not settings["synchronous_standby_names"]:
        advice = "set synchronous_standby_names"
        yield Finding("database", "warning", f"a failover can lose the last commits; {advice}")


def schema(store: SqlStore, is_named: bool) -> Iterator[Finding]:
    ours = store.select("SELECT current_schema()")[0][0]
    sql = "SELECT schemaname FROM pg_tables WHERE tablename = 'backstop_format' AND schemaname <> ?"
    others = sorted(name for (name,) in store.select(sql, ours))
    if others and not is_named:
        message = f"the search path chose {ours}, and Backstop is also in {', '.join(others)}"
        yield Finding("schema", "warning", f"{message}; set BACKSTOP_SCHEMA")
    else:
        yield Finding("schema", "ok", ours)


def grants(store: SqlStore) -> Iterator[Finding]:
    def may(table: str, privilege: str) -> bool:
        return bool(store.select("SELECT has_table_privilege(?, ?)", table, privilege)[0][0])

    role = store.select("SELECT current_user")[0][0]
    needs = [(table, each) for table, wanted in _A_WRITER_NEEDS.items() for each in wanted]
    reads = [(table, "SELECT") for table in _A_WRITER_NEEDS]
    is_writer = any(may(*each) for each in needs)
    lacks = [each for each in (reads + needs if is_writer else reads) if not may(*each)]
    if lacks:
        named = ", ".join(f"{privilege} on {table}" for table, privilege in lacks)
        yield Finding("grants", "fault", f"{role} lacks {named}; {_GRANTS}")
    elif any(may(table, "UPDATE, DELETE, TRUNCATE") for table in _APPEND_ONLY):
        message = f"{role} may rewrite history, which no process needs to; {_GRANTS}"
        yield Finding("grants", "warning", message)
    else:
        can = "append to the log" if is_writer else "read the log"
        yield Finding("grants", "ok", f"{role} may {can}, and no more")
