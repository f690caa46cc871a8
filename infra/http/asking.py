"""Who is asking, and about which point in time.

A route is made on `staff_routes()` unless it is written to be safe for members.
"""

import re
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Annotated, TypeVar

from fastapi import APIRouter, Depends, Query, Request
from fastapi.dependencies.models import Dependant
from fastapi.responses import JSONResponse
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer
from pydantic import AfterValidator

from consumers.log.entries import time_reached
from consumers.log.replay import Point
from domain.core.errors import Malformed, suggestion
from enquiries.next_steps.due import due
from enquiries.past import Past
from infra.access.callers import Caller, NotAllowed, NotSignedIn
from infra.access.gate import HOW_TO_ADD
from infra.access.loopback import is_loopback
from infra.cli.options import MAX_POSITION
from infra.http.backend import Backend
from infra.http.problems import not_found
from infra.points import point
from projections.deadlines import Deadline
from projections.funds import MEMBERS
from projections.state import document
from projections.views import Table, Views

Row = TypeVar("Row")
T = TypeVar("T")

POSITION_HEADER = "Backstop-Position"
_OWN_ONLY = "a member sees only its own position"
_BEARER = HTTPBearer(auto_error=False, description="From `backstop token add`, or an OIDC token")


async def _backend(request: Request) -> Backend:
    backend: Backend = request.app.state.backend
    return backend


async def _token(
    given: Annotated[HTTPAuthorizationCredentials | None, Depends(_BEARER)],
) -> str | None:
    return given.credentials if given else None


TheBackend = Annotated[Backend, Depends(_backend)]
Token = Annotated[str | None, Depends(_token)]


def _caller(request: Request, backend: TheBackend, token: Token) -> Caller:
    try:
        caller = backend.gate.admit(token)
    except NotSignedIn:
        backend.failures.spend(request.client.host if request.client else "")
        raise
    # Without this, a page on any site could point its own name at 127.0.0.1 and read the books.
    if caller.name is None and not is_loopback(request.url.hostname):
        raise NotAllowed(HOW_TO_ADD)
    request.state.caller = caller.name
    backend.requests.spend(repr(caller))
    return caller


AnyCaller = Annotated[Caller, Depends(_caller)]


async def _staff(caller: AnyCaller) -> None:
    if not caller.is_staff:
        raise NotAllowed(_OWN_ONLY)


def _parameters(of: Dependant) -> Iterator[str]:
    yield from (each.alias for each in of.query_params)
    for dependency in of.dependencies:
        yield from _parameters(dependency)


async def _known_query(request: Request) -> None:
    """A misspelt `as_of` would otherwise give the present, and it would pass for the past."""
    known = set(_parameters(request.scope["route"].dependant))
    for name in request.query_params:
        if name not in known:
            raise Malformed(f"{name:.80}: is not a parameter here{suggestion(name[:80], known)}")
        if len(request.query_params.getlist(name)) > 1:
            raise Malformed(f"{name}: is given twice")


def staff_routes(tag: str) -> APIRouter:
    return APIRouter(tags=[tag], dependencies=[Depends(_staff), Depends(_known_query)])


def member_safe_routes(tag: str) -> APIRouter:
    """For routes that hold a member to its own figures."""
    return APIRouter(tags=[tag], dependencies=[Depends(_caller), Depends(_known_query)])


def _with_its_offset(time: str | None) -> str | None:
    """In a query, the + of an offset that was not escaped arrives as a space."""
    return time and re.sub(r"(:[0-9.]+) ([0-9]{2}:[0-9]{2})$", r"\1+\2", time)


Position = Annotated[int, Query(ge=0, le=MAX_POSITION)]
Time = Annotated[str | None, AfterValidator(_with_its_offset)]


@dataclass
class _Reading:
    backend: TheBackend
    caller: AnyCaller
    position: Annotated[
        int | None, Query(ge=0, description="Whole commands that end at or before this position")
    ] = None
    as_of: Annotated[
        Time, Query(description="Business time. A bare date is the end of that local day.")
    ] = None
    known_at: Annotated[Time, Query(description="Recording time")] = None

    @property
    def point(self) -> Point:
        return point(self.position, self.as_of, self.known_at, store=self.backend.store)

    @contextmanager
    def views(self, *, with_history: bool = False) -> Iterator[Views]:
        with self.backend.views(self.point, with_history=with_history) as views:
            yield views

    @contextmanager
    def past(self, *, with_history: bool = False) -> Iterator[Past]:
        """The read models, with the events and the aggregates behind them."""
        with self.views(with_history=with_history) as views:
            yield Past(self.backend.store, self.point, views, views.head)

    def due(self, member: str | None) -> tuple[int, list[Deadline]]:
        """The position, and what is due at it."""
        # Trying every step takes time, so all who ask within one minute share the answer.
        if member is None:
            return self.remembered(("due", self.backend.minute()), lambda: self._due(None))
        position, listed = self._due(member)
        if not self.caller.is_staff:  # A refusal's message may tell of others.
            listed = [replace(x, blocked=x.blocked and "it cannot be done now") for x in listed]
        return position, listed

    def _due(self, member: str | None) -> tuple[int, list[Deadline]]:
        """At a past point, a deadline is overdue only if it was overdue then."""
        backend, point = self.backend, self.point
        with self.past() as then:
            last = time_reached(then.store, then.head.position) if point != Point() else None
            moment = point.as_of or last or backend.system.writer.clock()
            return then.head.position, due(then, backend.sources, moment, member)

    def remembered(self, question: Hashable, find: Callable[[], T]) -> T:
        """A costly answer at this point, kept until the log grows."""
        return self.backend.remembered((question, self.point, self.backend.head()), find)


Reading = Annotated[_Reading, Depends()]


def reply(views: Views, result: object) -> JSONResponse:
    return reply_at(views.position, result)


def reply_at(position: int, result: object) -> JSONResponse:
    """A query's result, with the position that it holds for."""
    return JSONResponse(document(result), headers={POSITION_HEADER: str(position)})


def found(views: Views, table: Table[Row], what: str, name: str) -> Row:
    row = views.get(table, name) if name.isprintable() else None
    if row is None:
        raise not_found(what, name)
    return row


def _one_member(member: str, reading: Reading) -> str:
    # Refused before the name is looked up, so that a member cannot tell who else exists.
    if not reading.caller.is_staff and member != reading.caller.member:
        raise NotAllowed(_OWN_ONLY)
    with reading.views() as views:
        found(views, MEMBERS, "member", member)
    return member


def _one_or_all(reading: Reading, member: str | None = None) -> str | None:
    member = member or reading.caller.member
    return None if member is None else _one_member(member, reading)


# The member that a route is about, which for a member's credential can only be itself.
OneMember = Annotated[str, Depends(_one_member)]
OneOrAll = Annotated[str | None, Depends(_one_or_all)]
