"""A member's position, statement and calls: its own to a member, and anyone's to staff."""

from dataclasses import dataclass

from fastapi import Response

from enquiries.member_exposure import Exposure, exposure
from infra.access.callers import Caller
from infra.http.asking import (
    OneMember,
    OneOrAll,
    Reading,
    found,
    member_safe_routes,
    reply,
    reply_at,
)
from projections.calls import OutstandingCall, outstanding_calls
from projections.contribution_statements import ContributionStatement, contribution_statements
from projections.deadlines import Deadline
from projections.funds import MEMBERS
from projections.positions import MemberPosition, position
from projections.statements import StatementLine, statement
from projections.views import Views

routes = member_safe_routes("Members")


@dataclass(frozen=True)
class Listed:
    member: str
    name: str | None
    services: list[str]
    default: str | None


@routes.get("/members", response_model=list[Listed])
def members(reading: Reading) -> Response:
    """The members. A member sees itself alone."""
    with reading.views() as views:
        return reply(views, listed_members(views, reading.caller))


def listed_members(views: Views, caller: Caller) -> list[Listed]:
    rows = [row for row in views.scan(MEMBERS) if caller.is_staff or row[0] == caller.member]
    return [Listed(id, x.name, x.services, x.default) for id, x in rows]


@routes.get("/members/{member:path}", response_model=MemberPosition)
def member_position(member: OneMember, reading: Reading) -> Response:
    """What a member holds and owes in each service, and what each default has cost it."""
    with reading.views() as views:
        return reply(views, position(views, member, found(views, MEMBERS, "member", member)))


@routes.get("/statements/{member:path}", response_model=list[StatementLine])
def member_statement(member: OneMember, reading: Reading) -> Response:
    """Every movement on a member's contributions, oldest first."""
    with reading.views(with_history=True) as views:
        return reply(views, statement(views, member))


@routes.get("/contributions/{member:path}", response_model=ContributionStatement)
def member_contributions(member: OneMember, reading: Reading) -> Response:
    """How a member's contributions were last determined, with its interest and its calls."""
    with reading.views(with_history=True) as views:
        return reply(views, contribution_statements(views, [member])[0])


@routes.get("/exposures/{member:path}", response_model=Exposure)
def member_exposure(member: OneMember, reading: Reading) -> Response:
    """What a member holds, what can still be called, and its limit in a loss distribution."""
    backend = reading.backend
    with reading.past() as then:
        its = exposure(then, backend.sources, member, backend.system.writer.clock())
    return reply_at(its.position, its)


@routes.get("/calls", response_model=list[OutstandingCall])
def calls(reading: Reading, member: OneOrAll) -> Response:
    """The outstanding calls, oldest first. A member sees its own."""
    with reading.views() as views:
        return reply(views, outstanding_calls(views, member))


@routes.get("/deadlines", response_model=list[Deadline])
def due_next(reading: Reading, member: OneOrAll) -> Response:
    """What is due, from whom, by when and under which rule. A member sees what concerns it."""
    return reply_at(*reading.due(member))
