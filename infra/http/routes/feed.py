"""The live feed, as server-sent events."""

from collections.abc import AsyncIterator
from typing import Annotated

import anyio
from fastapi import Depends, Header, Query
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import StreamingResponse

from consumers.log.identity import id_of
from domain.core.errors import Unreachable
from infra.access.callers import Caller, NotAllowed, NotSignedIn
from infra.cli.options import MAX_POSITION
from infra.http.asking import AnyCaller, TheBackend, Token, member_safe_routes
from infra.http.backend import Backend
from infra.http.problems import Problem

POLL_SECONDS = 0.25
POLLS_TO_A_HEARTBEAT = 60
BATCH = 100

routes = member_safe_routes("Events")


async def _a_place(backend: TheBackend, caller: AnyCaller) -> AsyncIterator[None]:
    with backend.feeds.opened(repr(caller)):
        yield


@routes.get("/feed", response_class=StreamingResponse, dependencies=[Depends(_a_place)])
def feed(
    backend: TheBackend,
    caller: AnyCaller,
    token: Token,
    after: Annotated[int | None, Query(ge=0, le=MAX_POSITION, description="Else from now")] = None,
    last_event_id: Annotated[str | None, Header(pattern=r"^[0-9]{1,19}(-[0-9a-f]+)?$")] = None,
) -> StreamingResponse:
    """Each new CloudEvent, under its own id. A member is told only the log's position.

    The feed ends when its credential is revoked or expires. It refuses to go on from an event that
    the log does not have, as after a restore.
    """
    head = backend.head()
    start = head if after is None else after
    if last_event_id:
        start = int(last_event_id.partition("-")[0])
    if start > head or (last_event_id and last_event_id != _id_at(backend, start)):
        detail = "the log has no such event, so it may have been restored; start again from nothing"
        raise Problem(409, "unknown_event", detail)
    messages = _messages(backend, caller, token, start)
    return StreamingResponse(
        messages, media_type="text/event-stream", headers={"X-Accel-Buffering": "no"}
    )


def _id_at(backend: Backend, position: int) -> str:
    return id_of(backend.store.records(position - 1, 1)[0]) if position else "0"


async def _messages(
    backend: Backend, caller: Caller, token: str | None, after: int
) -> AsyncIterator[bytes]:
    quiet = 0
    while not backend.is_stopping():
        if quiet % POLLS_TO_A_HEARTBEAT == 0:
            yield b": listening\n\n"
        quiet += 1
        try:
            news, after = await run_in_threadpool(_news, backend, caller, token, after)
        except (NotSignedIn, NotAllowed, Unreachable):
            return  # The caller learns why when it reconnects.
        if news:
            yield news
        else:
            await anyio.sleep(POLL_SECONDS)


def _news(backend: Backend, caller: Caller, token: str | None, after: int) -> tuple[bytes, int]:
    head = backend.head()
    if head < after:
        raise Unreachable("the log has lost events that the feed has sent")
    records = backend.store.records(after, BATCH) if caller.is_staff and head > after else []
    # Checked after reading, so that nothing recorded since a revocation can be sent.
    backend.gate.admit(token)
    if records:
        news = b"".join(b"id: %b\ndata: %b\n\n" % (id_of(x).encode(), x.state) for x in records)
        return news, records[-1].position
    if head > after:
        id = _id_at(backend, head).encode()
        return b'id: %b\nevent: position\ndata: {"position":%d}\n\n' % (id, head), head
    return b"", after
