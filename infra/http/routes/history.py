"""The commands that have been accepted, and the corrections of them."""

from dataclasses import dataclass
from typing import Annotated

from fastapi import Query, Response

from domain.core.errors import Malformed
from enquiries.corrections import Detail, detail
from enquiries.history import History, Item, Wanted
from infra.cli.options import MAX_POSITION
from infra.http.asking import Reading, reply, staff_routes
from infra.http.limits import MAX_PAGE
from infra.http.problems import not_found

# One page reads no further back than this many events, and says where it stopped.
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


@routes.get("/history", response_model=Commands)
def commands(
    reading: Reading,
    type: Name = None,
    member: Name = None,
    default: Name = None,
    corrected: Annotated[bool, Query(description="Only corrections and what they changed")] = False,
    until: Until = None,
    limit: Annotated[int, Query(ge=1, le=MAX_PAGE)] = 50,
) -> Response:
    """The commands, the latest first, with their ids, authors and standing."""
    wanted, found = Wanted(type, member, default, corrected), list[Item]()
    with reading.past() as then:
        history = History(then, with_sealed_ids="operator" in reading.caller.roles)
        last = then.head.position if until is None else min(until, then.head.position)
        older = max(0, last - MAX_SEARCHED)
        for item in history.newest_first(wanted, after=older, until=last):
            # The commands that came in at one position stay on one page.
            if len(found) >= limit and item.position != found[-1].position:
                older = item.position
                break
            found.append(item)
        return reply(then.views, Commands(found, older or None))


@routes.get("/history/{id:path}", response_model=Detail)
def one_command(id: str, reading: Reading) -> Response:
    """A command. For a correction, also what it changed, and each member's figures."""
    with reading.past() as then, reading.backend.replaying():
        try:
            found = detail(then, id, with_sealed_ids="operator" in reading.caller.roles)
        except Malformed:
            raise not_found("command", id) from None
        return reply(then.views, found)
