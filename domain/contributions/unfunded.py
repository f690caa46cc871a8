"""Calls for Unfunded Contributions (F8, S8, L8, R9, E9)."""

from dataclasses import replace
from datetime import date
from fractions import Fraction
from typing import Literal

from pydantic import Field

from domain.contributions.unposted import displaced
from domain.core.command import Command
from domain.core.errors import Refusal
from domain.core.money import readable, round_half_up, share_within
from domain.core.values import Id, PositiveAmount, Proportion, is_set
from domain.model.books import Books
from domain.model.business_days import BusinessDays
from domain.model.closure import require_open
from domain.model.fund.call_book import CallBook
from domain.model.fund.call_limits import Room, full_period, still_callable
from domain.model.fund.calls import UnfundedCallMade
from domain.model.fund.reduction import Reduction, reduction
from domain.model.fund.state import DefaultFund, DefaultInFund
from domain.model.words import percent
from domain.rulebook.unfunded import UnfundedRules


class CallUnfunded(Command):
    """Call on a service's non-defaulters for Unfunded Contributions."""

    type: Literal["call_unfunded"]
    default: Id
    service: Id
    expected_reduction: Proportion | None = Field(None, description="The fall foreseen, 0 to 1")
    amount: PositiveAmount | None = Field(
        None, description="The sum to call, where the edition leaves it to the clearing house"
    )

    def decide(self, books: Books) -> None:
        fund, notice = self.notice(books)
        self._warn_if_unpaid(books, fund)
        book = CallBook(fund, books.today)
        for member, amount in notice.called.items():
            book.make(
                self.service,
                member,
                amount,
                pot="unfunded",
                reason="unfunded",
                rule=notice.rule,
                due_on=notice.due_on,
                default=self.default,
            )
        books.emit(fund, notice.model_copy(update={"calls": book.calls, "postings": book.postings}))

    def _warn_if_unpaid(self, books: Books, fund: DefaultFund) -> None:
        rules = books.rulebook_of(books.default(self.default)).service(self.service).unfunded
        term = rules and rules.further_calls_follow_payment
        called = sum(
            x.called for x in fund.default(self.default).indemnities[self.service].values()
        )
        if term and term.value and called:
            calls = (x for its in fund.services[self.service].values() for x in its.calls.values())
            if sum(x.outstanding for x in calls if x.default == self.default) >= called:
                message = f"under {term.rule} a further call follows payment, and none is recorded"
                books.warn("called_early", message)

    def notice(self, books: Books, unposted: int = 0) -> tuple[DefaultFund, UnfundedCallMade]:
        """Each member's sum, with no call made yet. A drill counts `unposted` as applied too."""
        its_default = books.default(self.default)
        rulebook = books.rulebook_of(its_default)
        rules = rulebook.service(self.service).unfunded
        if rules is None:
            message = f"edition {rulebook.edition} has no unfunded calls in {self.service}"
            raise Refusal("no_unfunded_calls", message, rulebook.rules.indemnity)
        fund = books.fund_in(its_default, rulebook.fund_of(self.service))
        require_open(books, fund.name, or_closing=True)
        default = fund.default(self.default)
        fall = reduction(fund, default, self.service, rules)
        is_whole_fund = is_set(rules.measured_on_fund_amount)
        measured = (fund.services if is_whole_fund else default.indemnities)[self.service]
        applied = max(0, fall.applied - displaced(books, fund, self.service, measured))
        fall = replace(fall, applied=applied + unposted)

        _check_window(rules, default)
        _check_trigger(rules, fall, Fraction(self.expected_reduction or 0))
        _check_number_of_defaults(rules, fund, default, self.service, books.today)

        rooms = still_callable(books, fund, default, self.service, rules)
        so_far = {member: default.indemnities[self.service][member].called for member in rooms}
        share, called = self._size(rules, rooms, so_far, fall, books.unit(fund.currency))
        in_period = {x: left for x in called if (left := rooms[x].in_period) is not None}
        days = BusinessDays(books)
        waits = is_set(rules.notice_on_business_days) and books.today not in days
        due_on = days.after(books.today, rules.business_days_to_pay.value + waits)
        return fund, UnfundedCallMade(
            fund=fund.name,
            default=self.default,
            service=self.service,
            currency=fund.currency,
            reduction=fall,
            expected_reduction=self.expected_reduction,
            share=str(share),
            determined={member: rooms[member].base for member in called},
            due_on=due_on,
            holidays=days.holidays_met,
            at=books.at,
            day=books.today,
            called=called,
            amount=self.amount,
            left_in_period=in_period or None,
            rule=rules.rule,
        )

    def _size(
        self,
        rules: UnfundedRules,
        rooms: dict[str, Room],
        so_far: dict[str, int],
        fall: Reduction,
        unit: int,
    ) -> tuple[Fraction, dict[str, int]]:
        """The share of the contributions that will then have been called, and each new call."""
        at_discretion = rules.trigger is None or is_set(rules.sum_at_discretion)
        if self.amount is not None:
            if not at_discretion:
                message = f"a call in {self.service} follows the reduction, so give no `amount`"
                rule = (rules.call_follows_expectation or rules).rule
                raise Refusal("amount_not_allowed", message, rule)
            called = _shares_of_sum(rules, rooms, self.amount, unit)
            in_all = self.amount + sum(so_far.values())
            return Fraction(in_all, sum(each.base for each in rooms.values())), called
        if rules.trigger is None:
            message = f"no trigger sizes a call in {self.service}, so give its `amount`"
            raise Refusal("amount_required", message, rules.rule)
        # A rule that names no percentage for the call has only that of its trigger.
        counts_defaulters = is_set(rules.trigger_counts_defaulters) or not at_discretion
        share = fall.share(with_defaulters=counts_defaulters)
        if is_set(rules.call_follows_expectation):
            share = max(share, Fraction(self.expected_reduction or 0))
        called = {}
        for member, room in rooms.items():
            if (amount := room.within(round_half_up(share * room.base, unit) - so_far[member])) > 0:
                called[member] = amount
        if not called:
            raise Refusal(
                "call_limit_reached",
                f"at a reduction of {percent(share)}, nothing more can be called for "
                f"{self.default} in {self.service}",
                _limiting_rule(rules, rooms),
            )
        return share, called


