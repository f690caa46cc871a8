"""The default resources in the CPMI-IOSCO public quantitative disclosure: 4.1, 4.4 and 18.4."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from heapq import nlargest

from consumers.log.local_time import local_time_of
from consumers.log.replay import Point
from consumers.log.store import Store
from domain.core.errors import Malformed
from domain.core.ledger import POTS
from domain.core.money import round_half_up, written
from domain.core.times import YEARS, cut_off, months_after
from domain.model.clearing_house import ClearingHouse
from domain.model.exchange_rates import ExchangeRate
from domain.model.fund.state import DefaultFund
from domain.model.sources import Sources
from domain.rulebook.model import Rulebook
from enquiries.exposures import Exposure, Party, exposures, party_of
from enquiries.own_capital import own_capital
from enquiries.past import Past, past
from projections.editions import SHARED_LAYER

_QUARTER = re.compile(r"([0-9]{4})-?[Qq]([1-4])")
_QUARTER_END = re.compile(r"([0-9]{4})-(03-31|06-30|09-30|12-31)")
# The members that a fund has from which, and under which, each of 18.4 applies.
_CONCENTRATION = (("18.4.1", 5, range(10, 25)), ("18.4.2", 5, None), ("18.4.3", 10, None))
_MANY_MEMBERS = 25


@dataclass(frozen=True)
class Item:
    """`value` is as it is published. It is None where the item does not apply or has no data."""

    reference: str
    title: str
    value: str | None
    # Tells apart the values of one reference: a peak and a mean, or the days of a breach.
    description: str = ""
    report_date: date = date.min
    fund: str = ""
    currency: str = ""


def quarter_end(text: str) -> date:
    if quarter := _QUARTER.fullmatch(text):
        year, month = int(quarter[1]), 3 * int(quarter[2])
    elif end := _QUARTER_END.fullmatch(text):
        year, month = int(end[1]), int(end[2][:2])
    else:
        year = month = 0
    if year not in YEARS:
        raise Malformed(f"{text!r:.60} is not a quarter or its last day: write 2025-Q2")
    return months_after(date(year, month, 1), 1) - timedelta(days=1)


def disclosure(
    store: Store, sources: Sources, quarter: str, known_at: datetime | None = None
) -> list[Item]:
    """Every fund that has members at the quarter's end. `known_at` gives it as once published."""
    day = quarter_end(quarter)
    with past(
        store, Point(as_of=local_time_of(store).place(cut_off(day)), known_at=known_at)
    ) as then:
        house = then.get(ClearingHouse)
        funds = (
            [then.get(DefaultFund, x) for x in house.rulebooks[-1].funds] if house.exists else []
        )
        items = [
            replace(item, report_date=day, fund=fund.name, currency=fund.currency)
            for fund in funds
            if any(fund.services.values())
            for item in _items(then, sources, house.rulebooks[-1], fund, day)
        ]
    if not items:
        raise Malformed(f"no fund had members on {day}")
    return items


def _items(
    then: Past, sources: Sources, rulebook: Rulebook, fund: DefaultFund, day: date
) -> Iterator[Item]:
    required: Counter[Party] = Counter()
    held, callable_sums = 0, []
    shared = _shared_capped_amount(then, fund.currency)
    rules = rulebook.fund(fund.name)
    capital = own_capital(then, rules, fund)
    own = None if shared is None else capital["before"] + shared
    for service, members in fund.services.items():
        for member, each in members.items():
            if member not in fund.defaulters and not each.has_left(day):
                required[party_of(then, member)] += each.determined
                held += sum(fund.held(service, member, pot) for pot in POTS)
                if calls := rules.services[service].unfunded:
                    callable_sums.append(calls.most(each.determined, rules.unit))
    # A commitment that has no limit has no figure.
    committed = None if None in callable_sums else sum(filter(None, callable_sums))
    for reference, title, amount in (
        ("4.1.1", "Prefunded own capital, before members' contributions", own),
        ("4.1.2", "Prefunded own capital, alongside them", capital["alongside"]),
        ("4.1.3", "Prefunded own capital, after them", capital["after"]),
        ("4.1.4", "Prefunded contributions required", required.total()),
        ("4.1.5", "Prefunded contributions posted", held),
        ("4.1.6", "Other prefunded resources", capital["others"]),
        ("4.1.7", "Own or parent funds committed", None),
        ("4.1.8", "Members' commitments for an initial default", committed),
        ("4.1.9", "Members' commitments to replenish the fund", None),
        ("4.1.10", "Other commitments", None),
    ):
        yield Item(reference, title, None if amount is None else written(amount))
    sizing = rulebook.sizing.get(fund.name)
    cover = "Cover 2" if sizing and sizing.cover_two else None
    yield Item("4.4.1", "The standard to which the fund is sized", cover)
    yield Item("4.4.2", "Business days assumed for a close-out", None)
    days = exposures(then, sources, fund, months_after(day + timedelta(days=1), -12), day)
    days = [replace(each, prefunded=each.prefunded + (shared or 0)) for each in days]
    quarter_start = months_after(day + timedelta(days=1), -3)
    yield from _stress(days, quarter_start, "one member", 3, {x.day: x.one for x in days})
    yield from _stress(days, quarter_start, "two members", 7, {x.day: x.two for x in days})
    yield from _concentration(+required)


def _shared_capped_amount(then: Past, currency: str) -> int | None:
    """An older edition's Capped Amount, which any one fund could use. None for want of a rate."""
    for _, layer in then.views.scan(SHARED_LAYER):
        if layer.currency == currency:
            return layer.amount
        rate = then.get(ExchangeRate, *sorted((layer.currency, currency))).last
        return round_half_up(layer.amount * rate.price_of(layer.currency)) if rate else None
    return 0


def _stress(
    days: list[Exposure], quarter_start: date, whose: str, first: int, losses: Mapping[date, int]
) -> Iterator[Item]:
    largest, count, excess, actual = (f"4.4.{first + each}" for each in range(4))
    title = f"Largest stress loss beyond margin, of {whose}"
    peak = written(max(losses.values())) if days else None
    mean = written(round_half_up(Fraction(sum(losses.values()), len(days)))) if days else None
    yield Item(largest, title, peak, "PeakDayAmountInPast12Months")
    yield Item(largest, title, mean, "MeanAverageOverPrevious12Months")
    in_quarter = [each for each in days if each.day >= quarter_start]
    breaches = {x.day: over for x in in_quarter if (over := losses[x.day] - x.prefunded) > 0}
    title = "Days in the quarter on which it exceeded the prefunded resources"
    yield Item(count, title, str(len(breaches)) if in_quarter else None)
    title = "The amount by which it exceeded them"
    for day, amount in breaches.items():
        yield Item(excess, title, written(amount), f"AmountExceeded {day}")
    if not breaches:
        yield Item(excess, title, written(0) if in_quarter else None, "AmountExceeded")
    yield Item(actual, f"Largest actual exposure beyond margin, to {whose}", None)


def _concentration(required: Counter[Party]) -> Iterator[Item]:
    for reference, largest, members in _CONCENTRATION:
        applies = len(required) in members if members else len(required) >= _MANY_MEMBERS
        value = None
        if applies:
            share = Fraction(sum(nlargest(largest, required.values())), required.total())
            value = f"{Decimal(round_half_up(share * 10_000)).scaleb(-2)}%"
        size = "10 to 24 members" if members else "25 or more members"
        yield Item(reference, f"Share of the largest {largest}, in a fund of {size}", value)
