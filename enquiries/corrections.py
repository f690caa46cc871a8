"""What a correction changes for each member: before it is made, and afterwards."""

from collections.abc import Iterable
from dataclasses import dataclass

from consumers.log.replay import Point, replay
from domain.core.aggregate import Change
from domain.core.errors import Inconsistent, Malformed
from domain.model.corrections import BalanceChange, FiguresCorrected
from enquiries.history import History, Item
from enquiries.past import Past
from projections.corrections import CorrectionRow, corrections
from projections.explanations.corrections import (
    CorrectedMember,
    CorrectionOfMember,
    concerns,
    corrected_members,
)
from projections.views import Views


@dataclass(frozen=True)
class CorrectionPreview:
    members: list[CorrectedMember]
    # How many commands it decides again.
    restated: int


@dataclass(frozen=True)
class Detail:
    """For a correction, `changed` are the commands that it amended."""

    command: Item
    changed: list[Item]
    members: list[CorrectedMember]


def preview_of(views: Views, changes: Iterable[Change]) -> CorrectionPreview | None:
    """Of a command that has been decided and not recorded, if it is a correction."""
    restated = set()
    for change in changes:
        restated.add(change.restates)
        if isinstance(change.event, FiguresCorrected):
            members = corrected_members(views, change.event.balances)
            return CorrectionPreview(members, len(restated - {None}))
    return None


def members_corrected(then: Past, row: CorrectionRow) -> list[CorrectedMember]:
    return corrected_members(replay(then.store, Point(row.first - 1)), _balances(then, row))


def corrections_of(then: Past, member: str, *, discreet: bool) -> list[CorrectionOfMember]:
    """Those that changed a member's figures."""
    found, own_default = [], then.member(member).default
    for x in corrections(then.views):
        if concerns(_balances(then, x), member, own_default):
            its = (each for each in members_corrected(then, x) if each.member == member)
            figures = [figure for each in its for figure in each.figures]
            reason = None if discreet else x.reason
            found.append(
                CorrectionOfMember(x.number, x.first, x.recorded, x.by, x.approver, reason, figures)
            )
    return found


def _balances(then: Past, row: CorrectionRow) -> tuple[BalanceChange, ...]:
    last = then.record(row.last)
    if not (last and isinstance(last.data, FiguresCorrected)):
        raise Inconsistent("a correction has no last event")
    return last.data.balances


def detail(then: Past, id: str, *, with_sealed_ids: bool = True) -> Detail:
    history = History(then, with_sealed_ids=with_sealed_ids)
    if not (item := history.find(id)):
        raise Malformed(f"no command has the id {id!r:.200}; `backstop history` lists them")
    if not (row := history.correction(item)):
        return Detail(item, [], [])
    return Detail(item, history.changed_by(row), members_corrected(then, row))
