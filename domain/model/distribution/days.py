"""A day of loss distribution: cash flows, the Uncovered Loss, haircuts and charges."""

from datetime import date

from domain.core import ledger
from domain.core.money import Money
from domain.core.tallies import minus, plus, tally
from domain.core.values import Frozen
from domain.model.distribution.standing import AccountToDate
from domain.model.distribution.state import Period, PeriodEvent


class AccountFlow(Frozen):
    member: str
    account: str
    amount: Money


class UncoveredLoss(Frozen):
    """The terms of the LCH Uncovered Loss."""

    # TCPH, or TRCMCP; under E10, the loss on the books.
    paid_out: Money
    transfer_cost: Money = 0
    exchange_loss: Money = 0
    resources: Money
    # Earlier charges, and the haircuts of members that have since defaulted or left.
    distributed: Money = 0

    @property
    def amount(self) -> int:
        costs = self.paid_out + self.transfer_cost + self.exchange_loss
        return max(0, costs - self.resources - self.distributed)


class CashFlowsRecorded(PeriodEvent, topic="cash_flows_recorded.v1"):
    """One day's flows to the non-defaulters' accounts, before any haircut."""

    day: date
    flows: tuple[AccountFlow, ...]
    transfer_cost: Money

    def change(self, period: Period) -> None:
        period.last_day = self.day
        period.transfer_cost += self.transfer_cost
        for flow in self.flows:
            accounts = period.accounts.setdefault(flow.member, {})
            if flow.account not in accounts:
                accounts[flow.account] = AccountToDate()
            accounts[flow.account].gains += flow.amount


class UncoveredLossDetermined(PeriodEvent, topic="uncovered_loss_determined.v1"):
    """The day's LCH Uncovered Loss. If it is zero, this is not a Loss Distribution Day."""

    day: date
    terms: UncoveredLoss
    amount: Money

    def change(self, period: Period) -> None:
        pass


class LimitReached(PeriodEvent, topic="loss_distribution_limit_reached.v1"):
    """Members have passed their Trigger Amounts or reached their caps. A ballot can raise them."""

    day: date
    limits: dict[str, Money]

    def change(self, period: Period) -> None:
        period.reached = list(self.limits)


class Adjustment(Frozen):
    member: str
    account: str
    cumulative_gains: Money
    # What the account pays today. A refund is negative.
    amount: Money
    # The day's flow, less that.
    paid: Money


class GainsHaircut(PeriodEvent, topic="gains_haircut.v1"):
    """The day's adjustments. The Distribution Haircut is `uncovered_loss` over `cash_gains`."""

    day: date
    uncovered_loss: Money
    cash_gains: Money
    adjustments: tuple[Adjustment, ...]
    # What counts towards each member's limit, in all.
    counted: dict[str, Money]

    @property
    def by_member(self) -> dict[str, int]:
        return tally((each.member, each.amount) for each in self.adjustments)

    def change(self, period: Period) -> None:
        for each in self.adjustments:
            period.accounts[each.member][each.account].haircut += each.amount
        period.paid = plus(period.paid, self.by_member)
        period.counted = dict(self.counted)


class ChargesLevied(PeriodEvent, topic="loss_distribution_charges_levied.v1"):
    """The day's uncovered loss has been charged to the members, by their contributions."""

    day: date
    uncovered_loss: Money
    contributions: dict[str, Money]
    charges: dict[str, Money]
    liquidity: dict[str, Money]

    def change(self, period: Period) -> None:
        period.owed = plus(period.owed, self.charges)
        period.counted = plus(period.counted, self.charges)
        period.liquidity_owed = plus(period.liquidity_owed, self.liquidity)


class ChargesPaid(PeriodEvent, topic="loss_distribution_charges_paid.v1"):
    """Members have paid Loss Distribution Charges."""

    charges: dict[str, Money]
    liquidity: dict[str, Money]

    def cash(self) -> tuple[ledger.Cash, ...]:
        # What agents pass on is their member's cash, and does not cancel it.
        paid = (x for x in self.postings if ledger.parts_of(x.target)[2:3] != ["member"])
        return ledger.members_cash(self.fund, paid)

    def change(self, period: Period) -> None:
        period.owed = minus(period.owed, self.charges)
        period.paid = plus(period.paid, self.charges)
        period.liquidity_owed = minus(period.liquidity_owed, self.liquidity)
        period.liquidity_paid = plus(period.liquidity_paid, self.liquidity)
