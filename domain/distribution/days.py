"""One business day of a Loss Distribution Period."""

from datetime import date, timedelta
from typing import Literal

from pydantic import Field

from domain.core.errors import Refusal
from domain.core.ledger import HOUSE_ACCOUNT
from domain.core.times import Day
from domain.core.values import Amount, Frozen, Id, SignedAmount, is_set
from domain.distribution.charges import levy_charges
from domain.distribution.gains import haircut_gains
from domain.distribution.haircuts import MarginAccount
from domain.distribution.process import Process, defaulters_by, has_left, require_member
from domain.model.books import Books
from domain.model.business_days import BusinessDays
from domain.model.default.state import DefaultEvent
from domain.model.distribution.days import (
    AccountFlow,
    CashFlowsRecorded,
    LimitReached,
    UncoveredLoss,
    UncoveredLossDetermined,
)
from domain.model.in_fund import InFund
from domain.waterfall.resources import total_available_resources

MAX_FLOWS = 500_000


class Flow(Frozen):
    """What the clearing house would pay an account before any haircut, or be paid if negative."""

    member: Id
    account: Id = HOUSE_ACCOUNT
    amount: SignedAmount


class RecordCashFlows(InFund):
    """Record one day's flows before any haircut, and take that day's haircuts or charges."""

    type: Literal["record_cash_flows"]
    day: Day
    flows: tuple[Flow, ...] = Field((), max_length=MAX_FLOWS)
    transfer_cost: SignedAmount = Field(0, description="The day's cost of the auctions' transfers")
    liquidity: Amount = Field(0, description="Charged as well, for physical settlement (E10(c))")
    paid: bool = Field(True, description="False leaves the day's charges due, and not yet paid")

    def decide(self, books: Books) -> None:
        process = Process.of(books, self)
        for later in process.later_defaults():
            if later.noticed_on <= self.day:
                process.extend(later, later.loss(self.fund))
        process = Process.of(books, self)
        period, rule = process.period, process.rules.method.rule
        self._check_day(process)
        self._check_fields(process)
        flows: dict[MarginAccount, int] = {}
        for flow in self.flows:
            account = (flow.member, flow.account)
            flows[account] = flows.get(account, 0) + flow.amount
        for member in sorted({member for member, _ in flows}):
            # What was due to a member up to its own notice was due to a non-defaulter.
            its_default = books.member(member).default
            is_later = its_default and its_default != period.defaults[0]
            if not (is_later and self.day <= books.peek(DefaultEvent, str(its_default)).noticed_on):
                books.member(member).require_not_in_default(rule)
            require_member(process.fund, member, rule)
            if has_left(process.fund, member, self.day - timedelta(days=1)):
                message = f"{member} had left {self.fund} before {self.day}, so it has no flows"
                raise Refusal("not_eligible", message, rule)
        recorded = CashFlowsRecorded(
            **process.heading,
            day=self.day,
            flows=tuple(
                AccountFlow(member=member, account=account, amount=amount)
                for (member, account), amount in sorted(flows.items())
            ),
            transfer_cost=self.transfer_cost,
            rule=rule,
        )
        process.emit(recorded)
        # The flows of these days count, but they were paid in full before the period began.
        if self.day <= process.defaults[0].noticed_on or self.day < period.started_on:
            self._refuse_liquidity(process)
            return

        terms = uncovered_loss(process, self.day)
        if terms.paid_out <= terms.resources:
            self._refuse_liquidity(process)
        process.emit(
            UncoveredLossDetermined(
                **process.heading, day=self.day, terms=terms, amount=terms.amount, rule=rule
            )
        )
        before = process.at_limit(self.day)
        if terms.amount and process.is_haircut:
            haircut_gains(process, self.day, flows, terms.amount)
        elif terms.amount or self.liquidity:
            levy_charges(process, self.day, terms.amount, self.liquidity, paid=self.paid)
        process.apply_payments()
        if (reached := process.at_limit(self.day)) and reached != before:
            limits = {member: process.limit(member) for member in reached}
            rule = process.rules.limit.effect.rule
            process.emit(LimitReached(**process.heading, day=self.day, limits=limits, rule=rule))

    def _refuse_liquidity(self, process: Process) -> None:
        """Earlier charges are no resource (E10(a)), so a day that they cover can still have it."""
        if self.liquidity:
            message = f"{self.day} is not a Loss Distribution Day, so it can have no `liquidity`"
            raise Refusal("not_in_this_method", message, process.rules.method.rule)

    def _check_day(self, process: Process) -> None:
        period, rules = process.period, process.rules
        process.require_running(self.day)
        if self.day not in BusinessDays(process.books):
            raise Refusal(
                "not_a_business_day", f"{self.day} is not a business day", rules.method.rule
            )
        if period.last_day and self.day <= period.last_day:
            message = (
                f"flows are recorded up to {period.last_day}; to change a day's, use `correct`"
            )
            raise Refusal("out_of_order", message, rules.method.rule)
        if self.day < period.first_day:
            message = f"flows count from {period.first_day}, after the Last Call Prior to Default"
            raise Refusal("out_of_order", message, rules.method.rule)
        if rules.limit.effect.value == "trigger" and (passed := process.at_limit(self.day)):
            raise process.limit_refusal(passed[0], "has paid", period.counted[passed[0]])

    def _check_fields(self, process: Process) -> None:
        rules = process.rules
        if self.liquidity and not (rules.liquidity_amounts and rules.liquidity_amounts.value):
            message = f"the loss distribution in {self.fund} has no liquidity amounts"
            raise Refusal("not_in_this_method", message, rules.method.rule)
        if not self.paid and process.is_haircut:
            message = "a haircut is set off against the day's flows, so it cannot be left unpaid"
            raise Refusal("not_in_this_method", message, rules.method.rule)


