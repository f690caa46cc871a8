"""What members can still be called for: for one default, and for all those of a period."""

from collections import Counter
from dataclasses import dataclass
from datetime import date, timedelta
from fractions import Fraction
from typing import NamedTuple

from domain.core.money import round_half_up
from domain.core.times import months_after
from domain.model.books import Books
from domain.model.business_days import BusinessDays
from domain.model.fund.calls import call_bases
from domain.model.fund.state import DefaultFund, DefaultInFund
from domain.rulebook.unfunded import PeriodLimit, UnfundedRules

_DAY = timedelta(days=1)


@dataclass(frozen=True)
class CappedPeriod:
    """The defaults that share a `period_limit`, and each member's figures for them all."""

    first_day: date
    last_day: date
    defaults: tuple[DefaultInFund, ...]
    # On its contribution at the first of them for which it is liable.
    limit: dict[str, int]
    called: Counter[str]
    funded: Counter[str]
    unfunded: Counter[str]


class Room(NamedTuple):
    """What one member can still be called for. None is no limit."""

    # The contribution that the limit for this default is a multiple of.
    base: int
    for_default: int | None
    # Under `period_limit`, for this default and the others of its period together.
    in_period: int | None

    @property
    def most(self) -> int | None:
        if self.for_default is None or self.in_period is None:
            return self.in_period if self.for_default is None else self.for_default
        return min(self.for_default, self.in_period)

    def within(self, amount: int) -> int:
        return amount if self.most is None else min(amount, self.most)


def still_callable(
    books: Books,
    fund: DefaultFund,
    default: DefaultInFund,
    service: str,
    rules: UnfundedRules,
    *,
    less_funded: bool = True,
) -> dict[str, Room]:
    """By member. It is empty once no call is allowed. `default` may be one that is only supposed.

    Without `less_funded`, what `counts_funded` takes off is left to the caller.
    """
    if default.completed_on and rules.ends_at_completion:
        return {}
    if full_period(fund, default, service, rules, books.today):
        return {}
    period, unit = capped_period(books, fund, default, service, rules), books.unit(fund.currency)
    counts_funded = less_funded and rules.period_limit and rules.period_limit.counts_funded
    rooms, multiple = {}, rules.limit and Fraction(rules.limit.value)
    for member, base in call_bases(fund, default, service, rules, books.today).items():
        for_default = in_period = None
        if multiple:
            limit = times(base, multiple, unit)
            for_default = max(0, limit - default.indemnities[service][member].called)
        if period:
            used = period.called[member] + (period.funded[member] if counts_funded else 0)
            in_period = max(0, period.limit[member] - used)
        rooms[member] = Room(base, for_default, in_period)
    return rooms


def times(amount: int, multiple: Fraction, unit: int) -> int:
    """A whole multiple, as nearly all are, needs no slow arithmetic with fractions."""
    exact = amount * (multiple.numerator if multiple.denominator == 1 else multiple)
    return round_half_up(exact, unit)


def capped_period(
    books: Books, fund: DefaultFund, default: DefaultInFund, service: str, rules: UnfundedRules
) -> CappedPeriod | None:
    """Periods do not roll: one starts with the first notice after the end of the last."""
    if (terms := rules.period_limit) is None:
        return None
    defaults: list[DefaultInFund] = []
    last_day = date.min
    for each in _in_order(fund, default):
        if each.noticed_on > last_day:
            if any(x is default for x in defaults):
                break
            defaults = []
        defaults.append(each)
        last_day = _last_day(books, terms, defaults)
    unit, multiple = books.unit(fund.currency), Fraction(terms.value)
    period = CappedPeriod(
        defaults[0].noticed_on, last_day, tuple(defaults), {}, Counter(), Counter(), Counter()
    )
    for each in defaults:
        for member, its in each.indemnities.get(service, {}).items():
            period.limit.setdefault(member, times(its.base, multiple, unit))
            period.called[member] += its.called
            period.funded[member] += its.borne.get("funded", 0)
            period.unfunded[member] += its.borne.get("unfunded", 0)
    return period


def _in_order(fund: DefaultFund, default: DefaultInFund) -> list[DefaultInFund]:
    defaults = [each for each in fund.defaults.values() if not each.former_member]
    if not any(each is default for each in defaults):
        defaults.append(default)
    return sorted(defaults, key=lambda each: each.noticed_on)


def _last_day(books: Books, terms: PeriodLimit, defaults: list[DefaultInFund]) -> date:
    eve = defaults[-1 if terms.extends else 0].noticed_on - _DAY
    if terms.business_days:
        last = BusinessDays(books).after(eve, terms.business_days)
    else:
        last = eve + _DAY * (terms.days or 0)
    if terms.max_months:
        return min(last, months_after(defaults[0].noticed_on, terms.max_months) - _DAY)
    return last


def full_period(
    fund: DefaultFund, default: DefaultInFund, service: str, rules: UnfundedRules, today: date
) -> date | None:
    """The start of a period in which a call for this default would pass `defaults_in_period`."""
    if (most := rules.defaults_in_period) is None:
        return None
    periods = counted_periods(fund, default, service, rules, today)
    return next((start for start, defaults in periods if len(defaults) > most.value), None)


def counted_periods(
    fund: DefaultFund, default: DefaultInFund, service: str, rules: UnfundedRules, today: date
) -> list[tuple[date, list[DefaultInFund]]]:
    """Each period's first day and its defaults with calls, if there were one for this default.

    Periods do not roll: a default inside one can never be the First Default of the next.
    """
    by_call = rules.period_starts_with and rules.period_starts_with.value == "first_call"
    months = rules.period_months.value if rules.period_months else 0

    def day(each: DefaultInFund) -> date:
        return each.first_called_on.get(service, today) if by_call else each.noticed_on

    others = (
        x for x in fund.defaults.values() if x is not default and service in x.first_called_on
    )
    periods: list[tuple[date, list[DefaultInFund]]] = []
    for each in sorted((default, *others), key=day):
        if not periods or day(each) >= months_after(periods[-1][0], months):
            periods.append((day(each), []))
        periods[-1][1].append(each)
    return periods
