"""The state document, the determinations, and every read model row by row."""

from dataclasses import dataclass
from typing import Annotated, Any

from fastapi import Query, Response
from pydantic_core import from_json

from consumers.log.replay import Point
from domain.model.determinations import FundDetermined
from infra.http.asking import POSITION_HEADER, Reading, reply, staff_routes
from infra.http.limits import MAX_PAGE
from infra.http.problems import not_found
from projections.catalogue import all_tables
from projections.determinations import Comparison, last_determinations, month_on_month
from projections.state import State, state

routes = staff_routes("Read models")


@routes.get("/state", response_model=State)
def state_document(reading: Reading) -> Response:
    """The state document: the funds, each member's holdings, and each default's waterfall."""
    backend = reading.backend
    with reading.views() as views:
        if reading.point != Point():
            return reply(views, state(views))
        # Callers poll the present, which is the same until the log's head moves.
        head, body = backend.last_state
        if head != views.head:
            body = bytes(reply(views, state(views)).body)
            backend.last_state = views.head, body
        return Response(body, 200, {POSITION_HEADER: str(views.position)}, "application/json")


@dataclass(frozen=True)
class Sized:
    determination: FundDetermined
    comparison: Comparison


@routes.get("/determinations", response_model=list[Sized])
def determinations(reading: Reading) -> Response:
    """Each fund's last determination with its working, and its change on the month before."""
    with reading.views(with_history=True) as views:
        sized = [Sized(each, month_on_month(views, each)) for each in last_determinations(views)]
        return reply(views, sized)


@routes.get("/tables")
def tables() -> list[str]:
    """The names of all the read models."""
    return sorted(all_tables())


@dataclass(frozen=True)
class Rows:
    rows: dict[str, Any]
    # The `after` of the next page, if there is one.
    next: str | None


@routes.get("/tables/{table}", response_model=Rows)
def table_rows(
    table: str,
    reading: Reading,
    prefix: Annotated[str, Query(pattern=r"^[^\x00]*$", description="The start of a key")] = "",
    after: Annotated[str, Query(description="The `next` of the page before")] = "",
    limit: Annotated[int, Query(ge=1, le=MAX_PAGE)] = 100,
) -> Response:
    """A read model's rows as they are stored, in order of key. Their form may change."""
    if table not in all_tables():
        raise not_found("read model", table)
    its = all_tables()[table]
    with reading.views(with_history=its.history) as views:
        rows = [(key, row) for key, row in views.scan(its, prefix) if key > after]
        page = {key: from_json(its.dump(row)) for key, row in rows[:limit]}
        return reply(views, Rows(page, rows[limit - 1][0] if len(rows) > limit else None))