def uncovered_loss(process: Process, day: date) -> UncoveredLoss:
    period, fund, rules = process.period, process.fund, process.rules
    # A day's flows hold no loss of a default that came after it, so they have none of its cover.
    defaults = [each for each in process.by_notice if each.noticed_on <= day]
    if process.is_haircut:
        gone = process.gone_by(day)
        # What was taken from a member that has since defaulted or left stays taken.
        distributed = sum(paid for member, paid in period.paid.items() if member in gone)
    else:
        # A charge that is only late is not levied again, or those who paid on time would bear it.
        defaulters = defaulters_by(fund, day)
        awaited = (owed for member, owed in period.owed.items() if member not in defaulters)
        distributed = sum(period.paid.values()) + sum(awaited)
    if rules.method.value == "loss_charge":
        return UncoveredLoss(
            paid_out=sum(default.loss(fund.name) for default in process.defaults),
            resources=total_available_resources(process.books, defaults, fund.name),
            distributed=distributed,
        )
    exchange_loss = sum(
        loss.amount
        for default in defaults
        if is_set(rules.exchange_losses) and default.noticed_on >= process.since
        for loss in default.losses
        if (loss.fund, loss.kind) == (fund.name, "exchange")
    )
    # A default from before the Last Call has resources in the total, and no loss in the flows.
    paid_out = sum(each.loss(fund.name) for each in defaults if each.noticed_on < process.since)
    paid_out += sum(each.gains for its in period.accounts.values() for each in its.values())
    recorded = sum(each.loss(fund.name) for each in defaults)
    unrecorded = paid_out + period.transfer_cost + exchange_loss - recorded
    return UncoveredLoss(
        paid_out=paid_out,
        transfer_cost=period.transfer_cost,
        exchange_loss=exchange_loss,
        resources=total_available_resources(
            process.books, defaults, fund.name, period.defaults[0], unrecorded
        ),
        distributed=distributed,
    )
