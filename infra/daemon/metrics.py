"""One process's Prometheus metrics."""

from collections.abc import Iterator
from contextlib import contextmanager

from prometheus_client import CollectorRegistry, Counter, Gauge, start_http_server

from consumers.log.writer import Outcome
from domain.core.errors import Malformed


class Metrics:
    def __init__(self) -> None:
        self.registry = CollectorRegistry()
        self._commands = self._counter("commands", "Commands answered", "channel", "status")
        self._refusals = self._counter("refusals", "Commands refused", "channel", "code")
        self.messages = self._counter("messages", "Messages that a loop has dealt with", "loop")
        self.retries = self._counter("retries", "Steps that failed and were tried again", "loop")
        self.lag = self._gauge("lag", "Messages that a loop has still to deal with")
        self.active = self._gauge("active", "1 while working, 0 while standing by")
        self.last_success = self._gauge(
            "last_success_timestamp_seconds", "When a loop last reached its services"
        )

    def count(self, channel: str, outcome: Outcome) -> None:
        self._commands.labels(channel, outcome.status).inc()
        if outcome.code:
            self._refusals.labels(channel, outcome.code).inc()

    @contextmanager
    def served(self, host: str, port: int) -> Iterator[None]:
        try:
            server, thread = start_http_server(port, host, self.registry)
        except OSError as error:
            raise Malformed(f"cannot serve metrics on {host}:{port}: {error.strerror}") from None
        try:
            yield
        finally:
            server.shutdown()
            server.server_close()
            thread.join()

    def _counter(self, name: str, meaning: str, *labels: str) -> Counter:
        return Counter(f"backstop_{name}", meaning, labels, registry=self.registry)

    def _gauge(self, name: str, meaning: str) -> Gauge:
        return Gauge(f"backstop_{name}", meaning, ["loop"], registry=self.registry)
