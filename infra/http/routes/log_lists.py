"""The log, the proposals and the changes between two points, a page at a time."""

from dataclasses import dataclass
from datetime import datetime
from typing import Annotated

from fastapi import Query, Response

from consumers.log.replay import Point
from domain.model.corrections import STEP_OF
from enquiries.authors import Author, Authors
from enquiries.diff import Between, Diff, diff
from enquiries.log_search import Filter, Found, search_forwards, search_log
from infra.http.asking import Position, Reading, reply, staff_routes
from infra.http.paging import After, Limit, Paging, Rows, one_way
from infra.http.problems import not_found
from projections.approvals import proposals
from projections.changes import Changed

routes = staff_routes("Lists")

Name = Annotated[str | None, Query(max_length=200)]


@routes.get("/lists/events", response_model=Found)
def list_events(
    reading: Reading,
    member: Name = None,
    default: Name = None,
    type: Name = None,
    person: Name = None,
    until: Annotated[int | None, Query(ge=0, description="The `older` of the page before")] = None,
    after: After = None,
    limit: Limit = 50,
) -> Response:
    """The events, the latest first, with their authors. A bidder is named after the sale."""
    one_way(until, after)
    with reading.past() as then:
        wanted = Filter(member, default, type, person)
        if after is not None:
            return reply(then.views, search_forwards(then, wanted, after, limit))
        return reply(then.views, search_log(then, wanted, until, limit))


@dataclass(frozen=True)
class EventStanding:
    author: Author
    # The id under which the history has its command, unless that is sealed.
    command: str | None
    superseded: bool


@routes.get("/standing", response_model=EventStanding)
def standing_of_event(event: Position, reading: Reading) -> Response:
    """Who gave the command of the event at a position, and whether the event still counts."""
    with reading.past() as then:
        if not (record := reading.backend.record(event)) or event > then.head.position:
            raise not_found("event", str(event))
        author, command = Authors(then).of(event, record.commandby), record.restates
        command = command or (STEP_OF + author.proposal if author.proposal else record.commandid)
        told = None if command.startswith("sealed") else command
        return reply(then.views, EventStanding(author, told, event in then.superseded))


@dataclass(frozen=True)
class ProposalLine:
    proposal: str
    type: str
    default: str | None
    about: list[str]
    time: datetime
    proposer: str
    reason: str | None
    standing: str
    closed_by: str | None


@routes.get("/lists/proposals", response_model=Rows[ProposalLine])
def list_proposals(
    reading: Reading, paging: Paging, pending: bool | None = None, default: Name = None
) -> Response:
    """The proposals, the latest first."""
    with reading.views() as views:
        lines = [
            ProposalLine(
                proposal=x.proposal,
                type=x.command["type"],
                default=x.command.get("default"),
                about=[x.command[y] for y in ("fund", "service", "member") if y in x.command],
                time=x.time,
                proposer=x.proposer,
                reason=x.reason,
                standing=x.standing,
                closed_by=x.closed_by,
            )
            for x in proposals(views)
            if pending in (None, x.standing == "pending")
            and default in (None, x.command.get("default"))
        ]
        return paging.reply(views.position, ProposalLine, lines)


def _diff(reading: Reading, start: int) -> Diff:
    def find() -> Diff:
        with reading.backend.replaying():
            return diff(reading.backend.store, Point(position=start), reading.point)

    return reading.remembered(("diff", start), find)


@routes.get("/lists/changes", response_model=Rows[Changed])
def list_changes(from_position: Position, reading: Reading, paging: Paging) -> Response:
    """The figures that differ between a position and the point."""
    found = _diff(reading, from_position)
    return paging.reply(found.end, Changed, found.changes)


@routes.get("/lists/commands-between", response_model=Rows[Between])
def list_commands_between(from_position: Position, reading: Reading, paging: Paging) -> Response:
    """The first thousand commands between a position and the point."""
    found = _diff(reading, from_position)
    return paging.reply(found.end, Between, found.commands)
