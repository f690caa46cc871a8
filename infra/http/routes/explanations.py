"""Why a figure is what it is. A member is given the form that names no other's figures."""

from fastapi import Response

from enquiries.explain import explain
from infra.http.asking import OneMember, Reading, member_safe_routes, reply_at
from projections.explanations.explanation import Explanation
from projections.explanations.figures import Topic

routes = member_safe_routes("Members")


@routes.get("/explanations/{member:path}", response_model=Explanation)
def explanation(
    member: OneMember,
    reading: Reading,
    topic: Topic | None = None,
    default: str | None = None,
    service: str | None = None,
) -> Response:
    """A member's losses, calls and contributions, each down to its rules, arithmetic and events."""
    with reading.backend.replaying():
        explained = explain(
            reading.backend.store,
            member,
            reading.point,
            topic=topic,
            default=default,
            service=service,
            discreet=not reading.caller.is_staff,
        )
    return reply_at(explained.position, explained)
