"""Giving a command, seeing first what it would do, and the form of each."""

from dataclasses import dataclass, replace
from functools import cache
from inspect import getdoc
from typing import Annotated, Any

from fastapi import Header, Response
from fastapi.responses import JSONResponse
from pydantic import BaseModel

from consumers.log.read_models import current
from consumers.log.writer import Outcome
from domain.approvals.controls import guarded_step
from domain.approvals.figures import effects_of, fingerprint
from domain.approvals.proposals import SignedCommand
from domain.catalogue import COMMAND_TYPES
from domain.core.errors import Malformed
from domain.core.warning import CommandWarning
from domain.decide import try_out
from domain.model.controls import Controls
from domain.model.proposal import Effect
from domain.parsing import Fault, Invalid
from domain.sizing.reading import Read
from domain.sizing.recording import what_was_read
from enquiries.corrections import CorrectionPreview, preview_of
from infra.access.callers import MEMBER_COMMANDS, NotAllowed
from infra.http.asking import POSITION_HEADER, AnyCaller, TheBackend, member_safe_routes
from infra.http.decisions import Impact, impact_of
from infra.http.looks import record_looks
from infra.http.problems import Problem
from infra.http.sending import TheSent
from infra.risk.options import ReadingOptions
from infra.wiring import file_readers

routes = member_safe_routes("Commands")

_UPLOAD = {
    "type": "object",
    "required": ["command", "file"],
    "properties": {
        "command": {"type": "string", "description": "The command, as JSON, without `file`"},
        "file": {"type": "string", "contentMediaType": "application/octet-stream"},
    },
}
_BODY = {
    "requestBody": {
        "required": True,
        "content": {
            "application/json": {"schema": {"$ref": "#/components/schemas/AnyCommand"}},
            "multipart/form-data": {"schema": _UPLOAD},
        },
    }
}


@routes.post(
    "/commands",
    status_code=201,
    response_model=Outcome,
    responses={200: {"model": Outcome, "description": "A duplicate, which changed nothing"}},
    openapi_extra=_BODY,
)
def give(
    sent: TheSent,
    backend: TheBackend,
    caller: AnyCaller,
    idempotency_key: Annotated[str | None, Header(description="In place of `id`")] = None,
) -> Response:
    """Decide one command, durably. Any read that starts after the answer sees its effect."""
    with backend.deciding():
        command = sent.command(backend.system.staging, idempotency_key)
        if command.id is None:
            raise Invalid([Fault(("id",), "is missing; give one, or an Idempotency-Key header")])
        outcome = replace(backend.system.writer.submit(caller.sign(command)), id=command.id)
    backend.metrics.count("http", outcome)
    if outcome.status == "refused":
        more = {"rule": outcome.rule, "id": outcome.id, "warnings": outcome.warnings or None}
        raise Problem(409, str(outcome.code), str(outcome.message), None, **more)
    status = 201 if outcome.status == "accepted" else 200
    answer = outcome.document() | (read.document() if (read := what_was_read(command)) else {})
    return JSONResponse(answer, status, {POSITION_HEADER: str(outcome.position)})


@dataclass(frozen=True)
class Preview:
    effects: tuple[Effect, ...]
    figures: str
    # What kind of guarded step it is, if it is one, and whether it must then be proposed.
    step: str | None
    needs_approval: bool
    warnings: tuple[CommandWarning, ...]
    impact: Impact
    # What was taken from a file of risk data.
    read: Read | None = None
    read_in_words: tuple[str, ...] = ()
    correction: CorrectionPreview | None = None


@routes.post("/previews", openapi_extra=_BODY)
def preview(sent: TheSent, backend: TheBackend, caller: AnyCaller) -> Preview:
    """What a command would do now, or why it would be refused. For operators.

    It writes nothing, but that a look at an open auction's bids is recorded.
    """
    if "operator" not in caller.roles:
        raise NotAllowed("only an operator previews commands")
    with backend.deciding():
        command = sent.command(backend.system.staging)
        if isinstance(command, SignedCommand):
            raise Malformed("preview the step itself, and not its proposal or approval")
        with backend.scratch_books(command) as books:
            required = books.peek(Controls).four_eyes
            try_out(command, books)
            with current(backend.store) as views:
                correction = preview_of(views, books.changes)
            impact = impact_of(backend, books)
    # A correction may close an auction on the way, and must not be a way to see its bids.
    shown = effects_of(books.changes, books.local, public=correction is not None)
    with_bids = (x.data for x in shown if x.data.get("bids"))
    record_looks(backend, caller, [(x["default"], x["auction"]) for x in with_bids])
    step = guarded_step(books.changes)
    figures = fingerprint(effects_of(books.changes, books.local))
    needs_approval = required and step is not None
    found = Preview(shown, figures, step, needs_approval, tuple(books.warnings), impact)
    found, read = replace(found, correction=correction), what_was_read(command)
    return replace(found, read=read, read_in_words=tuple(read.lines())) if read else found


@dataclass(frozen=True)
class Form:
    type: str
    subject: str
    description: str
    takes_file: bool
    fields: dict[str, Any]
    # The further fields that say how to read an uploaded file.
    file_options: dict[str, Any]


@routes.get("/commands")
def forms(backend: TheBackend, caller: AnyCaller) -> list[Form]:
    """The commands that the caller may give, each with the JSON Schema of its fields."""
    with_files = file_readers(backend.system.staging)
    found = []
    for type, kind in sorted(COMMAND_TYPES.items()):
        if caller.may_give(type):
            schema = _schema(kind)
            if not caller.is_staff:
                own = {k: v for k, v in schema["properties"].items() if k in MEMBER_COMMANDS[type]}
                schema = schema | {"properties": own}
            subject = kind.__module__.split(".")[1]
            options = _schema(ReadingOptions)["properties"] if "rows" in kind.model_fields else {}
            form = Form(type, subject, getdoc(kind) or "", type in with_files, schema, options)
            found.append(form)
    return found


@cache
def _schema(model: type[BaseModel]) -> dict[str, Any]:
    return model.model_json_schema()
