"""What has become of a file's commands in the log."""

from typing import Any

from pydantic_core import from_json

from consumers.log.store import Store
from consumers.runs.memory import Logged


def content_of(store: Store, id: str) -> dict[str, Any]:
    stored = store.command(id)
    return dict(from_json(stored.sealed)["command"]) if stored else {}


def as_it_stands(store: Store, logged: Logged) -> Logged | None:
    return logged if store.command(logged.id) else None
