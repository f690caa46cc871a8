"""A fund's largest stress losses, day by day, beside what it held on each day."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from datetime import UTC, date, datetime
from functools import cache, partial
from typing import TypeVar

import numpy as np

from domain.core import ledger
from domain.core.ledger import POTS, parts_of
from domain.model.books import Books
from domain.model.business_days import BusinessDays
from domain.model.clearing_house import ClearingHouse
from domain.model.fund.indemnities import IndemnitiesFixed
from domain.model.fund.state import DefaultFund
from domain.model.house_layers import Pool
from domain.model.member import Member
from domain.model.risk_data import RiskData
from domain.model.sources import Sources
from domain.sizing.joining import aligned
from domain.sizing.sheets import Sheet
from enquiries.past import Past

T = TypeVar("T")
# A member, or a group of affiliates, which counts as one.
Party = tuple[str, str]


@dataclass(frozen=True)
class Exposure:
    day: date
    # The largest loss of one party, and of two in the same scenario.
    one: int
    two: int
    # The Capped Amount and the non-defaulters' contributions, at the end of the day.
    prefunded: int


def party_of(then: Past, member: str) -> Party:
    group = then.get(Member, member).group
    return ("group", group) if group else ("member", member)


def exposures(
    then: Past, sources: Sources, fund: DefaultFund, first: date, last: date
) -> list[Exposure]:
    """One for each business day that has stress losses."""
    hashes = {
        name: then.get(RiskData, name).hashes.get("stress_losses", {})
        for name in (*fund.services, fund.name)
    }
    calendar = BusinessDays(Books(cache(then.aggregate), sources, datetime.max.replace(tzinfo=UTC)))
    recorded = {day for its in hashes.values() for day in its if first <= day <= last}
    days = sorted(day for day in recorded if day in calendar)
    party = cache(partial(party_of, then))
    found = []
    for day, prefunded in zip(days, _prefunded(then, fund, days), strict=True):
        names = [fund.name] if day in hashes[fund.name] else list(fund.services)
        read = {x: Sheet.read(sources.bulk(hashes[x][day])) for x in names if day in hashes[x]}
        found.append(Exposure(day, *_largest(aligned(read).values(), party), prefunded))
    return found


def _largest(sheets: Collection[Sheet], party: Callable[[str], Party]) -> tuple[int, int]:
    """Of one party, and of two. No member's gain offsets its affiliate's loss."""
    row_of = _numbered(party(member) for sheet in sheets for member in sheet.members)
    place_of = _numbered(scenario for sheet in sheets for scenario in sheet.columns)
    losses = np.zeros((len(row_of), len(place_of)), np.int64)
    for sheet in sheets:
        places = np.array([place_of[scenario] for scenario in sheet.columns])
        for row, member in enumerate(sheet.members):
            losses[row_of[party(member)], places] += np.asarray(sheet.row(row)).clip(0)
    two = np.sort(losses, axis=0)[-2:]
    return int(two.max()), int(two.sum(axis=0).max())


def _numbered(names: Iterable[T]) -> dict[T, int]:
    return {name: number for number, name in enumerate(dict.fromkeys(names))}


def _prefunded(then: Past, fund: DefaultFund, days: list[date]) -> list[int]:
    """Its contributions, its Capped Amount and its pools, at the end of each day."""
    pools = then.get(ClearingHouse).rulebooks[-1].fund(fund.name).pools
    ids = {fund.id, *map(Pool.id_of, pools)}
    held: Counter[str | None] = Counter()
    defaulters: set[str | None] = set()
    totals: list[int] = []

    def close_days_before(day: date) -> None:
        while len(totals) < len(days) and days[len(totals)] < day:
            totals.append(sum(x for whose, x in held.items() if whose not in defaulters))

    records = then.records(lambda stored: stored.originator_id in ids) if days else ()
    # One aggregate's events are already in order of business time.
    for record in sorted(records, key=lambda each: each.time) if pools else records:
        close_days_before(then.local.day(record.time))
        if isinstance(record.data, IndemnitiesFixed):
            defaulters.add(record.data.member)
        for posting in record.data.postings:
            for account, sign in ((posting.source, -1), (posting.target, 1)):
                match parts_of(account):
                    case ["fund", _, _, member, pot] if pot in POTS:
                        held[member] += sign * posting.amount
                    case ["capital", _, "held"]:
                        held[None] += sign * posting.amount
                    case _ if account == ledger.capped_amount(fund.name):
                        held[None] += sign * posting.amount
    close_days_before(date.max)
    return totals
