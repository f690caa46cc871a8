"""Every failure as an RFC 9457 problem document."""

import logging
from collections.abc import Mapping
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from pydantic import BaseModel, Field
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from domain.core.errors import Damaged, Malformed, Refusal, Unreachable
from domain.core.warning import CommandWarning
from domain.parsing import Invalid
from infra.access.callers import NotAllowed, NotSignedIn

MEDIA_TYPE = "application/problem+json"

log = logging.getLogger("backstop.http")


class FieldFault(BaseModel):
    pointer: str = Field(description="A JSON Pointer into the command")
    detail: str


class ProblemDocument(BaseModel):
    type: str = Field(description="`urn:backstop:problem:` and then the code")
    title: str
    status: int
    detail: str
    code: str = Field(description="For a refused command, the refusal's own code")
    rule: str | None = None
    id: str | None = Field(None, description="The id of a refused command")
    errors: list[FieldFault] | None = None
    warnings: list[CommandWarning] | None = Field(None, description="Those to be confirmed")


class Problem(Exception):
    def __init__(
        self,
        status: int,
        code: str,
        detail: str,
        headers: Mapping[str, str] | None = None,
        **more: Any,
    ) -> None:
        super().__init__(detail)
        self.headers = headers
        self.document = ProblemDocument(
            type=f"urn:backstop:problem:{code}",
            title=code.replace("_", " ").capitalize(),
            status=status,
            # What a caller sent may come back here, and need not be valid Unicode.
            detail=detail.encode(errors="backslashreplace").decode(),
            code=code,
            **more,
        )


def not_found(what: str, name: str) -> Problem:
    """It never suggests another name, which the caller may have no right to know."""
    return Problem(404, "not_found", f"there is no {what} {name:.128} at this point")


def _problem(error: Exception) -> Problem:
    match error:
        case Problem():
            return error
        case Refusal():
            return Problem(409, error.code, error.message, rule=error.rule)
        case Invalid():
            faults = [FieldFault(pointer=_pointer(x.place), detail=x.cause) for x in error.faults]
            return Problem(400, "malformed", str(error), errors=faults)
        case Malformed() | ClientDisconnect():
            return Problem(400, "malformed", str(error))
        case RequestValidationError():
            causes = (f"{each['loc'][-1]}: {each['msg']}" for each in error.errors())
            return Problem(400, "malformed", "; ".join(causes))
        case NotSignedIn():
            return Problem(401, "not_signed_in", str(error), {"WWW-Authenticate": "Bearer"})
        case NotAllowed():
            return Problem(403, "not_allowed", str(error))
        case HTTPException():
            status = HTTPStatus(error.status_code)
            code = "malformed" if status == HTTPStatus.BAD_REQUEST else status.name.lower()
            return Problem(status.value, code, error.detail, error.headers)
    # The causes below name hosts, files and accounts, so they go to the log and not to the caller.
    if isinstance(error, Unreachable):
        log.error("a service cannot be reached: %s", error)
        detail = "the database or the identity provider cannot be reached; send it again"
        return Problem(503, "unreachable", detail, {"Retry-After": "5"})
    if isinstance(error, Damaged):
        log.error("the database is damaged: %s", error)
        return Problem(500, "damaged", "the database is damaged; run `backstop verify`")
    return Problem(500, "internal_error", "a fault in Backstop; the server's log has the cause")


def _pointer(place: tuple[str | int, ...]) -> str:
    steps = (str(step).replace("~", "~0").replace("/", "~1") for step in place)
    return "".join(f"/{step}" for step in steps).encode(errors="backslashreplace").decode()


async def _respond(_: Request, error: Exception) -> JSONResponse:
    problem = _problem(error)
    content = problem.document.model_dump(exclude_none=True)
    return JSONResponse(content, problem.document.status, problem.headers, MEDIA_TYPE)


def answer_failures(app: FastAPI) -> None:
    ours = (Problem, Refusal, Malformed, Damaged, Unreachable, NotSignedIn, NotAllowed)
    for kind in (*ours, RequestValidationError, HTTPException, ClientDisconnect, Exception):
        app.add_exception_handler(kind, _respond)
