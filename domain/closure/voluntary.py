"""Voluntary payments (F10, CS5, R11), which meet a loss under Rule 15(h)."""

from datetime import date
from typing import Literal

from pydantic import Field

from domain.core import ledger
from domain.core.errors import Refusal
from domain.core.money import share_within
from domain.core.tallies import minus, positive
from domain.core.values import Cited, Id, PositiveAmount
from domain.distribution.charges import paid_by_agents
from domain.distribution.process import Process, require_non_defaulter
from domain.distribution.start_and_end import require_shortfall
from domain.distribution.voting import call_roll
from domain.model.books import Books
from domain.model.business_days import BusinessDays
from domain.model.closure import require_open
from domain.model.default.state import DefaultEvent
from domain.model.default_period import default_period, suspensions
from domain.model.distribution.state import LossDistribution, pool
from domain.model.fund.state import DefaultFund
from domain.model.in_fund import InFund
from domain.model.recoveries import repaid
from domain.model.voluntary import (
    VoluntaryPaymentRecorded,
    VoluntaryPayments,
    VoluntaryPaymentsInvited,
    Volunteered,
    volunteered,
)
from domain.recoveries.returns import credit_to_contributions, require_completed
from domain.waterfall.refunds import pay_back_voluntary
from domain.waterfall.resources import total_available_resources
from domain.waterfall.true_up import apply_what_members_raised


class VoluntaryCommand(InFund):
    def terms(self, books: Books) -> tuple[DefaultEvent, Cited[int]]:
        default = self.its_default(books)
        rulebook = books.rulebook_of(default)
        rules = rulebook.closure.get(self.fund)
        if rules is None or rules.voluntary_days is None:
            message = f"edition {rulebook.edition} has no voluntary payments in {self.fund}"
            raise Refusal("no_voluntary_payments", message)
        return default, rules.voluntary_days


class InviteVoluntaryPayments(VoluntaryCommand):
    """Tell a fund's non-defaulters that its resources fall short, and invite them to pay."""

    type: Literal["invite_voluntary_payments"]
    expected_loss: PositiveAmount | None = Field(
        None, description="The whole loss foreseen in the fund, if it is more than is recorded"
    )

    def decide(self, books: Books) -> None:
        default, window = self.terms(books)
        require_open(books, self.fund)
        loss, _ = require_shortfall(books, default, self.fund, self.expected_loss, window.rule)
        days, fund = BusinessDays(books), books.fund_in(default, self.fund)
        its = volunteered(books, default, self.fund)
        event = VoluntaryPaymentsInvited(
            default=its.first.name,
            fund=self.fund,
            currency=default.funds[self.fund],
            members=tuple(call_roll(fund, fund.default(self.default), books.today).weights),
            shortfall=_shortfall(books, its, self.default, max(0, loss - default.loss(self.fund))),
            due_on=days.after(books.today, window.value),
            holidays=days.holidays_met,
            rule=window.rule,
        )
        books.emit(books.get(VoluntaryPayments, its.first.name, self.fund), event)


def _shortfall(books: Books, its: Volunteered, lead: str, foreseen: int) -> int:
    """What the Default Period's losses lack, after their resources and the loss distribution."""
    holder = books.peek_fund_in(its.first, its.fund)
    names = default_period(books, holder, its.first.name)
    known = (books.peek(DefaultEvent, name) for name in holder.defaults if name in names)
    defaults = [each for each in known if each.funds.get(its.fund) == holder.currency]
    periods = books.peek(LossDistribution, its.fund).periods
    raised = sum(sum(x.paid.values()) for x in periods if names.intersection(x.defaults))
    loss = foreseen + sum(each.loss(its.fund) for each in defaults)
    return max(0, loss - total_available_resources(books, defaults, its.fund, lead) - raised)


class RecordVoluntaryPayment(VoluntaryCommand):
    """Record a member's voluntary payment, and whether the clearing house accepts it."""

    type: Literal["record_voluntary_payment"]
    member: Id
    amount: PositiveAmount
    accepted: bool = True

    def decide(self, books: Books) -> None:
        default, window = self.terms(books)
        its = volunteered(books, default, self.fund)
        payments, rule = books.get(VoluntaryPayments, its.first.name, self.fund), window.rule
        require_open(books, self.fund, or_closing=True)
        fund = books.fund_in(default, self.fund)
        require_non_defaulter(books, fund, self.member, rule)
        if payments.due_on is None:
            message = "no payment has been invited; give invite_voluntary_payments first"
            raise Refusal("invitation_required", message, rule)
        if books.today > payments.due_on:
            message = (
                f"payments were due by {payments.due_on}; give invite_voluntary_payments again"
            )
            raise Refusal("payment_window_closed", message, rule)
        currency, paid = default.funds[self.fund], self.amount if self.accepted else 0
        payer = ledger.outside(currency, "member", self.member)
        event = VoluntaryPaymentRecorded(
            default=its.first.name,
            fund=self.fund,
            currency=currency,
            member=self.member,
            amount=self.amount,
            accepted=self.accepted,
            postings=(
                *ledger.move(paid, currency, payer, pool(its.first.name, self.fund, "voluntary")),
                *paid_by_agents(books, fund, {self.member: paid}),
            ),
            rule=rule,
        )
        books.emit(payments, event)
        for each in its.defaults:
            process = Process.find(books, each.name, self.fund)
            apply_what_members_raised(books, process.by_notice if process else [each], self.fund)


def release_unused(books: Books, its: Volunteered, rule: str | None) -> None:
    default, fund = its.first, its.fund
    out_of_pocket = positive(minus(its.payments.paid, repaid(books, its.used, fund, "voluntary")))
    unused = share_within(its.held, out_of_pocket, unit=books.unit(default.funds[fund]))
    source = pool(default.name, fund, "voluntary")
    holder = books.fund_in(default, fund)
    credited = credit_to_contributions(books, holder, default.name, unused, source, rule)
    pay_back_voluntary(books, default, fund, minus(unused, credited), rule, credited)


def _require_default_period_over(books: Books, fund: DefaultFund, default: str, rule: str) -> None:
    """A default that comes after the period has expired begins another, and does not prolong it."""
    if fund.name not in books.rulebook.sizing:
        return
    every = suspensions(books, fund, BusinessDays(books))
    its = [x for x in every if default in default_period(books, fund, x.default)]
    if (
        last := max(its, key=lambda x: x.resumes_on, default=None)
    ) and books.today < last.resumes_on:
        until = f"{last.default} is still being managed"
        if last.resumes_on < date.max:
            until = f"it runs to {last.resumes_on}"
        raise Refusal(
            "default_period_running", f"the Default Period has not expired: {until}", rule
        )


class CreditVoluntaryPayments(VoluntaryCommand):
    """When the Default Period ends, count unused voluntary payments as contributions, rateably."""

    type: Literal["credit_voluntary_payments"]

    def decide(self, books: Books) -> None:
        default, window = self.terms(books)
        fund = books.fund_in(default, self.fund)
        require_completed(fund, self.default, window.rule)
        _require_default_period_over(books, fund, self.default, window.rule)
        its = volunteered(books, default, self.fund)
        if not its.held:
            raise Refusal("nothing_to_return", "no voluntary payment is unused", window.rule)
        for each in (each for each in its.defaults if each.uncovered(self.fund)):
            message = f"{each.name} has a loss still to meet; give attribute_losses first"
            raise Refusal("loss_uncovered", message, window.rule)
        release_unused(books, its, window.rule)
