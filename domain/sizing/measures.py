"""What members are weighed by: their largest loss, or a daily average."""

from collections import Counter
from collections.abc import Collection, Mapping
from fractions import Fraction
from typing import Literal

from domain.model.risk_data import Kind
from domain.rulebook.sizing import LookBack, Measure
from domain.sizing.history import History
from domain.sizing.shares import Shares
from domain.sizing.sheets import Sheet

AnyMeasure = Measure | Literal["tolerance_use"]

_AVERAGES: dict[AnyMeasure, tuple[Kind, str]] = {
    "end_of_day": ("margins", "end_of_day"),
    "peak": ("margins", "peak"),
    "volume": ("volumes", "volume"),
    "tolerance_use": ("tolerance_use", "peak"),
}


def measure(
    name: AnyMeasure,
    history: History,
    service: str,
    look_back: LookBack,
    members: Collection[str],
    continuing: Mapping[str, str],
) -> Shares:
    """Each member's measure. A leaver's business counts as its `continuing` member's (Rule 26)."""
    found: Counter[str] = Counter()
    if name == "largest_loss":
        for _, [sheet] in history.sheets("stress_losses", [service], look_back):
            found |= Counter(_largest_losses(sheet, continuing))
        return {member: Fraction(found[member]) for member in members}
    kind, column = _AVERAGES[name]
    for _, [sheet] in history.sheets(kind, [service], look_back):
        for member, [figure] in sheet.figures(sheet.members, [column]).items():
            found[continuing.get(member, member)] += figure
    days = len(history.days(look_back))
    return {member: Fraction(found[member], days) for member in members}


def _largest_losses(sheet: Sheet, continuing: Mapping[str, str]) -> dict[str, int]:
    peaks = {name: peak for name, peak in sheet.member_peaks.items() if name not in continuing}
    for member in set(continuing.values()):
        leavers = [leaver for leaver in continuing if continuing[leaver] == member]
        rows = sheet.figures([member, *leavers], sheet.columns).values()
        peaks[member] = max(map(sum, zip(*rows, strict=True)), default=0)
    return peaks
