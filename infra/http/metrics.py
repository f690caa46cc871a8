"""The server's Prometheus metrics, beside those that every process has."""

from prometheus_client import Counter, Gauge, Histogram

from infra.daemon.metrics import Metrics

# A request that matches no route, or is for one of the console's files.
OTHER_ROUTE = "other"
STATUSES = (200, 201, 304, 307, 400, 401, 403, 404, 405, 409, 413, 415, 429, 500, 503)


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

    def start_route(self, route: str) -> None:
        self._seconds.labels(route)
        for status in STATUSES:
            self._requests.labels(route, status)

    def answered(self, route: str, status: int, seconds: float) -> None:
        self._requests.labels(route, status).inc()
        self._failures.inc(status >= 500)
        self._seconds.labels(route).observe(seconds)
