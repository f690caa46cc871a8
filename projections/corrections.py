"""Who corrected what, when and why."""

from dataclasses import dataclass
from datetime import datetime

from domain.core.spans import Span
from domain.model.corrections import CorrectionMade, FiguresCorrected
from domain.record import Record, sequence
from projections.views import SUPERSEDED, Table, Views, on


@dataclass
class CorrectionRow:
    number: int
    time: datetime
    recorded: datetime
    by: str | None
    approver: str | None
    reason: str
    supersedes: tuple[Span, ...]
    # The positions of its own first and last events.
    first: int
    last: int


CORRECTIONS: Table[CorrectionRow] = Table("corrections", CorrectionRow)


@on(CorrectionMade)
def _start(views: Views, record: Record[CorrectionMade]) -> None:
    x, at = record.data, record.position
    row = CorrectionRow(
        x.correction,
        record.time,
        record.recordedtime,
        x.by,
        x.approver,
        x.reason,
        x.supersedes,
        at,
        at,
    )
    views.put(CORRECTIONS, sequence(x.correction), row)
    for span in x.supersedes:
        views.put(SUPERSEDED, sequence(span[0]), span)


@on(FiguresCorrected)
def _end(views: Views, record: Record[FiguresCorrected]) -> None:
    views.edit(CORRECTIONS, sequence(record.data.correction)).last = record.position


def corrections(views: Views) -> list[CorrectionRow]:
    """Oldest first."""
    return [row for _, row in views.scan(CORRECTIONS)]
