"""When a fund may be determined: not during a Default Period, nor too often."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from fractions import Fraction

from domain.core.errors import Refusal
from domain.core.ledger import POTS, contribution
from domain.core.money import readable
from domain.core.times import months_after
from domain.core.values import is_set
from domain.model.books import Books
from domain.model.business_days import BusinessDays
from domain.model.default.state import DefaultEvent
from domain.model.determinations import LastDetermination, sizing_rules
from domain.model.fund.state import DefaultFund
from domain.rulebook.sizing import ExceptionalDates, Recalculation, SizingRules, Suspension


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


def require_drawn(periods: Iterable[Suspended], default: str, rule: str | None) -> None:
    """C7(a): nothing in that rule applies to a default that took no contribution."""
    for each in periods:
        if each.default == default and each.rules.method == "cooling_off" and not each.was_drawn:
            raise Refusal("not_cooling_off", f"no contribution was applied for {default}", rule)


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


def check_not_suspended(books: Books, fund: DefaultFund, calendar: BusinessDays) -> None:
    """F1(e), CS1(e), R1(e), E1(e). Each default has a period, so a later one extends it."""
    periods = sorted(suspensions(books, fund, calendar), key=lambda each: each.resumes_on)
    if not periods:
        return
    last = periods[-1]
    if books.today < last.resumes_on:
        until = "whose management is not complete"
        if last.resumes_on < date.max:
            until = f"and resume on {last.resumes_on}"
        raise Refusal(
            "determination_suspended",
            f"determinations of {fund.name} are suspended by the default {last.default}, {until}",
            last.rules.rule,
        )
    if books.today == last.resumes_on and (limit := last.rules.exceptional_dates):
        _check_exceptional_date(limit, periods, calendar)


def _check_exceptional_date(
    limit: ExceptionalDates, periods: list[Suspended], calendar: BusinessDays
) -> None:
    """C7(f), (g). The day after a Cooling Off Period is one, unless there have been too many."""
    exceptional: list[date] = []
    for day in sorted({each.resumes_on for each in periods if each.was_drawn}):
        is_regular = calendar.after(day, -1).month != day.month
        if is_regular or any(each.noticed_on < day < each.resumes_on for each in periods):
            continue
        recent = [each for each in exceptional if day < months_after(each, limit.months)]
        if len(recent) < limit.most:
            exceptional.append(day)
        elif day == periods[-1].resumes_on:
            raise Refusal(
                "recalculation_not_allowed",
                f"there have been {limit.most} exceptional Determination Dates in {limit.months} "
                f"months ({', '.join(map(str, recent))}), so {day} cannot be another",
                limit.rule,
            )


def _resumes_on(rules: Suspension, completed_on: date, drawn: bool, calendar: BusinessDays) -> date:
    if rules.method == "cooling_off" and not drawn:
        return completed_on
    day = calendar.after(completed_on + timedelta(days=rules.calendar_days - 1), 1)
    return calendar.after(day, 1) if rules.method == "to_close_of_business" else day


def check_recalculation(
    rules: Recalculation, last: LastDetermination, today: date, combined_loss: int
) -> None:
    """For a second determination in one month, unless a member's joining allows it."""
    if rules.method == "discretion" or last.day.replace(day=1) != today.replace(day=1):
        return
    message = f"the fund was determined on {last.day}"
    if not is_set(rules.ignores_joiners):
        message += ", and no member has joined since"
    if rules.deviation is not None:
        if abs(combined_loss - last.combined_loss) > last.combined_loss * Fraction(rules.deviation):
            return
        message += (
            f"; the Combined Loss Value has gone from {readable(last.combined_loss)} to "
            f"{readable(combined_loss)}, which is not by more than {rules.deviation:%}"
        )
    raise Refusal("recalculation_not_allowed", message, rules.rule)
