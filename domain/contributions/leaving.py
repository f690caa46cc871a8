"""Leaving a service: the repayment, and the liability that outlasts it (Rule 27)."""

from dataclasses import replace
from datetime import date
from typing import Literal

from pydantic import Field

from domain.contributions.cover import release_unfunded, withhold
from domain.contributions.due_dates import due_date
from domain.contributions.notices import change_notice, date_liability, standing_notice
from domain.contributions.setting import set_contribution
from domain.core.command import Command
from domain.core.errors import Refusal
from domain.core.money import readable
from domain.core.times import Day
from domain.core.values import Amount, Id, is_set
from domain.model.books import Books
from domain.model.business_days import BusinessDays
from domain.model.default.payments import Payer
from domain.model.default.state import DefaultEvent
from domain.model.determinations import sizing_rules
from domain.model.fund.state import DefaultFund
from domain.model.member import ServiceLeft
from domain.model.tenure import ONE_DAY, Tenure
from domain.waterfall.gather import as_it_would_fall


def review_notices(books: Books, fund: DefaultFund) -> None:
    """Before a determination: end the notices that have failed, and those whose day has come."""
    for service, rules in sorted(sizing_rules(books.rulebook, fund.name).services.items()):
        notices = books.get(Tenure, service).notices
        right = rules.accelerated_resignation
        for member, notice in sorted(notices.items()):
            has_left = fund.services[service][member].has_left(books.today)
            is_overtaken = notice.is_overtaken(fund) or (
                is_set(rules.lapses_with_any_default)
                and not notice.effective_on
                and _has_default_today(books)
            )
            if member in fund.defaulters:
                # F3(d)(iii). The older rules, which have no payment date, have no such term.
                if notice.accelerated and right and right.value and not has_left:
                    change_notice(books, service, member, "lapsed", notice.once_lapsed, right.rule)
            elif has_left:
                _leave(books, fund, service, member, cover=None, due_on=None)
            elif notice.accelerated and (not notice.contracts_closed or is_overtaken):
                rule = (right or rules).rule
                change_notice(books, service, member, "lapsed", notice.once_lapsed, rule)
            elif notice.effective_on is None and right and not right.value:
                dated = replace(notice, effective_on=books.today)
                change_notice(books, service, member, "dated", dated, right.rule)
                _leave(books, fund, service, member, cover=None, due_on=None)
            elif notice.effective_on and notice.effective_on <= books.today:
                _leave(books, fund, service, member, cover=None, due_on=None)


def _has_default_today(books: Books) -> bool:
    funds = books.funds_so_far()
    return any(x.noticed_on == books.today for fund in funds for x in fund.defaults.values())


def note_determination(books: Books, fund: DefaultFund, service: str) -> None:
    """After a determination: give each accelerated resignation its Contribution Payment Date."""
    right = sizing_rules(books.rulebook, fund.name).services[service].accelerated_resignation
    notices = books.get(Tenure, service).notices
    for member in sorted(notices.keys() - fund.defaulters):
        if right and notices[member].effective_on is None:
            calendar = BusinessDays(books)
            day = calendar.after(books.today, right.value)
            notice = replace(notices[member], effective_on=day, determined_on=books.today)
            change_notice(
                books, service, member, "dated", notice, right.rule, calendar.holidays_met
            )
            # A default on that day itself still ends the notice.
            date_liability(books, service, member, notice.or_retirement(day + ONE_DAY))


def is_retiring(books: Books, member: str) -> bool:
    return all(
        member in books.peek(Tenure, service).notices
        or books.fund_of(service).services[service][member].has_left(books.today)
        for service in books.member(member).services
    )


def _is_liable(books: Books, fund: DefaultFund, service: str, member: str, unpaid: bool) -> bool:
    """For a default that is open, or of which it may have borne less than its share (21(b))."""
    cover = books.get(Tenure, service).cover
    for name, default in fund.defaults.items():
        if its := (liable := default.indemnities.get(service, {})).get(member):
            event = books.peek(DefaultEvent, name)
            is_open = not default.completed_on or event.open_losses(fund.name)
            if is_open or member in cover.get(name, ()):
                return True
            # One that a change of edition brought into this fund has no version of its notice.
            if default.noticed_at and any(each.borne for each in liable.values()):
                taken = as_it_would_fall(books, event)[name][1].taken
                share = taken.get(Payer("funded", service, member), 0)
                is_short = unpaid and not fund.held(service, member, "funded")
                if is_short or share > its.borne.get("funded", 0):
                    return True
    return False


def _leave(
    books: Books,
    fund: DefaultFund,
    service: str,
    member: str,
    *,
    cover: int | None,
    due_on: date | None,
) -> None:
    rule = sizing_rules(books.rulebook, fund.name).leaving.liability
    tenure, calls = books.get(Tenure, service), fund.services[service][member].calls.values()
    unpaid = [
        call
        for call in calls
        if call.paid_into == "funded" and call.outstanding > 0 and not tenure.excuses(call, fund)
    ]
    if notice := tenure.notices.get(member):
        resigned_on = None if notice.is_overtaken(fund) else notice.effective_on
        date_liability(books, service, member, notice.or_retirement(resigned_on))
        change_notice(books, service, member, "left", None, rule)
    held = fund.held(service, member, "funded")
    is_liable = _is_liable(books, fund, service, member, bool(unpaid) and cover is None)
    if cover and (cover > held or not is_liable):
        most = (
            f"at most the {readable(held)} held" if is_liable else "kept only for an open default"
        )
        raise Refusal("cover_not_allowed", f"cover from {member} can be {most}", rule)
    # Its indemnity is for what it should have paid in, so leaving does not let it off that.
    kept = unpaid if is_liable and cover is None else []
    set_contribution(
        books,
        fund,
        service,
        member,
        0,
        rule=rule,
        due_on=due_on,
        fund_amount=fund.amount,
        kept=kept,
    )
    if is_liable:
        whole = held + sum(call.outstanding for call in kept)
        withhold(books, fund, service, {member: whole if cover is None else cover}, rule)
    else:
        release_unfunded(books, fund, service, member, rule)
        books.emit(books.member(member), ServiceLeft(member=member, service=service, rule=rule))


class RepayContribution(Command):
    """Promise a leaver its contribution back, less cover for any default that is still open.

    Give it again, once those defaults are over, for the rest.
    """

    type: Literal["repay_contribution"]
    service: Id
    member: Id
    cover: Amount | None = Field(None, description="What to keep. All of it, unless it is given")
    due_on: Day | None = Field(None, description="Today, unless it is given")

    def decide(self, books: Books) -> None:
        notice, rule = standing_notice(books, self.service, self.member)
        fund = books.fund_of(self.service)
        if notice and notice.is_overtaken(fund) and notice.retires_on:
            notice = notice.once_lapsed
        if notice and notice.is_overtaken(fund):
            message = f"the notice of {self.member} lapsed with a default by {notice.effective_on}"
            raise Refusal("notice_lapsed", message, rule)
        day = fund.services[self.service][self.member].leaves_on
        day = notice.or_retirement(notice.effective_on) if notice else day
        if not notice and not day:
            raise Refusal("no_notice", f"{self.member} has given no notice in {self.service}", rule)
        if day is None or day > books.today:
            when = day or "the payment date of the next determination"
            raise Refusal("not_yet_left", f"{self.member} leaves {self.service} on {when}", rule)
        due_on = due_date(books, BusinessDays(books), self.due_on, 0)
        _leave(books, fund, self.service, self.member, cover=self.cover, due_on=due_on)
