"""The server's Prometheus metrics, beside those that every process has."""

from prometheus_client import Counter, Gauge, Histogram

from infra.daemon.metrics import Metrics


class ServerMetrics(Metrics):
    def __init__(self) -> None:
        super().__init__()
        self.start_channel("http")
        registry = self.registry
        self._failures = Counter(
            "backstop_http_failures", "Requests answered with 500 or above", registry=registry
        )
        self.position = Gauge("backstop_log_position", "The log's head", registry=registry)
        self._requests = Counter(
            "backstop_http_requests", "Requests answered", ["route", "status"], registry=registry
        )
        self._seconds = Histogram(
            "backstop_http_seconds", "Time to the start of an answer", ["route"], registry=registry
        )

    def answered(self, route: str, status: int, seconds: float) -> None:
        self._requests.labels(route, status).inc()
        self._failures.inc(status >= 500)
        self._seconds.labels(route).observe(seconds)
