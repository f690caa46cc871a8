"""Choosing a back end by the form of `--db`."""

from contextlib import closing
from pathlib import Path

from consumers.log.identity import check_pinned, head_of
from domain.core.errors import Damaged, Malformed, Unreachable
from infra.store.lease import Lease
from infra.store.sql import SqlStore


def is_postgres(db: str) -> bool:
    scheme, is_url, _ = db.partition("://")
    if is_url and scheme not in ("postgresql", "postgres"):
        raise Malformed(
            f"{scheme}:// is not a kind of database that Backstop opens; "
            "give a SQLite path or a postgresql:// URL"
        )
    return bool(is_url)


def open_store(db: str, *, create: bool) -> SqlStore:
    """Open a database. Without `create`, one that is not there is an error and stays so.

    With `create` it is to be written, so a PostgreSQL standby will not do.
    """
    if is_postgres(db):
        from infra.store.postgres import open_postgres

        return open_postgres(db, create=create)
    from infra.store.sqlite import open_sqlite

    return open_sqlite(db, create=create)


def open_lease(db: str, job: str, seconds: float = 15) -> Lease:
    if is_postgres(db):
        from infra.store.postgres_lease import PostgresLease
        from infra.store.postgres_server import Server

        return PostgresLease(Server(db, primary_only=True), job, seconds)
    from infra.store.sqlite_lease import SqliteLease

    return SqliteLease(db, job, seconds)


def is_set_up(db: str) -> bool:
    """Whether a database has Backstop's tables. Asking creates nothing."""
    if not is_postgres(db) and not Path(db).exists():
        return False
    with closing(open_store(db, create=False)) as store:
        return store.is_set_up


def require_log(store: SqlStore) -> None:
    """Refuse to vouch for nothing.

    A mistyped path has no file, but a server's database is there whether or not it was meant,
    so only an event shows that it is a log.
    """
    if store.last_record():
        return
    from consumers.log.copying import copied  # It loads all that `verify` needs.

    if copied(store):
        raise Unreachable(f"{store.name}: there is no log here, as a copy to it did not finish")
    holds_views = (tracking := store.tracking()) and tracking.bookmark
    if not store.is_set_up or is_postgres(store.name) or holds_views:
        raise Unreachable(f"{store.name}: there is no log here; check the name and the schema")


def require_id(db: str, log_id: str) -> None:
    """Refuse any database but one of this log, or of read models that were made from it."""
    if not is_set_up(db):
        raise Damaged(f"the database has no log, and {log_id} is expected; check --db and --schema")
    with closing(open_store(db, create=False)) as store:
        tracking = store.tracking()
        check_pinned(tracking.head if tracking and tracking.bookmark else head_of(store), log_id)
