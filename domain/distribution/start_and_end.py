"""Starting and ending a Loss Distribution Process (F9, CS4, R10, E10)."""

from typing import Literal

from pydantic import Field

from domain.core.errors import Refusal
from domain.core.money import readable
from domain.core.times import Day
from domain.core.values import PositiveAmount, Text
from domain.distribution.process import Process, distribution_rules, opening_limits
from domain.model.books import Books
from domain.model.business_days import BusinessDays
from domain.model.closure import require_open
from domain.model.default.state import DefaultEvent
from domain.model.distribution.events import (
    LossDistributionEnded,
    LossDistributionStarted,
)
from domain.model.distribution.state import LossDistribution
from domain.model.fund.state import DefaultFund
from domain.model.in_fund import InFund
from domain.waterfall.gates import require_certificate, require_certified_losses
from domain.waterfall.resources import total_available_resources


def require_shortfall(
    books: Books, default: DefaultEvent, fund: str, expected_loss: int | None, rule: str
) -> tuple[int, int]:
    """Check that the certified or expected loss exceeds the resources. Returns the two."""
    require_certified_losses(books, default)
    loss = max(default.loss(fund), expected_loss or 0)
    resources = total_available_resources(books, [default], fund)
    if loss <= resources:
        raise Refusal(
            "trigger_not_met",
            f"the loss in {fund} is {readable(loss)}, which its resources of {readable(resources)} "
            "can meet; give record_loss for more, or the `expected_loss`",
            rule,
        )
    require_certificate(books, default)
    return loss, resources


class StartLossDistribution(InFund):
    """Start a fund's loss distribution, once its loss will exceed its resources."""

    type: Literal["start_loss_distribution"]
    expected_loss: PositiveAmount | None = Field(
        None, description="The whole loss foreseen in the fund, if it is more than is recorded"
    )
    last_call: Day | None = Field(
        None, description="The Last Call Prior to Default, if earlier than the eve of the notice"
    )

    def decide(self, books: Books) -> None:
        default = self.its_default(books)
        rules = distribution_rules(books, default, self.fund)
        rule, fund = rules.method.rule, books.fund_in(default, self.fund)
        distribution = books.get(LossDistribution, self.fund)
        require_open(books, self.fund)
        # The flows are the whole service's, and cannot be distributed twice over.
        if rules.method.value != "loss_charge":
            for period in distribution.periods:
                running = Process(books, fund, period)
                is_open = running.takes_in(books.today, running.later_defaults())
                if is_open and period.defaults[0] != self.default:
                    self._check_can_start(books, default, fund, rule)
                    return running.extend(
                        default, max(default.loss(self.fund), self.expected_loss or 0)
                    )

        if process := Process.find(books, self.default, self.fund):
            message = f"the loss distribution began on {process.period.started_on}"
            raise Refusal("distribution_already_started", message, rule)
        self._check_can_start(books, default, fund, rule)
        loss, resources = require_shortfall(books, default, self.fund, self.expected_loss, rule)
        days, length = BusinessDays(books), rules.cut_off_days
        event = LossDistributionStarted(
            default=self.default,
            fund=self.fund,
            currency=fund.currency,
            method=rules.method.value,
            day=books.today,
            first_day=days.after(self.last_call, 1) if self.last_call else default.noticed_on,
            cut_off=days.after(books.today, length.value) if length else None,
            holidays=days.holidays_met,
            loss=loss,
            resources=resources,
            limit_effect=rules.limit.effect.value,
            limits=opening_limits(books, fund, default),
            rule=rule,
        )
        return books.emit(distribution, event)

    def _check_can_start(
        self, books: Books, default: DefaultEvent, fund: DefaultFund, rule: str
    ) -> None:
        # A haircut's period ends with the auctions. Charges may start later (E10(a)).
        is_haircut = distribution_rules(books, default, self.fund).method.value == "gains_haircut"
        if is_haircut and (completed_on := fund.default(self.default).completed_on):
            message = f"the management of {self.default} was completed on {completed_on}"
            raise Refusal("already_completed", message, rule)
        if self.last_call and self.last_call >= default.noticed_on:
            message = f"the Last Call must be before the day of the notice, {default.noticed_on}"
            raise Refusal("out_of_order", message, rule)


def end(process: Process, reason: str | None, rule: str) -> None:
    day = process.books.today
    process.emit(LossDistributionEnded(**process.heading, day=day, reason=reason, rule=rule))


def warn_of_missing_ballot(process: Process) -> None:
    """The clearing house may end a period, but the members were due a vote (F9(e); 2013: R10)."""
    period, rules, fund = process.period, process.rules.ballot, process.fund.name
    if rules.effect.value == "repeat":
        is_due = not period.ballots and any(each.uncovered(fund) for each in process.defaults)
    else:
        # One lost after a Trigger Event would have ended the period, unlike one lost at a cap.
        is_held = period.ballots_lost and process.rules.limit.effect.value != "trigger"
        is_open = rules.max_revisions and period.revisions < rules.max_revisions.value
        is_due = bool(is_open and not is_held and process.at_limit())
    if period.ballot:
        message = f"ballot {period.ballot.number} in {fund} is open, and lapses uncounted"
        process.books.warn("ballot_not_held", f"{message}; see close_ballot")
    elif is_due and process.runs_on(process.books.today):
        message = f"{rules.effect.rule} requires a ballot on going further in {fund}"
        process.books.warn("ballot_not_held", f"{message}, and none is held; see open_ballot")


class EndLossDistribution(InFund):
    """End a loss distribution: the auctions are settled, or its cut-off is brought forward."""

    type: Literal["end_loss_distribution"]
    reason: Text | None = None

    def decide(self, books: Books) -> None:
        process = Process.of(books, self)
        if process.period.ended_on:
            process.require_running(books.today)
        warn_of_missing_ballot(process)
        end(process, self.reason, process.rules.method.rule)
