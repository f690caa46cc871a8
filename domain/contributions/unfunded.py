"""Calls for Unfunded Contributions (F8, S8, L8, R9, E9)."""

from datetime import date
from fractions import Fraction
from typing import Literal

from pydantic import Field

from domain.core.command import Command
from domain.core.errors import Refusal
from domain.core.money import readable, round_half_up, share_within
from domain.core.times import months_after
from domain.core.values import Id, PositiveAmount, Proportion, is_set
from domain.model.books import Books
from domain.model.business_days import BusinessDays
from domain.model.closure import require_open
from domain.model.fund.call_book import CallBook
from domain.model.fund.calls import Reduction, UnfundedCallMade, call_bases, reduction
from domain.model.fund.state import DefaultFund, DefaultInFund, Indemnity
from domain.rulebook.model import UnfundedRules, unfunded_limit


class CallUnfunded(Command):
    """Call on a service's non-defaulters for Unfunded Contributions."""

    type: Literal["call_unfunded"]
    default: Id
    service: Id
    expected_reduction: Proportion | None = None
    amount: PositiveAmount | None = Field(
        None, description="The sum to call, where the edition leaves it to the clearing house"
    )

    def decide(self, books: Books) -> None:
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
        expected = Fraction(self.expected_reduction or 0)

        _check_window(rules, default)
        _check_trigger(rules, fall, expected)
        _check_number_of_defaults(rules, fund, default, self.service, books.today)

        bases = call_bases(fund, default, self.service, rules, books.today)
        indemnities = {member: default.indemnities[self.service][member] for member in bases}
        share, called = self._size(rules, indemnities, fall, expected)
        days = BusinessDays(books)
        due_on = days.after(books.today, rules.business_days_to_pay.value)
        book = CallBook(fund, books.today)
        for member, amount in called.items():
            book.make(
                self.service,
                member,
                amount,
                pot="unfunded",
                reason="unfunded",
                rule=rules.rule,
                due_on=due_on,
                default=self.default,
            )
        event = UnfundedCallMade(
            fund=fund.name,
            default=self.default,
            service=self.service,
            currency=fund.currency,
            reduction=fall,
            expected_reduction=self.expected_reduction,
            share=str(share),
            determined={member: bases[member] for member in called},
            due_on=due_on,
            holidays=days.holidays_met,
            at=books.at,
            day=books.today,
            called=called,
            calls=book.calls,
            postings=book.postings,
            rule=rules.rule,
        )
        books.emit(fund, event)

    def _size(
        self,
        rules: UnfundedRules,
        indemnities: dict[str, Indemnity],
        fall: Reduction,
        expected: Fraction,
    ) -> tuple[Fraction, dict[str, int]]:
        """The share of the contributions that will then have been called, and each new call."""
        at_discretion = is_set(rules.sum_at_discretion)
        if self.amount is not None:
            if not at_discretion:
                message = f"a call in {self.service} follows the reduction, so give no `amount`"
                raise Refusal("amount_not_allowed", message, rules.call_follows_expectation.rule)
            return _shares_of_sum(rules, indemnities, self.amount)
        # A rule that names no percentage for the call has only that of its trigger.
        counts_defaulters = rules.trigger_counts_defaulters.value or not at_discretion
        share = fall.share(with_defaulters=counts_defaulters)
        if rules.call_follows_expectation.value:
            share = max(share, expected)
        called = {}
        for member, each in indemnities.items():
            limit = unfunded_limit(rules, each.base)
            if (amount := min(round_half_up(share * each.base), limit) - each.called) > 0:
                called[member] = amount
        if not called:
            raise Refusal(
                "call_limit_reached",
                f"at a reduction of {percent(share)}, nothing more can be called for "
                f"{self.default} in {self.service}",
                rules.limit.rule,
            )
        return share, called


def _shares_of_sum(
    rules: UnfundedRules, indemnities: dict[str, Indemnity], amount: int
) -> tuple[Fraction, dict[str, int]]:
    determined = {member: each.base for member, each in indemnities.items()}
    room = {
        member: max(0, unfunded_limit(rules, each.base) - each.called)
        for member, each in indemnities.items()
    }
    if amount > (most := sum(room.values())):
        message = (
            f"only {readable(most)} more can be called for this default, not {readable(amount)}"
        )
        raise Refusal("call_limit_reached", message, rules.limit.rule)
    in_all = amount + sum(each.called for each in indemnities.values())
    return Fraction(in_all, sum(determined.values())), share_within(amount, room, determined)


def _check_window(rules: UnfundedRules, default: DefaultInFund) -> None:
    window = rules.window_closes_at_completion
    if window.value and default.completed_on:
        message = f"default management was completed on {default.completed_on}"
        raise Refusal("call_window_closed", message, window.rule)


def _check_trigger(rules: UnfundedRules, fall: Reduction, expected: Fraction) -> None:
    actual = fall.share(with_defaulters=rules.trigger_counts_defaulters.value)
    trigger = Fraction(rules.trigger.value)
    if max(actual, expected) < trigger:
        raise Refusal(
            "trigger_not_met",
            f"the contributions have fallen by {percent(actual)}, and a call needs a fall of "
            f"{percent(trigger)}, actual or expected (`expected_reduction`)",
            rules.trigger.rule,
        )


def _check_number_of_defaults(
    rules: UnfundedRules, fund: DefaultFund, default: DefaultInFund, service: str, today: date
) -> None:
    """Periods do not roll: a default inside one can never be the First Default of the next."""
    starts = rules.period_starts_with
    by_call = starts is not None and starts.value == "first_call"
    days = sorted(
        other.first_called_on.get(service, today) if by_call else other.noticed_on
        for other in fund.defaults.values()
        if other is default or service in other.first_called_on
    )
    most, months = rules.defaults_in_period.value, rules.period_months.value
    while days:
        later = [day for day in days[1:] if day >= months_after(days[0], months)]
        if len(days) - len(later) > most:
            raise Refusal(
                "call_limit_reached",
                f"calls have been made in {service} for {most} defaults in the {months} months "
                f"from {days[0]}",
                rules.defaults_in_period.rule,
            )
        days = later


def percent(share: Fraction) -> str:
    """Rounded down, so that a share just under a trigger never reads as the trigger."""
    whole, hundredths = divmod(int(share * 10_000), 100)
    return f"{whole}.{hundredths:02d}".rstrip("0").rstrip(".") + "%"
