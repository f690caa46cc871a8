"""The Default Period or Cooling Off Period that follows a default (F1(e); 2013: C7(c))."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta

from domain.core.ledger import POTS, contribution
from domain.model.books import Books
from domain.model.business_days import BusinessDays
from domain.model.default.state import DefaultEvent
from domain.model.determinations import sizing_rules
from domain.model.fund.state import DefaultFund
from domain.rulebook.sizing import SizingRules, Suspension


def rules_for_default(books: Books, default: DefaultEvent, fund: str) -> SizingRules:
    """Those of the edition of its notice, unless that edition had no such fund."""
    return books.rulebook_of(default).sizing.get(fund) or sizing_rules(books.rulebook, fund)


@dataclass(frozen=True)
class Suspended:
    """One default's suspension. Until its management is complete, `resumes_on` is the last date."""

    default: str
    rules: Suspension
    noticed_on: date
    resumes_on: date
    was_drawn: bool


def suspensions(books: Books, fund: DefaultFund, calendar: BusinessDays) -> Iterator[Suspended]:
    for name, in_fund in fund.defaults.items():
        default = books.peek(DefaultEvent, name)
        rules = rules_for_default(books, default, fund.name).suspension
        if rules and not in_fund.former_member:
            was_drawn = _was_drawn(default, fund)
            resumes_on = date.max
            if in_fund.completed_on:
                resumes_on = _resumes_on(rules, in_fund.completed_on, was_drawn, calendar)
            yield Suspended(name, rules, in_fund.noticed_on, resumes_on, was_drawn)


def _was_drawn(default: DefaultEvent, fund: DefaultFund) -> bool:
    """C7(a) asks whose contribution was applied, and the Defaulter's can meet any fund's loss."""
    own = (contribution(fund.name, x, default.member, pot) for x in fund.services for pot in POTS)
    return bool(default.applied(fund.name, *POTS)) or any(map(default.paid_from, own))


def default_period(books: Books, fund: DefaultFund, default: str) -> set[str]:
    """A default, and the earlier ones whose Default Period it extended (F1(e))."""
    names, starts = {default}, fund.default(default).noticed_on
    if fund.name in books.rulebook.sizing:
        for each in reversed(list(suspensions(books, fund, BusinessDays(books)))):
            last_day = each.resumes_on
            if each.rules.method != "default_period":
                last_day -= timedelta(days=1)
            if starts <= last_day:
                names.add(each.default)
                starts = min(starts, each.noticed_on)
    return names


def _resumes_on(rules: Suspension, completed_on: date, drawn: bool, calendar: BusinessDays) -> date:
    if rules.method == "cooling_off" and not drawn:
        return completed_on
    day = calendar.after(completed_on + timedelta(days=rules.calendar_days - 1), 1)
    return calendar.after(day, 1) if rules.method == "to_close_of_business" else day
