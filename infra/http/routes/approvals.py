"""The proposals. They are made, approved and rejected by commands, like everything else."""

from dataclasses import dataclass, replace

from fastapi import Response

from consumers.enquiries.corrections import CorrectionPreview, preview_of
from consumers.log.replay import Point
from domain.approvals.proposals import in_full
from domain.core.errors import Refusal
from infra.http.asking import Reading, found, reply, staff_routes
from projections.approvals import PROPOSALS, ProposalRow, proposals

routes = staff_routes("Approvals")


@routes.get("/proposals", response_model=list[ProposalRow])
def all_proposals(reading: Reading) -> Response:
    """Every proposal, newest first, without its `effects` or `summary`."""
    with reading.views() as views:
        return reply(views, [replace(row, effects=(), summary=None) for row in proposals(views)])


@dataclass(frozen=True)
class ProposalNow:
    proposal: ProposalRow
    # Why it could not be approved now. It is not worked out for a past point.
    lapsed: str | None
    correction: CorrectionPreview | None = None


@routes.get("/proposals/{proposal:path}", response_model=ProposalNow)
def one_proposal(proposal: str, reading: Reading, whole: bool = False) -> Response:
    """A proposal with the figures to be approved, and whether they still hold.

    With `whole`, one that can still be approved has all its `effects`, however many they are.
    """
    with reading.views() as views:
        row, lapsed = found(views, PROPOSALS, "proposal", proposal), None
        correction = None
        if row.standing == "pending" and reading.point == Point():
            try:
                with reading.backend.scratch_books() as books:
                    effects = in_full(proposal, books)
                correction = preview_of(views, books.changes)
                row = row.with_all(effects) if whole else row
            except Refusal as refusal:
                lapsed = refusal.message
        return reply(views, ProposalNow(row, lapsed, correction))
