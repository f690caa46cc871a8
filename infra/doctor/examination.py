"""Every check, in the order in which an operator would mend things."""

from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass

from domain.core.errors import Damaged, Malformed, Unreachable
from infra.access.oidc import Provider
from infra.doctor import database, log, services
from infra.doctor.findings import Finding, guarded
from infra.kafka.settings import Settings
from infra.store.opening import is_postgres, open_store
from infra.store.postgres_url import read_url
from infra.store.sql import SqlStore


@dataclass(frozen=True)
class Deployment:
    db: str
    log_id: str | None
    kafka: Settings | None
    provider: Provider | None
    views: str | None
    backup: str | None
    backup_hours: int


def examine(deployment: Deployment) -> Iterator[Finding]:
    try:
        store = open_store(deployment.db, create=False)
    except (Damaged, Malformed, Unreachable) as error:
        yield Finding("database", "fault", str(error))
        yield from _kafka(None, deployment.kafka)
        return
    with closing(store):
        if store.is_set_up:
            yield from _with_log(store, deployment)
        else:
            advice = "check --db and --schema, or start one with `backstop run`"
            yield Finding("database", "fault", f"{store.name} has no log; {advice}")
        yield from _kafka(store, deployment.kafka)


def _with_log(store: SqlStore, deployment: Deployment) -> Iterator[Finding]:
    if on_a_server := is_postgres(deployment.db):
        is_named = read_url(deployment.db).schema is not None
        yield from guarded("database", database.server(store))
        yield from guarded("schema", database.schema(store, is_named))
        yield from guarded("grants", database.grants(store))
    else:
        yield from database.sqlite(store)
    yield from guarded("log", log.identity(store, deployment.log_id))
    yield from guarded("clock", log.clock(store, on_a_server))
    yield from guarded("identity", services.identity(store, deployment.provider))
    if deployment.backup == deployment.db:
        yield Finding("backup", "fault", "that is the log itself; name a copy with --backup")
    else:
        yield from guarded("backup", log.backup(store, deployment.backup, deployment.backup_hours))
    if deployment.views:
        yield from guarded("views", log.views(store, deployment.views))


def _kafka(store: SqlStore | None, settings: Settings | None) -> Iterator[Finding]:
    if settings:
        yield from guarded("topics", services.kafka(store, settings))
    else:
        yield Finding("topics", "skipped", "no broker is named with --kafka")
