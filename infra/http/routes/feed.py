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
from infra.http.asking import AnyCaller, TheDesk, Token, member_safe_routes
from infra.http.desk import Desk

POLL_SECONDS = 0.25
POLLS_TO_A_HEARTBEAT = 60
BATCH = 100

routes = member_safe_routes("Events")


async def _a_place(desk: TheDesk, caller: AnyCaller) -> AsyncIterator[None]:
    with desk.feeds.opened(repr(caller)):
        yield


@routes.get("/feed", response_class=StreamingResponse, dependencies=[Depends(_a_place)])
def feed(
    desk: TheDesk,
    caller: AnyCaller,
    token: Token,
    after: Annotated[int | None, Query(ge=0, le=MAX_POSITION, description="Else from now")] = None,
    last_event_id: Annotated[int | None, Header(ge=0, le=MAX_POSITION)] = None,
) -> StreamingResponse:
    """Each new CloudEvent, with its position as the id. A member is told only the log's position.

    The feed ends when its credential is revoked or expires.
    """
    start = next(each for each in (last_event_id, after, desk.head()) if each is not None)
    messages = _messages(desk, caller, token, start)
    return StreamingResponse(
        messages, media_type="text/event-stream", headers={"X-Accel-Buffering": "no"}
    )


async def _messages(
    desk: Desk, caller: Caller, token: str | None, after: int
) -> AsyncIterator[bytes]:
    quiet = 0
    while not desk.is_stopping():
        if quiet % POLLS_TO_A_HEARTBEAT == 0:
            yield b": listening\n\n"
        quiet += 1
        try:
            news, after = await run_in_threadpool(_news, desk, caller, token, after)
        except (NotSignedIn, NotAllowed, Unreachable):
            return  # The caller learns why when it reconnects.
        if news:
            yield news
        else:
            await anyio.sleep(POLL_SECONDS)


def _news(desk: Desk, caller: Caller, token: str | None, after: int) -> tuple[bytes, int]:
    head = desk.head()
    records = desk.store.records(after, BATCH) if caller.is_staff and head > after else []
    # Checked after reading, so that nothing recorded since a revocation can be sent.
    desk.gate.admit(token)
    if records:
        news = b"".join(b"id: %d\ndata: %b\n\n" % (x.position, x.state) for x in records)
        return news, records[-1].position
    if head > after:
        return b'id: %d\nevent: position\ndata: {"position":%d}\n\n' % (head, head), head
    return b"", after
