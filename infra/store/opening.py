"""Choosing a back end by the form of `--db`."""

from typing import Protocol

from consumers.log.store import Store
from domain.core.errors import Malformed


class Lease(Protocol):
    """The right to do a job. One process has it at a time, and loses it by dying."""

    def is_held(self) -> bool:
        """Take it if it is free, and say whether this process has it."""

    def close(self) -> None: ...


def _is_postgres(db: str) -> bool:
    scheme, is_url, _ = db.partition("://")
    if is_url and scheme not in ("postgresql", "postgres"):
        raise Malformed(
            f"{scheme}:// is not a kind of database that Backstop opens; "
            "give a SQLite path or a postgresql:// URL"
        )
    return bool(is_url)


def open_store(db: str, *, create: bool) -> Store:
    """Open a database. Without `create`, one that is not there is an error and stays so."""
    if _is_postgres(db):
        from infra.store.postgres import open_postgres

        return open_postgres(db, create=create)
    from infra.store.sqlite import open_sqlite

    return open_sqlite(db, create=create)


def open_lease(db: str, job: str) -> Lease:
    if _is_postgres(db):
        from infra.store.postgres_server import PostgresLease, Server

        return PostgresLease(Server(db), job)
    from infra.store.sqlite_lease import SqliteLease

    return SqliteLease(db, job)
