"""Notices to resign from a service or to retire (Rule 25; F3(d), S3(d), L3(d), R3(d), E3(d))."""

from dataclasses import replace
from datetime import date
from typing import Literal, Self

from pydantic import Field, model_validator

from domain.contributions.timing import require_aftermath
from domain.core.command import Command
from domain.core.errors import Refusal
from domain.core.times import Day
from domain.core.values import Id
from domain.model.books import Books
from domain.model.business_days import BusinessDays
from domain.model.determinations import sizing_rules
from domain.model.fund.contributions import LiabilityDated
from domain.model.tenure import Notice, NoticeChanged, NoticeOutcome, Tenure


def change_notice(
    books: Books,
    service: str,
    member: str,
    change: NoticeOutcome,
    notice: Notice | None,
    rule: str,
    holidays: tuple[date, ...] = (),
) -> None:
    event = NoticeChanged(
        service=service, member=member, change=change, notice=notice, holidays=holidays, rule=rule
    )
    books.emit(books.get(Tenure, service), event)


def date_liability(books: Books, service: str, member: str, day: date | None) -> None:
    fund = books.fund_of(service)
    if fund.services[service][member].leaves_on != day:
        rule = sizing_rules(books.rulebook, fund.name).leaving.liability
        event = LiabilityDated(
            fund=fund.name, service=service, member=member, leaves_on=day, rule=rule
        )
        books.emit(fund, event)


def standing_notice(books: Books, service: str, member: str) -> tuple[Notice | None, str]:
    """A non-defaulter's notice in one of its services, if it has given one, and the rule."""
    rule = sizing_rules(books.rulebook, books.fund_of(service).name).leaving.notice
    books.member(member).require_service(service)
    books.member(member).require_not_in_default(rule)
    return books.get(Tenure, service).notices.get(member), rule


def _give_notice(books: Books, service: str, member: str, change: NoticeOutcome, day: date) -> None:
    standing, rule = standing_notice(books, service, member)
    _require_not_left(books, service, member, rule)
    if day < books.today:
        raise Refusal(
            "date_in_the_past", f"a notice cannot take effect on {day}, before it is given"
        )
    retires_on = day if change == "retired" else standing.retires_on if standing else None
    day = min(day, retires_on or day)
    notice = Notice(day, retires_on=retires_on)
    if change == "retired" and standing and standing.accelerated:
        notice = replace(standing, retires_on=day)
        day = min(day, books.fund_of(service).services[service][member].leaves_on or day)
    change_notice(books, service, member, change, notice, rule)
    date_liability(books, service, member, day)


def _require_not_left(books: Books, service: str, member: str, rule: str) -> None:
    contribution = books.fund_of(service).services[service][member]
    if contribution.has_left(books.today):
        raise Refusal("already_left", f"{member} left {service} on {contribution.leaves_on}", rule)


class ResignFromService(Command):
    """Record a member's notice to resign from a service. It replaces any earlier resignation."""

    type: Literal["resign_from_service"]
    service: Id
    member: Id
    effective_on: Day | None = Field(None, description="The Resignation Effective Date")
    after_default: Id | None = Field(None, description="For an accelerated resignation")

    @model_validator(mode="after")
    def _has_one_date(self) -> Self:
        if (self.effective_on is None) == (self.after_default is None):
            raise ValueError("give one of `effective_on` and `after_default`")
        return self

    def decide(self, books: Books) -> None:
        if self.effective_on:
            _give_notice(books, self.service, self.member, "resigned", self.effective_on)
            return
        standing, rule = standing_notice(books, self.service, self.member)
        _require_not_left(books, self.service, self.member, rule)
        fund = books.fund_of(self.service)
        rules = sizing_rules(books.rulebook, fund.name).services[self.service]
        if not (right := rules.accelerated_resignation):
            raise Refusal("not_applicable", f"{self.service} has no accelerated resignation", rule)
        completed_on = fund.default(books.default(str(self.after_default)).name).completed_on
        calendar = BusinessDays(books)
        days = rules.accelerated_notice_days.value if rules.accelerated_notice_days else 1
        last_day = completed_on and (calendar.after(completed_on, days) if days else completed_on)
        if last_day is None or books.today > last_day:
            when = f"from {completed_on} to {last_day}" if last_day else "once it is completed"
            message = f"a notice after {self.after_default} can be given only {when}"
            raise Refusal("notice_window_closed", message, right.rule)
        require_aftermath(books, fund, str(self.after_default), right.rule)
        notice = Notice(
            None, accelerated=True, retires_on=standing.retires_on if standing else None
        )
        holidays = calendar.holidays_met
        change_notice(books, self.service, self.member, "resigned", notice, right.rule, holidays)
        date_liability(books, self.service, self.member, notice.retires_on)


class RetireMember(Command):
    """Record a member's notice to retire from all its services. Any earlier date stands."""

    type: Literal["retire_member"]
    member: Id
    effective_on: Day = Field(description="The Retirement Effective Date")

    def decide(self, books: Books) -> None:
        services = [
            service
            for service in sorted(books.member(self.member).services)
            if not self._will_have_left(books, service)
        ]
        if not services:
            message = f"{self.member} will have left all its services by {self.effective_on}"
            raise Refusal("already_left", message)
        for service in services:
            _give_notice(books, service, self.member, "retired", self.effective_on)

    def _will_have_left(self, books: Books, service: str) -> bool:
        notice = books.peek(Tenure, service).notices.get(self.member)
        may_lapse = notice and notice.accelerated and not notice.retires_on
        its = books.fund_of(service).services[service][self.member]
        return its.has_left(books.today if may_lapse else self.effective_on)


class WithdrawNotice(Command):
    """Withdraw a member's notice to leave a service, before it takes effect."""

    type: Literal["withdraw_notice"]
    service: Id
    member: Id

    def decide(self, books: Books) -> None:
        notice, rule = standing_notice(books, self.service, self.member)
        _require_not_left(books, self.service, self.member, rule)
        if notice is None:
            raise Refusal("no_notice", f"{self.member} has given no notice in {self.service}", rule)
        change_notice(books, self.service, self.member, "withdrawn", None, rule)
        date_liability(books, self.service, self.member, None)


class RecordContractsClosed(Command):
    """Record that a member resigning after a default has closed or transferred its contracts."""

    type: Literal["record_contracts_closed"]
    service: Id
    member: Id

    def decide(self, books: Books) -> None:
        notice, rule = standing_notice(books, self.service, self.member)
        if not (notice and notice.accelerated):
            message = f"{self.member} has given no notice with `after_default` in {self.service}"
            raise Refusal("no_notice", message, rule)
        closed = replace(notice, contracts_closed=True)
        change_notice(books, self.service, self.member, "contracts_closed", closed, rule)
