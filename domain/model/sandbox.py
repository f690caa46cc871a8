"""Books that the real commands can be tried on. Nothing that happens in them is written."""

from collections.abc import Callable, Iterator
from datetime import datetime

from domain.core.aggregate import Aggregate, Change
from domain.core.errors import Refusal
from domain.model.books import Books
from domain.model.corrections import Rewound
from domain.model.sources import Sources, overridden


class Sandbox:
    """`fresh` gives a copy of an aggregate as it was before anything was tried."""

    def __init__(self, fresh: Callable[[str], Aggregate], sources: Sources) -> None:
        self._fresh = fresh
        self._held: dict[str, Aggregate] = {}
        self._accepted: dict[str, list[Change]] = {}
        self._written = sources.changes
        self._sources = overridden(sources, changes=self._changes)

    def load(self, id: str) -> Aggregate:
        if id not in self._held:
            self._held[id] = self._fresh(id)
            for change in self._accepted.get(id, ()):
                change.mutate(self._held[id])
        return self._held[id]

    def books(self, at: datetime) -> Books:
        return Books(self.load, self._sources, at)

    def decide(self, decision: Callable[[Books], None], at: datetime) -> list[Change]:
        """Decide as the writer would, but with no second person, since nothing takes effect."""
        books = self.books(at)
        try:
            decision(books)
        except Refusal:
            for id in books.changed:
                del self._held[id]
            raise
        for change in books.changes:
            self._accepted.setdefault(change.originator_id, []).append(change)
        return books.changes

    def reset(self) -> None:
        """Undo every command. The aggregates that none changed stay in hand."""
        for id in self._accepted:
            self._held.pop(id, None)
        self._accepted.clear()

    def _changes(self, id: str, version: int) -> Iterator[Change]:
        """An aggregate's past includes what the sandbox has accepted."""
        for change in reversed(self._accepted.get(id, ())):
            if change.originator_version == version:
                if isinstance(change.event, Rewound):
                    version = change.event.to_version
                else:
                    version -= 1
                    yield change
        yield from self._written(id, version)
