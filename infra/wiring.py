"""The one place where the parts are put together."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import partial

from consumers.log.writer import Writer
from domain.sizing.sheets import FIGURES
from infra.files.command_files import WITH_LISTS, FileReader, with_table
from infra.files.rulebooks import with_rulebook
from infra.risk.loading import with_sheets
from infra.sources import Staging, StoredSources
from infra.store.opening import open_store
from infra.store.sql import SqlStore

Clock = Callable[[], datetime]


@dataclass(frozen=True)
class System:
    store: SqlStore
    writer: Writer
    staging: Staging

    def close(self) -> None:
        self.staging.clear()
        self.store.close()


def wire(
    db: str, *, create: bool, staging: Staging | None = None, clock: Clock | None = None
) -> System:
    store = open_store(db, create=create)
    staging = staging or Staging()
    writer = Writer(store, StoredSources(store, staging), clock or (lambda: datetime.now(UTC)))
    return System(store, writer, staging)


def file_readers(staging: Staging) -> dict[str, FileReader]:
    """The commands that may name a `file`, and how each reads it."""
    risk_data = {f"record_{kind}": partial(with_sheets, kind, staging.stage) for kind in FIGURES}
    return {"adopt_rulebook": with_rulebook, **risk_data, **dict.fromkeys(WITH_LISTS, with_table)}
