"""What every answer carries, and the log line and the counts that it leaves."""

import logging
import time

from starlette.datastructures import MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from infra.http.backend import Backend
from infra.http.metrics import OTHER_ROUTE

HEADERS = {
    # Printable documents carry their own styles. Nothing inline may run, and nothing may leave.
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self'; "
        "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-store",
}

log = logging.getLogger("backstop.http")


class Answers:
    def __init__(self, app: ASGIApp, backend: Backend) -> None:
        self._app, self._backend = app, backend

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        started, status = time.monotonic(), None

        async def answer(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status = message["status"]
                MutableHeaders(scope=message).update(HEADERS)
                self._note(scope, status, time.monotonic() - started)
            await send(message)

        try:
            return await self._app(scope, receive, answer)
        finally:
            if status is None:
                self._note(scope, 500, time.monotonic() - started)

    def _note(self, scope: Scope, status: int, seconds: float) -> None:
        # The route's name, not its path: callers choose paths, and each label is kept for ever.
        route = getattr(scope.get("route"), "name", None) or OTHER_ROUTE
        self._backend.metrics.answered(route, status, seconds)
        facts = {"method": scope["method"], "path": scope["path"], "status": status}
        facts |= {"caller": scope.get("state", {}).get("caller"), "seconds": round(seconds, 4)}
        is_routine = scope["method"] == "GET" and status < 400
        log.log(logging.DEBUG if is_routine else logging.INFO, "answered", extra=facts)
