"""Searching, sorting and paging any list of rows, so that no answer grows with a default."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields, is_dataclass
from datetime import date
from functools import cache
from numbers import Number
from typing import Annotated, Any, Generic, TypeVar, get_type_hints

from fastapi import Depends, Query, Response

from domain.core.errors import Malformed, suggestion
from domain.core.money import Money, written
from infra.cli.options import MAX_POSITION
from infra.http.asking import reply_at
from infra.http.limits import MAX_PAGE
from projections.state import document

Row = TypeVar("Row")

Search = Annotated[str, Query(max_length=200, description="Words that a row must all hold")]
Limit = Annotated[int, Query(ge=1, le=MAX_PAGE)]
After = Annotated[
    int | None,
    Query(ge=0, le=MAX_POSITION, description="For the oldest first: 0, and then each `newer`"),
]


@dataclass(frozen=True)
class Rows(Generic[Row]):
    rows: list[Row]
    # How many rows match, and the place among them of the first that is given.
    count: int
    offset: int
    # Each amount's sum over the rows that match, unless they are in several currencies.
    totals: dict[str, Money]
    # The fields in which any row, matching or not, has something other than nothing or zero.
    used: list[str]


@dataclass
class _Paging:
    search: Search = ""
    sort: Annotated[str, Query(description="A field, or `-field` for the greatest first")] = ""
    offset: Annotated[int, Query(ge=0)] = 0
    limit: Limit = 25

    def reply(
        self,
        position: int,
        kind: type[Row],
        rows: Sequence[Row],
        finish: Callable[[Row], Row] | None = None,
    ) -> Response:
        """`finish` fills in what is costly, so only where it can change the answer."""
        amounts = _amounts(kind)  # type: ignore[arg-type]
        if finish and (self.search or self.sort):
            rows, finish = [finish(row) for row in rows], None
        found = self._sorted(kind, self._matching(rows, amounts))
        # A list that has shrunk gives its last page, and not an empty one.
        offset = min(self.offset, max(0, len(found) - 1) // self.limit * self.limit)
        page = found[offset : offset + self.limit]
        page = [finish(row) for row in page] if finish else page
        is_one_currency = len({getattr(row, "currency", None) for row in found} - {None}) <= 1
        totals = {
            name: written(sum(getattr(row, name) or 0 for row in found))
            for name in (amounts if is_one_currency else ())
        }
        used = [x for x in _names(kind) if any(getattr(row, x) for row in (*page, *rows))]
        answer = {"rows": document(page), "count": len(found), "offset": offset}
        return reply_at(position, answer | {"totals": totals, "used": used})

    def _matching(self, rows: Sequence[Row], amounts: Sequence[str]) -> list[Row]:
        words = searched(self.search).split()

        def text(row: Row) -> str:
            values = ((name, getattr(row, name)) for name in _names(type(row)))
            cells = (written(x) if name in amounts and x else x for name, x in values)
            return searched(" ".join(map(_words, cells)))

        return [row for row in rows if not words or all(map(text(row).__contains__, words))]

    def _sorted(self, kind: type, rows: list[Row]) -> list[Row]:
        """A row with no value comes last, whichever the direction."""
        if not (name := self.sort.removeprefix("-")):
            return rows
        if name not in (names := _names(kind)):
            raise Malformed(f"sort: {name:.80} is not a field here{suggestion(name[:80], names)}")

        def key(row: Row) -> Any:
            value = getattr(row, name)
            return value if isinstance(value, Number | date) else _naturally(_words(value))

        given = (row for row in rows if getattr(row, name) is not None)
        blank = (row for row in rows if getattr(row, name) is None)
        return [*sorted(given, key=key, reverse=name != self.sort), *blank]


Paging = Annotated[_Paging, Depends()]


def searched(text: str) -> str:
    """Text as it is compared: `1,200` finds 1200.00, and `Closed out` finds closed_out."""
    return text.casefold().replace(",", "").replace("_", " ")


def _naturally(text: str) -> str:
    """So that P2 comes before P10."""
    return re.sub("[0-9]+", lambda digits: digits[0].zfill(20), text.casefold())


def _words(cell: object) -> str:
    """A cell's values, without the names of its fields."""
    if is_dataclass(cell):
        return " ".join(map(_words, vars(cell).values()))
    return str(cell) if cell else ""


def _names(kind: Any) -> list[str]:
    return [field.name for field in fields(kind)]


@cache
def _amounts(kind: type) -> list[str]:
    hints = get_type_hints(kind, include_extras=True)
    return [name for name, hint in hints.items() if hint in (Money, Money | None)]


def one_way(until: int | None, after: int | None) -> None:
    if until is not None and after is not None:
        raise Malformed("give `until` for the latest first or `after` for the oldest, not both")
