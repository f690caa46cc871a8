"""Whether four eyes are required, and each proposal with what became of it."""

from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

from domain.approvals.summary import without_long_lists
from domain.model.controls import FourEyesSet
from domain.model.proposal import (
    Effect,
    ProposalApproved,
    ProposalRejected,
    ProposalStatus,
    StepProposed,
    Summary,
)
from domain.record import Record
from projections.views import Table, Views, on


@dataclass
class ProposalRow:
    proposal: str
    position: int
    time: datetime
    proposer: str
    # Once the proposal is closed, a very long list in its command is left to the log.
    command: dict[str, Any]
    step: str
    reason: str | None
    figures: str
    effects: tuple[Effect, ...]
    standing: ProposalStatus = "pending"
    closed_by: str | None = None
    closed_position: int | None = None
    closing_reason: str | None = None
    summary: Summary | None = None

    def with_all(self, effects: tuple[Effect, ...]) -> "ProposalRow":
        summary = self.summary and self.summary.model_copy(update={"abridged": False})
        return replace(self, effects=effects, summary=summary)


CONTROLS: Table[bool] = Table("controls", bool)
PROPOSALS: Table[ProposalRow] = Table("proposals", ProposalRow)


@on(FourEyesSet)
def _set(views: Views, record: Record[FourEyesSet]) -> None:
    views.put(CONTROLS, "four_eyes", record.data.required)


@on(StepProposed)
def _propose(views: Views, record: Record[StepProposed]) -> None:
    x = record.data
    row = ProposalRow(
        x.proposal,
        record.position,
        record.time,
        x.proposer,
        x.command,
        x.step,
        x.reason,
        x.figures,
        x.effects,
        summary=x.summary,
    )
    views.put(PROPOSALS, x.proposal, row)


@on(ProposalApproved)
def _approve(views: Views, record: Record[ProposalApproved]) -> None:
    row = _close(views, record)
    row.standing, row.closed_by = "approved", record.data.approver


@on(ProposalRejected)
def _reject(views: Views, record: Record[ProposalRejected]) -> None:
    row = _close(views, record)
    row.standing = "withdrawn" if record.data.withdrawn else "rejected"
    row.closed_by, row.closing_reason = record.data.rejecter, record.data.reason


def _close(views: Views, record: Record[ProposalApproved | ProposalRejected]) -> ProposalRow:
    row = views.edit(PROPOSALS, record.data.proposal)
    row.command, row.closed_position = without_long_lists(row.command), record.position
    return row


def four_eyes(views: Views) -> bool:
    return bool(views.get(CONTROLS, "four_eyes"))


def proposals(views: Views) -> list[ProposalRow]:
    """Newest first."""
    return sorted((row for _, row in views.scan(PROPOSALS)), key=lambda row: -row.position)
