"""The live feed, as server-sent events."""

from collections.abc import AsyncIterator
from typing import Annotated

import anyio
from fastapi import Depends, Header, Query
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import StreamingResponse

from domain.core.errors import Unreachable
from infra.access.callers import Caller, NotAllowed, NotSignedIn
from infra.cli.options import MAX_POSITION
from infra.http.asking import AnyCaller, TheBackend, Token, member_safe_routes
from infra.http.backend import Backend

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
    last_event_id: Annotated[int | None, Header(ge=0, le=MAX_POSITION)] = None,
) -> StreamingResponse:
    """Each new CloudEvent, with its position as the id. A member is told only the log's position.

    The feed ends when its credential is revoked or expires.
    """
    start = next(each for each in (last_event_id, after, backend.head()) if each is not None)
    messages = _messages(backend, caller, token, start)
    return StreamingResponse(
        messages, media_type="text/event-stream", headers={"X-Accel-Buffering": "no"}
    )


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
    records = backend.store.records(after, BATCH) if caller.is_staff and head > after else []
    # Checked after reading, so that nothing recorded since a revocation can be sent.
    backend.gate.admit(token)
    if records:
        news = b"".join(b"id: %d\ndata: %b\n\n" % (x.position, x.state) for x in records)
        return news, records[-1].position
    if head > after:
        return b'id: %d\nevent: position\ndata: {"position":%d}\n\n' % (head, head), head
    return b"", after
