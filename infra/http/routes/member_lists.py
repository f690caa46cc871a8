"""The tables that are about members, a page at a time. A member is given its own rows."""

from dataclasses import dataclass, replace
from datetime import date

from fastapi import Response

from domain.core.money import Money
from enquiries.documents import list_documents
from enquiries.invitations import OwnAuction, OwnBallot, auctions_of, ballots_of
from infra.http.asking import OneMember, OneOrAll, Reading, member_safe_routes, reply
from infra.http.paging import Paging, Rows
from infra.http.routes.members import Listed as ListedMember
from infra.http.routes.members import listed_members
from projections.calls import outstanding_calls
from projections.deadlines import Deadline
from projections.documents.document import Listed
from projections.statements import StatementLine, statement

routes = member_safe_routes("Lists")

# More deadlines of one kind than this are given as one row, where that is asked for.
MOST_ALIKE = 3


@routes.get("/lists/members", response_model=Rows[ListedMember])
def list_members(reading: Reading, paging: Paging) -> Response:
    """The members."""
    with reading.views() as views:
        return paging.reply(views.position, ListedMember, listed_members(views, reading.caller))


@routes.get("/lists/statement", response_model=Rows[StatementLine])
def list_statement(member: OneMember, service: str, reading: Reading, paging: Paging) -> Response:
    """The movements on a member's contribution to one service, the latest first."""
    with reading.views(with_history=True) as views:
        lines = [line for line in reversed(statement(views, member)) if line.service == service]
        return paging.reply(views.position, StatementLine, lines)


@dataclass(frozen=True)
class CallLine:
    member: str
    service: str
    reason: str
    rule: str | None
    default: str | None
    made_on: date
    due_on: date | None
    currency: str
    amount: Money
    outstanding: Money


@routes.get("/lists/calls", response_model=Rows[CallLine])
def list_calls(reading: Reading, member: OneOrAll, paging: Paging) -> Response:
    """The outstanding calls, the oldest first."""
    with reading.views() as views:
        lines = [
            CallLine(
                *(x.member, x.service, x.reason, x.rule, x.default, x.made_on, x.due_on),
                *(each.currency, x.amount, x.outstanding),
            )
            for each in outstanding_calls(views, member)
            for x in [each.call]
        ]
        return paging.reply(views.position, CallLine, lines)


@dataclass(frozen=True, kw_only=True)
class DeadlineLine(Deadline):
    # How many deadlines the row stands for. It is the first of them, with the amount of them all.
    alike: int = 1


@routes.get("/lists/deadlines", response_model=Rows[DeadlineLine])
def list_deadlines(
    reading: Reading,
    member: OneOrAll,
    paging: Paging,
    default: str | None = None,
    grouped: bool = False,
) -> Response:
    """What is due. If `grouped`, what can be done comes first, and many of a kind make one row."""
    position, listed = reading.due(member)
    lines = [DeadlineLine(**vars(each)) for each in listed if default in (None, each.default)]
    return paging.reply(position, DeadlineLine, _grouped(lines) if grouped else lines)


def _grouped(lines: list[DeadlineLine]) -> list[DeadlineLine]:
    kinds: dict[object, list[DeadlineLine]] = {}
    for x in lines:
        kind = x.command, x.default, x.fund, x.fields.get("service"), x.due_on, not x.blocked
        kinds.setdefault(kind, []).append(x)
    rows: list[DeadlineLine] = []
    for alike in kinds.values():
        total = sum(each.amount or 0 for each in alike) or None
        one = replace(alike[0], alike=len(alike), amount=total)
        rows += [one] if len(alike) > MOST_ALIKE else alike
    # An open auction comes first, and a chance that only lapses comes last.
    auctions = ("close_auction", "fail_auction")
    return sorted(rows, key=lambda x: (x.command not in auctions, x.optional and bool(x.due_on)))


@routes.get("/lists/documents", response_model=Rows[Listed])
def list_of_documents(
    reading: Reading, member: OneOrAll, paging: Paging, default: str | None = None
) -> Response:
    """The notices and certificates, the latest first, and then the statements."""

    def find() -> tuple[int, list[Listed]]:
        with reading.backend.replaying():
            store, point = reading.backend.store, reading.point
            listed = list_documents(store, point, member=member, default=default)
        with reading.views() as views:
            return views.position, sorted(
                listed, key=lambda x: (x.kind == "statement", -x.position)
            )

    position, listed = reading.remembered(("documents", member, default), find)
    return paging.reply(position, Listed, listed)


@routes.get("/lists/bids", response_model=Rows[OwnAuction])
def list_bids(member: OneMember, reading: Reading, paging: Paging) -> Response:
    """A member's auctions, with its stake and result. Its sealed bids are shown to it alone."""
    is_itself = reading.caller.member == member
    with reading.past() as then:
        rows = auctions_of(then, reading.backend.sources, member, is_itself=is_itself)
        return paging.reply(then.head.position, OwnAuction, rows)


@routes.get("/ballots/{member:path}", response_model=list[OwnBallot])
def open_ballots(member: OneMember, reading: Reading) -> Response:
    """The open ballots in which a member has a vote, with what each would mean for it."""
    with reading.past() as then:
        return reply(then.views, list(ballots_of(then, reading.backend.sources, member)))
