"""The commands that have been accepted, and the corrections of them."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated

from fastapi import Query, Response

from domain.core.errors import Malformed
from enquiries.corrections import Detail, detail
from enquiries.history import History, Item, Wanted
from infra.cli.options import MAX_POSITION
from infra.http.asking import Reading, reply, staff_routes
from infra.http.limits import MAX_PAGE
from infra.http.paging import After, one_way
from infra.http.problems import not_found

# One page reads no more than this many events, and says where it stopped.
MAX_SEARCHED = 50_000

routes = staff_routes("History")

Name = Annotated[str | None, Query(max_length=200)]
Until = Annotated[
    int | None, Query(ge=0, le=MAX_POSITION, description="The `older` of the page before")
]


@dataclass(frozen=True)
class Commands:
    commands: list[Item]
    # The `until` of the next page, unless this one has reached the log's start.
    older: int | None
    # Oldest first, the `after` of the next page.
    newer: int | None = None


@routes.get("/history", response_model=Commands)
def commands(
    reading: Reading,
    type: Name = None,
    member: Name = None,
    default: Name = None,
    corrected: Annotated[bool, Query(description="Only corrections and what they changed")] = False,
    until: Until = None,
    after: After = None,
    limit: Annotated[int, Query(ge=1, le=MAX_PAGE)] = 50,
) -> Response:
    """The commands, the latest first, with their ids, authors and standing."""
    one_way(until, after)
    wanted = Wanted(type, member, default, corrected)
    with reading.past() as then:
        history = History(then, with_sealed_ids="operator" in reading.caller.roles)
        head = then.head.position
        if after is not None:
            ceiling = min(head, after + MAX_SEARCHED)
            found, following = _page(history.oldest_first(wanted, after, ceiling), limit)
            newer = following - 1 if following else ceiling
            return reply(then.views, Commands(found, None, newer if newer < head else None))
        last = head if until is None else min(until, head)
        floor = max(0, last - MAX_SEARCHED)
        found, following = _page(history.newest_first(wanted, after=floor, until=last), limit)
        return reply(then.views, Commands(found, following or floor or None))


def _page(items: Iterator[Item], limit: int) -> tuple[list[Item], int | None]:
    """The first items, and the position of any that follows."""
    found: list[Item] = []
    for item in items:
        # The commands that came in at one position stay on one page.
        if len(found) >= limit and item.position != found[-1].position:
            return found, item.position
        found.append(item)
    return found, None


@routes.get("/history/{id:path}", response_model=Detail)
def one_command(id: str, reading: Reading) -> Response:
    """A command. For a correction, also what it changed, and each member's figures."""
    with reading.past() as then, reading.backend.replaying():
        try:
            found = detail(then, id, with_sealed_ids="operator" in reading.caller.roles)
        except Malformed:
            raise not_found("command", id) from None
        return reply(then.views, found)
