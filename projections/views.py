"""The read models: tables of rows, and the folds that keep them in step with the log."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, Generic, Protocol, TypeVar

from pydantic import TypeAdapter, ValidationError

import projections
from domain.core.errors import Damaged, Inconsistent
from domain.core.event import Event
from domain.core.importing import import_all
from domain.core.ledger import parts_of
from domain.core.spans import Span, Spans
from domain.model.corrections import Rewound
from domain.parts import Joiner
from domain.record import Record

Row = TypeVar("Row")
Fold = Callable[["Views", Record[Any]], None]
F = TypeVar("F", bound=Fold)
# A table's name, a key, and the row as JSON or None if it is deleted.
RowChange = tuple[str, str, bytes | None]

_TABLES: dict[str, "Table[Any]"] = {}
_FOLDS: list[tuple[tuple[type[Event], ...], bool, Fold]] = []


class Table(Generic[Row]):
    """Rows by key. A `history` table grows with the log, so its rows are written once.

    The second part of a history row's key is the `sequence` of the event that wrote it.
    """

    def __init__(self, name: str, row: Any, *, history: bool = False) -> None:
        if name in _TABLES:
            raise Inconsistent(f"two tables are named {name}")
        self.name = name
        self.history = history
        self._row = row
        _TABLES[name] = self

    @cached_property
    def _adapter(self) -> TypeAdapter[Row]:
        return TypeAdapter(self._row)

    def dump(self, row: Row) -> bytes:
        return self._adapter.serializer.to_json(row)

    def load(self, stored: bytes) -> Row:
        try:
            row: Row = self._adapter.validator.validate_json(stored)
            return row
        except ValidationError:
            message = f"a row of the read model {self.name} is damaged; run `backstop rebuild`"
            raise Damaged(message) from None


# The events that corrections have taken out of the history.
SUPERSEDED: Table[Span] = Table("superseded", Span)


def on(*events: type[Event], history: bool = False) -> Callable[[F], F]:
    """Fold these events and their subclasses. A fold that fills a history table says so."""

    def register(fold: F) -> F:
        _FOLDS.append((events, history, fold))
        _folds_for.cache_clear()
        return fold

    return register


@cache
def all_tables() -> dict[str, Table[Any]]:
    """Load every read model. A query on stored rows needs only its own, and so starts sooner."""
    # The subpackages hold queries and no folds.
    import_all(projections, deep=False)
    return _TABLES


@cache
def _folds_for(event: type[Event], with_history: bool) -> tuple[Fold, ...]:
    all_tables()
    if issubclass(event, Rewound):
        return ()  # Read models are reset instead, so its postings have nothing to undo.
    return tuple(
        fold
        for events, history, fold in _FOLDS
        if issubclass(event, events) and (with_history or not history)
    )


class StoredRows(Protocol):
    def row(self, table: str, key: str) -> bytes | None: ...

    def rows(self, table: str, prefix: str = "") -> Iterable[tuple[str, bytes]]:
        """The rows whose keys start with `prefix`, in order of key."""


@dataclass(frozen=True)
class Head:
    """The last event of a log, or the last that the read models have folded."""

    position: int = 0
    hash: str = "0" * 64
    source: str = ""


class Views:
    """The read models at one position: changes held in memory, over any rows that are stored."""

    def __init__(
        self, stored: StoredRows | None = None, head: Head | None = None, *, history: bool = True
    ) -> None:
        self._stored = stored
        self._history = history
        self._first_head = head or Head()
        self._last: Record[Any] | None = None
        self._joiner = Joiner()
        self._rows: dict[str, dict[str, Any]] = defaultdict(dict)
        self._changed: dict[str, set[str]] = defaultdict(set)

    @property
    def head(self) -> Head:
        last = self._last
        return Head(last.position, last.hash, last.source) if last else self._first_head

    @property
    def position(self) -> int:
        return self.head.position

    def apply(self, record: Record[Any]) -> None:
        """Fold the next record. An event that comes in parts is folded with the last of them."""
        if whole := self.join(record):
            self.fold(whole)

    def fold(self, whole: Record[Any]) -> None:
        kind: type = type(whole.data)
        for fold in _folds_for(kind, self._history):
            fold(self, whole)
        self._last = whole

    def join(self, record: Record[Any]) -> Record[Any] | None:
        """The whole event that a record is or completes, for a caller to look at first."""
        return self._joiner.take(record)

    def reset(self, earlier: "Views") -> None:
        """Take other read models' rows. History rows stay, since they show what was believed."""
        for table in all_tables().values():
            if not table.history:
                ours, theirs = self.dump(table), earlier.dump(table)
                for key in ours.keys() | theirs.keys():
                    if (row := theirs.get(key)) != ours.get(key):
                        self.put(table, key, None if row is None else table.load(row.encode()))

    def get(self, table: Table[Row], key: str) -> Row | None:
        rows: dict[str, Row | None] = self._rows[table.name]
        if key not in rows:
            stored = self._stored.row(table.name, key) if self._stored else None
            if stored is None:
                return None
            rows[key] = table.load(stored)
        return rows[key]

    def edit(self, table: Table[Row], key: str) -> Row:
        """A row that the caller is about to change in place."""
        row = self.get(table, key)
        if row is None:
            raise Damaged(f"the read model {table.name} has no {key}; run `backstop verify`")
        self._changed[table.name].add(key)
        return row

    def put(self, table: Table[Row], key: str, row: Row | None) -> None:
        """Set a row, or delete it with None."""
        if row is None and self._stored is None:
            # There is no stored row to hide, and a long replay must not remember every deletion.
            self._rows[table.name].pop(key, None)
            self._changed[table.name].discard(key)
        else:
            self._rows[table.name][key] = row
            self._changed[table.name].add(key)

    def add(self, table: Table[int], key: str, amount: int) -> None:
        """Add to a row that is a number, which starts at zero."""
        rows = self._rows[table.name]
        rows[key] = ((rows[key] if key in rows else self.get(table, key)) or 0) + amount
        self._changed[table.name].add(key)

    def scan(self, table: Table[Row], prefix: str = "") -> list[tuple[str, Row]]:
        """The rows whose keys start with `prefix`, in order of key, less any superseded."""
        stored = self._stored.rows(table.name, prefix) if self._stored else ()
        held = self._rows[table.name]
        rows = {key: table.load(row) for key, row in stored if key not in held}
        rows |= {key: row for key, row in held.items() if key.startswith(prefix)}
        if table.history and (gone := Spans(span for _, span in self.scan(SUPERSEDED))):
            rows = {key: row for key, row in rows.items() if int(parts_of(key)[1]) not in gone}
        return [(key, rows[key]) for key in sorted(rows) if rows[key] is not None]

    def dump(self, table: Table[Any]) -> dict[str, str]:
        """Every row as JSON."""
        stored = self._stored.rows(table.name) if self._stored else ()
        held, changed = self._rows[table.name], self._changed[table.name]
        rows = {key: row.decode() for key, row in stored if key not in changed}
        rows |= {key: table.dump(held[key]).decode() for key in changed if held[key] is not None}
        return dict(sorted(rows.items()))

    def take_changes(self, *, history_only: bool = False) -> Iterator[RowChange]:
        """Hand over what has changed. History rows are then forgotten, to keep memory flat."""
        for name, table in sorted(_TABLES.items()):
            if self._changed[name] and (table.history or not history_only):
                rows, keys, self._changed[name] = self._rows[name], self._changed[name], set()
                for key in sorted(keys):
                    row = rows.pop(key) if table.history or rows[key] is None else rows[key]
                    yield name, key, None if row is None else table.dump(row)
