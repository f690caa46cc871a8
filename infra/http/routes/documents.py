"""Printable documents and exports. A member is given those that are addressed to it."""

from fastapi import Response
from fastapi.responses import HTMLResponse

from domain.core.errors import Malformed
from enquiries.documents import find_document, list_documents
from infra.documents.pages import page
from infra.documents.secl006 import contribution_report
from infra.http.asking import OneMember, OneOrAll, Reading, member_safe_routes, reply
from infra.http.problems import not_found
from projections.documents.document import Listed

routes = member_safe_routes("Documents")


@routes.get("/documents", response_model=list[Listed])
def documents(reading: Reading, member: OneOrAll, default: str | None = None) -> Response:
    """The notices, certificates and statements, in the order of the log."""
    with reading.backend.replaying():
        listed = list_documents(
            reading.backend.store, reading.point, member=member, default=default
        )
    with reading.views() as views:
        return reply(views, listed)


@routes.get("/documents/{reference:path}", response_class=HTMLResponse)
def printable(reference: str, reading: Reading) -> Response:
    """A document as a page to print, with the position and hash that prove it."""
    backend, point = reading.backend, reading.point
    try:
        with backend.replaying():
            found = find_document(backend.store, reference, point, member=reading.caller.member)
    except Malformed:
        raise not_found("document", reference) from None
    return HTMLResponse(page(found))


class _Xml(Response):
    media_type = "application/xml"


@routes.get("/contribution-reports/{member:path}", response_class=_Xml)
def iso_20022_report(member: OneMember, reading: Reading) -> Response:
    """A member's default fund contribution report, as ISO 20022 secl.006."""
    with reading.backend.replaying():
        return _Xml(contribution_report(reading.backend.store, member, reading.point))
