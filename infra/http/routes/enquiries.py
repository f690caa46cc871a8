"""What changed, what would happen, the fire drill and the disclosure. None changes a figure."""

from typing import Annotated, Any

from fastapi import Query, Response
from pydantic import Field

from domain.core.command import Command
from domain.core.values import Frozen
from domain.parsing import Fault, Invalid, parse, parse_command
from enquiries.diff import Diff, diff
from enquiries.disclosure import disclosure
from enquiries.drill import Drill, drill
from enquiries.rehearsals.cast import Scope
from enquiries.reverse_drill import ReverseDrill, reverse_drill
from enquiries.what_if import WhatIf, what_if
from infra.documents.disclosure import Layout, as_csv
from infra.http.asking import Reading, TheBackend, Time, reply_at, staff_routes
from infra.http.looks import record_looks
from infra.http.sending import Trial
from infra.points import point

MAX_TRIED = 1000

routes = staff_routes("Enquiries")


@routes.get("/diff", response_model=Diff)
def differences(
    reading: Reading,
    from_position: Annotated[int | None, Query(ge=0)] = None,
    from_as_of: Time = None,
    from_known_at: Time = None,
) -> Response:
    """What changed from the `from_` point, or else from the start of the log, to the other."""
    given = (from_position, from_as_of, from_known_at)
    start = point(*given, store=reading.backend.store) if any(given) else point(0)
    with reading.backend.replaying():
        found = diff(reading.backend.store, start, reading.point)
    return reply_at(found.end, found)


class _Tried(Frozen):
    commands: tuple[Any, ...] = Field(min_length=1, max_length=MAX_TRIED)
    keep_going: bool = False


_TRIED = {
    "type": "object",
    "required": ["commands"],
    "properties": {
        "commands": {"type": "array", "items": {"$ref": "#/components/schemas/AnyCommand"}},
        "keep_going": {"type": "boolean", "description": "Go on after a refusal"},
    },
}


@routes.post(
    "/what-if",
    response_model=WhatIf,
    openapi_extra={"requestBody": {"content": {"application/json": {"schema": _TRIED}}}},
)
def try_commands(body: Trial, reading: Reading) -> Response:
    """Run commands on a copy of a point, without four eyes, and give the state that results.

    Trying an auction's close shows its bids, so this is for operators, and that look is recorded.
    """
    tried, backend = parse(_Tried, body), reading.backend
    commands = [_command(at, data) for at, data in enumerate(tried.commands)]
    with backend.rehearsing() as sources:
        found = what_if(
            backend.store, sources, commands, reading.point, keep_going=tried.keep_going
        )
    with_bids = [
        (default, auction)
        for default, its in found.state.defaults.items()
        for auction, row in its.auctions.items()
        if row.bids
    ]
    record_looks(backend, reading.caller, with_bids)
    return reply_at(found.start, found)


def _command(at: int, data: object) -> Command:
    try:
        return parse_command(data)
    except Invalid as invalid:
        raise Invalid(
            [Fault(("commands", at, *x.place), x.cause) for x in invalid.faults]
        ) from None


@routes.get("/drill", response_model=Drill)
def fire_drill(
    reading: Reading,
    fund: str | None = None,
    member: str | None = None,
    pairs: bool = True,
    settled: Annotated[bool, Query(description="Take every call now due as paid")] = False,
) -> Response:
    """Default every member and every pair under the latest stress scenarios. It can be slow."""
    backend, at = reading.backend, reading.point
    with backend.rehearsing() as sources:
        found = drill(
            backend.store, sources, at, fund=fund, member=member, pairs=pairs, settled=settled
        )
    return reply_at(found.position, found)


@routes.get("/reverse-drill", response_model=ReverseDrill)
def drill_in_reverse(
    reading: Reading,
    fund: str | None = None,
    member: str | None = None,
    pairs: bool = True,
    settled: Annotated[bool, Query(description="Take every call now due as paid")] = False,
) -> Response:
    """The multiple of the stress losses, and the number of Defaulters, that exhausts each layer."""
    backend, scope = reading.backend, Scope(fund, member, pairs, settled=settled)
    with backend.rehearsing() as sources:
        found = reverse_drill(backend.store, sources, reading.point, scope)
    return reply_at(found.position, found)


class _Csv(Response):
    media_type = "text/csv"


@routes.get("/disclosures/{quarter}", response_class=_Csv)
def quarterly_disclosure(
    quarter: str, backend: TheBackend, known_at: Time = None, layout: Layout = "items"
) -> Response:
    """The CPMI-IOSCO default-resource figures at the end of a quarter, such as `2025-Q2`."""
    recorded = point(known_at=known_at, store=backend.store).known_at
    with backend.rehearsing() as sources:
        return _Csv(as_csv(disclosure(backend.store, sources, quarter, recorded), layout))
