"""One process's Prometheus metrics."""

from collections import Counter as Tally

from prometheus_client import CollectorRegistry, Counter, Gauge

import consumers
import domain
from consumers.log.writer import Outcome
from consumers.stream.intake import INTERNAL_ERROR, MALFORMED
from infra.daemon.watching import Health
from infra.refusal_codes import refusal_codes


class Metrics:
    def __init__(self) -> None:
        self.registry = CollectorRegistry()
        self.health = Health()
        self._commands = self._counter("commands", "Commands answered", "channel", "status")
        self._refusals = self._counter("refusals", "Commands refused", "channel", "code")
        self.messages = self._counter("messages", "Messages that a loop has dealt with", "loop")
        self.retries = self._counter("retries", "Steps that failed and were tried again", "loop")
        self.lag = self._gauge("lag", "Messages that a loop has still to deal with")
        self.active = self._gauge("active", "1 while working, 0 while standing by")
        self.last_success = self._gauge(
            "last_success_timestamp_seconds", "When a loop last reached its services"
        )

    def count(self, channel: str, *outcomes: Outcome) -> None:
        for (status, code), times in Tally((x.status, x.code) for x in outcomes).items():
            self._commands.labels(channel, status).inc(times)
            if code:
                self._refusals.labels(channel, code).inc(times)

    def start_channel(self, channel: str) -> None:
        """Start the counters at zero, as Prometheus sees no increase in a series' first value."""
        for status in ("accepted", "duplicate", "refused"):
            self._commands.labels(channel, status)
        raised = refusal_codes(domain) | refusal_codes(consumers)
        for code in (MALFORMED, INTERNAL_ERROR, *sorted(raised)):
            self._refusals.labels(channel, code)

    def start_loop(self, loop: str) -> None:
        for metric in (self.messages, self.retries, self.active, self.last_success):
            metric.labels(loop)

    def _counter(self, name: str, meaning: str, *labels: str) -> Counter:
        return Counter(f"backstop_{name}", meaning, labels, registry=self.registry)

    def _gauge(self, name: str, meaning: str) -> Gauge:
        return Gauge(f"backstop_{name}", meaning, ["loop"], registry=self.registry)