def _shares_of_sum(
    rules: UnfundedRules, rooms: dict[str, Room], amount: int, unit: int
) -> dict[str, int]:
    limits = {member: each.within(amount) for member, each in rooms.items() if each.base}
    if amount > (most := sum(limits.values())):
        message = (
            f"only {readable(most)} more can be called for this default, not {readable(amount)}"
        )
        raise Refusal("call_limit_reached", message, _limiting_rule(rules, rooms))
    return share_within(amount, limits, {member: rooms[member].base for member in limits}, unit)


def _limiting_rule(rules: UnfundedRules, rooms: dict[str, Room]) -> str:
    by_period = any(each.most != each.for_default for each in rooms.values())
    return ((rules.period_limit if by_period else rules.limit) or rules).rule


def _check_window(rules: UnfundedRules, default: DefaultInFund) -> None:
    if rules.ends_at_completion and default.completed_on:
        message = f"default management was completed on {default.completed_on}"
        rule = (rules.window_closes_at_completion or rules).rule
        raise Refusal("call_window_closed", message, rule)


def _check_trigger(rules: UnfundedRules, fall: Reduction, expected: Fraction) -> None:
    actual = fall.share(with_defaulters=is_set(rules.trigger_counts_defaulters))
    if rules.trigger and max(actual, expected) < (trigger := Fraction(rules.trigger.value)):
        raise Refusal(
            "trigger_not_met",
            f"the contributions have fallen by {percent(actual)}, and a call needs a fall of "
            f"{percent(trigger)}, actual or expected (`expected_reduction`)",
            rules.trigger.rule,
        )


def _check_number_of_defaults(
    rules: UnfundedRules, fund: DefaultFund, default: DefaultInFund, service: str, today: date
) -> None:
    most, months = rules.defaults_in_period, rules.period_months
    if most and months and (start := full_period(fund, default, service, rules, today)):
        raise Refusal(
            "call_limit_reached",
            f"calls have been made in {service} for {most.value} defaults in the {months.value} "
            f"months from {start}",
            most.rule,
        )
