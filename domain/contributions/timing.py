"""When a fund may be determined: not during a Default Period, nor too often."""

from datetime import date
from fractions import Fraction

from domain.core.errors import Refusal
from domain.core.money import readable
from domain.core.times import months_after
from domain.core.values import is_set
from domain.model.books import Books
from domain.model.business_days import BusinessDays
from domain.model.default_period import Suspended, suspensions
from domain.model.determinations import LastDetermination
from domain.model.fund.state import DefaultFund
from domain.rulebook.sizing import ExceptionalDates, Recalculation


def require_aftermath(books: Books, fund: DefaultFund, default: str, rule: str | None) -> None:
    """Nothing follows a former member's default, nor under C7(a) one that took no contribution."""
    if (its := fund.default(default)).former_member:
        message = f"{its.member} had left the fund {fund.name} before {default}"
        raise Refusal("not_applicable", message, rule)
    for each in suspensions(books, fund, BusinessDays(books)):
        if each.default == default and each.rules.method == "cooling_off" and not each.was_drawn:
            raise Refusal("not_cooling_off", f"no contribution was applied for {default}", rule)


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
