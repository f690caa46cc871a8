"""The caller's own standing, and where a point lies in the log."""

from dataclasses import dataclass
from datetime import datetime

from fastapi import Response

from consumers.log.local_time import local_time_of
from domain.catalogue import COMMAND_TYPES
from domain.core.ledger import LAYERS
from infra.access.callers import Role
from infra.access.gate import HOW_TO_ADD
from infra.http.asking import AnyCaller, Reading, TheBackend, member_safe_routes, reply
from infra.http.layers import label
from infra.http.limits import Limits
from projections.approvals import four_eyes

routes = member_safe_routes("Session")


@dataclass(frozen=True)
class Session:
    name: str | None
    roles: tuple[Role, ...]
    member: str | None
    commands: list[str]
    limits: Limits
    notice: str | None
    # The type of every command, and the label of each layer of a waterfall.
    all_commands: list[str]
    layers: dict[str, str]
    time_zone: str


@routes.get("/session")
def session(caller: AnyCaller, backend: TheBackend) -> Session:
    """Who the credential says that the caller is, the commands it may give, and its limits."""
    notice = None if caller.name else HOW_TO_ADD
    commands = sorted(filter(caller.may_give, COMMAND_TYPES))
    who = caller.name, caller.roles, caller.member
    layers: dict[str, str] = {x: label(x) for x in LAYERS}
    zone = local_time_of(backend.store).zone(backend.system.writer.clock())
    return Session(*who, commands, backend.limits, notice, sorted(COMMAND_TYPES), layers, zone.key)


@dataclass(frozen=True)
class Place:
    position: int
    time: datetime | None
    recorded: datetime | None
    # The end of the command that follows, and of the log.
    next: int | None
    head: int
    four_eyes: bool


@routes.get("/point", response_model=Place)
def place(reading: Reading) -> Response:
    """The last whole command that a point includes, with its business and recording times."""
    store = reading.backend.store
    with reading.views() as views:
        last = reading.backend.record(views.position)
        time, recorded = (last.time, last.recordedtime) if last else (None, None)
        following = store.command_at(views.position + 1)
        next = following.position if following else None
        head = reading.backend.head()
        return reply(views, Place(views.position, time, recorded, next, head, four_eyes(views)))
