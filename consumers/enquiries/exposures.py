"""A fund's largest stress losses, day by day, beside what it held on each day."""

from collections import Counter
from dataclasses import dataclass
from datetime import date

from consumers.enquiries.past import Past
from domain.core import ledger
from domain.core.ledger import POTS, parts_of
from domain.core.times import london_day
from domain.model.combined_loss import value_of
from domain.model.fund.indemnities import IndemnitiesFixed
from domain.model.fund.state import DefaultFund
from domain.model.risk_data import RiskData
from domain.model.sources import Sources
from domain.sizing.cover_two import largest_combined_loss, summed_losses
from domain.sizing.joining import aligned
from domain.sizing.sheets import Sheet


@dataclass(frozen=True)
class Exposure:
    day: date
    # The largest loss of one member, and of two in the same scenario.
    one: int
    two: int
    # The Capped Amount and the non-defaulters' contributions, at the end of the day.
    prefunded: int


def exposures(
    then: Past, sources: Sources, fund: DefaultFund, first: date, last: date
) -> list[Exposure]:
    """One for each day that has stress losses."""
    hashes = {
        name: then.get(RiskData, name).hashes.get("stress_losses", {})
        for name in (*fund.services, fund.name)
    }
    days = sorted({day for its in hashes.values() for day in its if first <= day <= last})
    found = []
    for day, prefunded in zip(days, _prefunded(then, fund, days), strict=True):
        names = [fund.name] if day in hashes[fund.name] else list(fund.services)
        read = {x: Sheet.read(sources.bulk(hashes[x][day])) for x in names if day in hashes[x]}
        sheets = list(aligned(read).values())
        two = value_of(largest_combined_loss([(day, sheets)]))
        found.append(Exposure(day, _largest_loss(sheets), two, prefunded))
    return found


def _largest_loss(sheets: list[Sheet]) -> int:
    """The sum of a member's peaks bounds its loss, so most members' rows need not be read."""
    bounds: Counter[str] = Counter()
    for sheet in sheets:
        bounds.update(sheet.member_peaks)
    scenarios = sorted({column for sheet in sheets for column in sheet.columns})
    largest = 0
    for member, bound in bounds.most_common():
        if bound <= largest:
            break
        largest = max(largest, *summed_losses(sheets, [member], scenarios)[member])
    return largest


def _prefunded(then: Past, fund: DefaultFund, days: list[date]) -> list[int]:
    """A fund's own events are in order of business time."""
    held: Counter[str | None] = Counter()
    defaulters: set[str | None] = set()
    totals: list[int] = []

    def close_days_before(day: date) -> None:
        while len(totals) < len(days) and days[len(totals)] < day:
            totals.append(sum(x for whose, x in held.items() if whose not in defaulters))

    for record in then.records(lambda stored: stored.originator_id == fund.id) if days else ():
        close_days_before(london_day(record.time))
        if isinstance(record.data, IndemnitiesFixed):
            defaulters.add(record.data.member)
        for posting in record.data.postings:
            for account, sign in ((posting.source, -1), (posting.target, 1)):
                match parts_of(account):
                    case ["fund", _, _, member, pot] if pot in POTS:
                        held[member] += sign * posting.amount
                    case _ if account == ledger.capped_amount(fund.name):
                        held[None] += sign * posting.amount
    close_days_before(date.max)
    return totals
