"""A loop's `/health` and `/metrics`, served on a thread of their own."""

import json
import socket
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from threading import Thread
from wsgiref.simple_server import WSGIRequestHandler, make_server
from wsgiref.types import StartResponse, WSGIEnvironment

from prometheus_client import CollectorRegistry, make_wsgi_app
from prometheus_client.exposition import ThreadingWSGIServer

from domain.core.errors import Malformed
from infra.store.lease import LONGEST_STEP_SECONDS


class Health:
    """How the last turn went. It gives no cause, since anyone may ask; the log has that."""

    def __init__(self) -> None:
        self._status, self._since = "starting", time.monotonic()

    def well(self) -> None:
        self._status, self._since = "ok", time.monotonic()

    def ill(self, status: str) -> None:
        self._status, self._since = status, time.monotonic()

    @property
    def status(self) -> str:
        return "hung" if time.monotonic() - self._since > LONGEST_STEP_SECONDS else self._status


class _Quiet(WSGIRequestHandler):
    def log_message(self, format: str, *args: object) -> None:
        """Standard error is for JSON lines alone."""


@contextmanager
def watched(registry: CollectorRegistry, health: Health, host: str, port: int) -> Iterator[None]:
    metrics = make_wsgi_app(registry)

    def answer(request: WSGIEnvironment, start: StartResponse) -> Iterable[bytes]:
        if request["PATH_INFO"] != "/health":
            return list(metrics(request, start))
        status = health.status
        line = "200 OK" if status == "ok" else "503 Service Unavailable"
        start(line, [("Content-Type", "application/json")])
        return [json.dumps({"status": status}).encode()]

    class Server(ThreadingWSGIServer):
        address_family = socket.AF_INET6 if ":" in host else socket.AF_INET

    try:
        server = make_server(host, port, answer, Server, _Quiet)
    except OSError as error:
        raise Malformed(f"cannot serve metrics on {host}:{port}: {error.strerror}") from None
    with server:
        Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield
        finally:
            server.shutdown()
