"""Health and metrics, for those who run the server."""

from fastapi import APIRouter, Response
from fastapi.responses import PlainTextResponse
from prometheus_client import CONTENT_TYPE_LATEST, generate_latest

from infra.http.asking import TheBackend, staff_routes

operations = APIRouter()
guarded = staff_routes("Operations")


@operations.get("/health", tags=["Operations"])
def health(backend: TheBackend) -> dict[str, str]:
    """200 if the database answers, and 503 if not. It needs no credential."""
    backend.head()
    return {"status": "ok"}


@guarded.get("/metrics", response_class=PlainTextResponse)
def metrics(backend: TheBackend) -> Response:
    """Prometheus metrics. Give the scraper an auditor's token."""
    backend.metrics.position.set(backend.head())
    return Response(generate_latest(backend.metrics.registry), media_type=CONTENT_TYPE_LATEST)
