"""Listening, and running the server until it is told to stop."""

import signal
import socket
from pathlib import Path
from ssl import SSLError

import uvicorn

from domain.core.errors import Malformed
from infra.access.gate import HOW_TO_ADD
from infra.access.loopback import is_loopback
from infra.http.app import create_app
from infra.http.backend import Backend

GRACE_SECONDS = 30


class Server:
    def __init__(
        self,
        backend: Backend,
        host: str,
        port: int,
        cert: Path | None = None,
        key: Path | None = None,
    ) -> None:
        if backend.gate.is_open and not is_loopback(host):
            raise Malformed(f"cannot listen on {host}: {HOW_TO_ADD}")
        config = uvicorn.Config(
            create_app(backend),
            log_config=None,
            log_level="warning",
            access_log=False,
            server_header=False,
            lifespan="off",
            ws="none",
            ssl_certfile=cert,
            ssl_keyfile=key,
            timeout_graceful_shutdown=GRACE_SECONDS,
        )
        try:
            config.load()
        except (SSLError, OSError) as error:
            raise Malformed(f"{cert}: not a PEM certificate with its key ({error})") from None
        self._server = uvicorn.Server(config)
        backend.is_stopping = lambda: self._server.should_exit
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        try:
            self._socket = socket.create_server((host, port), family=family)
        except OSError as error:
            raise Malformed(f"cannot listen on {host}, port {port}: {error.strerror}") from None
        # Accepted connections inherit this. Without it each answer waits for a delayed ACK.
        self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        name = f"[{host}]" if ":" in host else host
        self.url = f"{'https' if cert else 'http'}://{name}:{self._socket.getsockname()[1]}"

    def stop_on_signals(self) -> None:
        """Make SIGTERM and Ctrl-C a clean end. Uvicorn would raise them again once it stops."""
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, lambda *_: self.stop())

    def run(self) -> None:
        with self._socket:
            self._server.run([self._socket])

    def stop(self) -> None:
        self._server.should_exit = True
