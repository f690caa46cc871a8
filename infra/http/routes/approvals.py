"""The proposals. They are made, approved and rejected by commands, like everything else."""

from dataclasses import dataclass, replace

from fastapi import Response

from consumers.log.replay import Point
from domain.approvals.proposals import in_full
from domain.core.errors import Refusal
from domain.core.warning import CommandWarning
from domain.parsing import parse_command
from domain.slips.checks import look_for_slips
from enquiries.corrections import CorrectionPreview, preview_of
from infra.http.asking import Reading, found, reply, reply_at, staff_routes
from infra.http.decisions import Impact, impact_of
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
    # Each is given while it can be approved.
    impact: Impact | None = None
    warnings: tuple[CommandWarning, ...] = ()
    correction: CorrectionPreview | None = None


@routes.get("/proposals/{proposal:path}", response_model=ProposalNow)
def one_proposal(proposal: str, reading: Reading, whole: bool = False) -> Response:
    """A proposal with the figures to be approved, and whether they still hold.

    With `whole`, one that can still be approved has all its `effects`, however many they are.
    """
    # A large step takes long to rehearse, and its proposer and its approver both watch it.
    question = "proposal", proposal, whole, reading.backend.minute()
    return reply_at(*reading.remembered(question, lambda: _now(proposal, reading, whole)))


def _now(proposal: str, reading: Reading, whole: bool) -> tuple[int, ProposalNow]:
    with reading.views() as views:
        row, backend = found(views, PROPOSALS, "proposal", proposal), reading.backend
        if row.standing != "pending" or reading.point != Point():
            return views.position, ProposalNow(row, None)
        with backend.scratch_books() as books, backend.scratch_books() as untouched:
            try:
                effects = in_full(proposal, books)
            except Refusal as refusal:
                return views.position, ProposalNow(row, refusal.message)
            untouched.at = books.at
            look_for_slips(parse_command(row.command), untouched)
            warnings = tuple(dict.fromkeys((*untouched.warnings, *books.warnings)))
            row = row.with_all(effects) if whole else row
            impact, correction = impact_of(backend, books), preview_of(views, books.changes)
            return views.position, ProposalNow(row, None, impact, warnings, correction)
