"""The largest Combined Loss Value: the two largest losses of one day and one scenario."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from datetime import date
from heapq import nlargest
from operator import add

from domain.model.combined_loss import CombinedLoss, value_of
from domain.sizing.sheets import Sheet


def summed_losses(
    sheets: Sequence[Sheet], members: Collection[str], scenarios: Sequence[str]
) -> dict[str, list[int]]:
    """Each member's loss in each scenario, added over the services that `sheets` are for."""
    losses: dict[str, list[int]] = {}
    for sheet in sheets:
        for member, row in sheet.figures(members, scenarios).items():
            losses[member] = list(map(add, losses[member], row)) if member in losses else row
    return losses


def largest_combined_loss(
    days: Iterable[tuple[date, Sequence[Sheet]]], disregarded: Collection[str] = ()
) -> CombinedLoss | None:
    """None if nobody lost anything. Ties go to the earlier day, scenario and member."""
    largest = None
    for day, sheets in days:
        largest = _larger_on(day, sheets, disregarded, value_of(largest)) or largest
    return largest


def _larger_on(
    day: date, sheets: Sequence[Sheet], disregarded: Collection[str], to_beat: int
) -> CombinedLoss | None:
    # The stored peaks bound every loss, so most members and scenarios need never be read.
    of_member: Counter[str] = Counter()
    for sheet in sheets:
        of_member.update(sheet.member_peaks)
    for member in disregarded:
        del of_member[member]
    first, second = nlargest(2, [*of_member.values(), 0, 0])
    if first + second <= to_beat:
        return None
    of_scenario: Counter[str] = Counter()
    for sheet in sheets:
        of_scenario.update(sheet.column_peaks)
    members = [member for member, peak in of_member.items() if first + peak > to_beat]
    scenarios = sorted(
        scenario for scenario, peak in of_scenario.items() if peak + min(peak, second) > to_beat
    )

    losses = summed_losses(sheets, members, scenarios)
    combined = [sum(sorted(column)[-2:]) for column in zip(*losses.values(), strict=True)]
    if max(combined, default=0) <= to_beat:
        return None
    place = combined.index(max(combined))
    two = sorted(losses, key=lambda member: (-losses[member][place], member))[:2]
    return CombinedLoss(
        day=day,
        scenario=scenarios[place],
        members={member: losses[member][place] for member in two if losses[member][place]},
    )
