"""The Insufficient Resources Determination (F11, CS6, R12, E12)."""

from datetime import date
from typing import Literal

from pydantic import Field

from domain.core.errors import Refusal
from domain.core.money import readable
from domain.core.times import Day
from domain.core.values import PositiveAmount
from domain.distribution.process import Process
from domain.distribution.start_and_end import end, require_shortfall, warn_of_missing_ballot
from domain.model.books import Books
from domain.model.business_days import BusinessDays
from domain.model.closure import InsufficientResourcesDetermined, ServiceClosure, require_open
from domain.model.default.state import DefaultEvent
from domain.model.distribution.state import LossDistribution
from domain.model.fund.call_limits import still_callable
from domain.model.fund.state import DefaultFund
from domain.model.in_fund import InFund
from domain.model.voluntary import volunteered
from domain.rulebook.closure import ClosureRules


def closure_rules(books: Books, default: DefaultEvent, fund: str) -> ClosureRules:
    rulebook = books.rulebook_of(default)
    if fund not in rulebook.closure:
        raise Refusal("no_closure", f"edition {rulebook.edition} has no closure of {fund}")
    return rulebook.closure[fund]


def warn_of_uncalled(books: Books, default: DefaultEvent, fund: DefaultFund) -> None:
    """The clearing house decides whether its resources will do, but calls come first (Rule 15)."""
    for service in sorted(fund.services):
        if not (rules := books.rulebook_of(default).service(service).unfunded):
            continue
        rooms = still_callable(books, fund, fund.default(default.name), service, rules)
        if amount := sum(room.most or 0 for room in rooms.values()):
            books.warn(
                "unfunded_not_called",
                f"{readable(amount)} can still be called in {service}, until close_service; "
                "see call_unfunded",
            )


class DetermineInsufficientResources(InFund):
    """Determine that a fund cannot meet its obligations. Its loss distribution ends."""

    type: Literal["determine_insufficient_resources"]
    expected_loss: PositiveAmount | None = Field(
        None, description="The whole loss foreseen in the fund, if it is more than is recorded"
    )
    close_out_on: Day | None = Field(None, description="Where the rules leave the day open (R12)")
    without_invitation: bool = Field(
        False, description="Go on although no voluntary payments were invited"
    )

    def decide(self, books: Books) -> None:
        default = self.its_default(books)
        rules = closure_rules(books, default, self.fund)
        rule = rules.method.rule
        require_open(books, self.fund)
        loss, resources = require_shortfall(books, default, self.fund, self.expected_loss, rule)
        self._check_distribution(books, rules)
        self._check_invitation(books, rules)
        days, wait = BusinessDays(books), rules.account_days
        event = InsufficientResourcesDetermined(
            default=self.default,
            fund=self.fund,
            currency=default.funds[self.fund],
            method=rules.method.value,
            loss=loss,
            resources=resources,
            close_out_on=self._close_out_on(books, rules, days),
            account_from=days.after(books.today, wait.value) if wait else None,
            holidays=days.holidays_met,
            rule=rule,
        )
        books.emit(books.get(ServiceClosure, self.fund), event)
        fund = books.fund_in(default, self.fund)
        warn_of_uncalled(books, default, fund)
        for period in books.get(LossDistribution, self.fund).periods:
            if period.ended_on is None:
                warn_of_missing_ballot(process := Process(books, fund, period))
                end(process, "the service is closing", rule)

    def _check_distribution(self, books: Books, rules: ClosureRules) -> None:
        if not (rules.after_distribution and rules.after_distribution.value):
            return
        step = None if Process.find(books, self.default, self.fund) else "start_loss_distribution"
        fund = books.fund_in(self.its_default(books), self.fund)
        for period in books.peek(LossDistribution, self.fund).periods:
            # R10(b): completion is the clearing house's word that the charges are over.
            is_open = any(not x.completed_on for x in map(fund.defaults.get, period.defaults) if x)
            if not step and is_open and Process(books, fund, period).runs_on(books.today):
                step = f"end_loss_distribution for {period.defaults[0]}"
        if step:
            message = f"{self.fund} closes only after its loss distribution; give {step} first"
            raise Refusal("distribution_not_concluded", message, rules.after_distribution.rule)

    def _check_invitation(self, books: Books, rules: ClosureRules) -> None:
        if rules.voluntary_days is None:
            return
        due_on = volunteered(books, self.its_default(books), self.fund).payments.due_on
        if due_on is None and not self.without_invitation:
            message = "give invite_voluntary_payments first, or else `without_invitation: true`"
            raise Refusal("invitation_required", message, rules.voluntary_days.rule)
        if due_on and books.today < due_on:
            message = f"members have until {due_on} to make voluntary payments"
            raise Refusal("payment_window_open", message, rules.voluntary_days.rule)

    def _close_out_on(self, books: Books, rules: ClosureRules, days: BusinessDays) -> date:
        if rules.close_out_days is None:
            if self.close_out_on and self.close_out_on < books.today:
                message = "the close-out cannot come before the determination"
                raise Refusal("out_of_order", message, rules.method.rule)
            return self.close_out_on or books.today
        day = days.after(books.today, rules.close_out_days.value)
        if self.close_out_on not in (None, day):
            message = f"the rules fix the close-out on {day}"
            raise Refusal("close_out_day_fixed", message, rules.close_out_days.rule)
        return day
