"""The public events, a page at a time."""

from dataclasses import dataclass
from typing import Annotated, Any

from fastapi import Path, Query, Response

from infra.cli.options import MAX_POSITION
from infra.http.asking import Position, TheBackend, staff_routes
from infra.http.limits import MAX_PAGE, MAX_PAGE_BYTES
from infra.http.problems import not_found

routes = staff_routes("Events")


@dataclass(frozen=True)
class Page:
    events: list[dict[str, Any]]
    # The `after` of the next page, if there is one.
    next: int | None


@routes.get("/events", response_model=Page)
def events(
    backend: TheBackend, after: Position = 0, limit: Annotated[int, Query(ge=1, le=MAX_PAGE)] = 100
) -> Response:
    """CloudEvents in order, byte for byte as they are hashed. A page ends early at 8 MiB."""
    stored = backend.store.records(after, limit + 1)
    page, size = [], 0
    for each in stored[:limit]:
        if (size := size + len(each.state)) > MAX_PAGE_BYTES:
            break
        page.append(each.state)
    next = b"%d" % stored[len(page) - 1].position if len(stored) > len(page) else b"null"
    content = b'{"events":[%b],"next":%b}' % (b",".join(page), next)
    return Response(content, media_type="application/json")


@routes.get("/events/{position}", response_model=dict[str, Any])
def event(backend: TheBackend, position: Annotated[int, Path(ge=1, le=MAX_POSITION)]) -> Response:
    """The CloudEvent at a position."""
    stored = backend.store.records(position - 1, 1)
    if not stored or stored[0].position != position:
        raise not_found("event", str(position))
    return Response(stored[0].state, media_type="application/cloudevents+json")
