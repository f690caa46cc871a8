"""The server: the routes, the console's files, and what every answer carries."""

from functools import cache, partial
from pathlib import Path

from fastapi import FastAPI
from fastapi.responses import FileResponse, RedirectResponse
from fastapi.staticfiles import StaticFiles

from domain.core.importing import import_all
from infra.http import routes
from infra.http.answers import Answers
from infra.http.backend import Backend
from infra.http.metrics import OTHER_ROUTE
from infra.http.openapi import describe
from infra.http.operations import guarded, operations
from infra.http.problems import answer_failures

CONSOLE = Path(__file__).parent.parent / "console"

_DESCRIPTION = (
    "Commands, read models at any past point, and the events. Amounts are strings with two "
    "decimals. Every failure is an RFC 9457 problem document."
)


def create_app(backend: Backend) -> FastAPI:
    # The stock documentation pages load scripts from other hosts. The console has its own.
    app = FastAPI(
        title="Backstop",
        version="1",
        description=_DESCRIPTION,
        docs_url=None,
        redoc_url=None,
        redirect_slashes=False,
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.backend = backend
    app.openapi = cache(partial(describe, app))  # type: ignore[method-assign]
    answer_failures(app)
    app.add_middleware(Answers, backend=backend)
    api = [module.routes for module in import_all(routes)]
    for router in api:
        app.include_router(router, prefix="/api")
    app.include_router(operations)
    app.include_router(guarded)
    app.mount("/console", StaticFiles(directory=CONSOLE))

    @app.get("/", include_in_schema=False)
    def console() -> FileResponse:
        return FileResponse(CONSOLE / "index.html")

    @app.get("/docs", include_in_schema=False)
    def reference() -> RedirectResponse:
        return RedirectResponse("./#/reference")

    # Later versions of FastAPI leave an included router's routes out of the application's list.
    for route in (x for router in (*api, operations, guarded, app) for x in router.routes):
        backend.metrics.start_route(getattr(route, "name", None) or OTHER_ROUTE)
    return app
