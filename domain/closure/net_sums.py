"""A closed service's final net sums, and their settlement (F11, CS6, R12, E12)."""

from collections.abc import Mapping
from typing import Literal

from pydantic import Field

from domain.core import ledger
from domain.core.command import Command
from domain.core.errors import Refusal
from domain.core.money import readable, share_within
from domain.core.tallies import minus, positive
from domain.core.values import Id, PositiveAmount
from domain.distribution.charges import paid_by_agents
from domain.model.books import Books
from domain.model.closure import (
    NetSumsRedetermined,
    NetSumsSettled,
    ServiceClosure,
    net_sum,
    revive,
    share_shortfall,
)
from domain.model.default.state import DefaultEvent
from domain.model.payees import pass_on
from domain.model.pinned import pinned_sums
from domain.waterfall.after_closure import after_bad_debt


class AfterClosure(Command):
    fund: Id

    def closure(self, books: Books) -> ServiceClosure:
        closure = books.get(ServiceClosure, self.fund)
        if not closure.defaults:
            message = f"{self.fund} has no final net sums; give close_service first"
            raise Refusal("service_not_closed", message, closure.rule)
        return closure

    def owed_by(self, books: Books, member: str, amount: int | None, written_off: int = 0) -> int:
        """`amount`, or else all that a member owes, provided that it owes as much."""
        closure = self.closure(books)
        books.member(member)
        owed = max(0, -closure.unsettled.get(member, 0))
        most = owed + written_off
        if not 0 < (amount or owed) <= most:
            message = f"{member} owes {closure.currency} {readable(most)} on its final net sum"
            raise Refusal("payment_exceeds_due", message, closure.rule)
        return amount or owed

    def settle(self, books: Books, paid: Mapping[str, int]) -> None:
        closure = self.closure(books)
        fund = books.peek_fund_in(books.peek(DefaultEvent, closure.default), self.fund)
        by_agents = paid_by_agents(books, fund, positive(minus({}, paid)))
        books.emit(closure, NetSumsSettled.of(closure, paid, *by_agents))
        pass_on(books, self.fund, closure.currency, paid, f"its final net sum in {self.fund}")


class ClosureCash(AfterClosure):
    def decide_again(self, books: Books) -> None:
        """The same sums are settled, and the difference stays in each final net sum."""
        self.settle(books, {member: -paid for member, paid in pinned_sums(books).items()})


class RecordClosurePayment(ClosureCash):
    """Record a member's payment of the final net sum that it owes, even if it was written off."""

    type: Literal["record_closure_payment"]
    member: Id
    amount: PositiveAmount | None = Field(None, description="All that it owes, unless given")

    def decide(self, books: Books) -> None:
        closure = self.closure(books)
        debt, owed = closure.bad_debts.get(self.member), -closure.unsettled.get(self.member, 0)
        amount = self.amount or (debt.amount if debt and owed <= 0 else None)
        # What it pays is measured by its debt before the shares are put right.
        amount = self.owed_by(books, self.member, amount, debt.amount if debt else 0)
        self._revive(books, amount)
        self.settle(books, {self.member: -amount})

    def decide_again(self, books: Books) -> None:
        self._revive(books, pinned_sums(books).get(self.member, 0))
        super().decide_again(books)

    def _revive(self, books: Books, paid: int) -> None:
        if revive(books, self.closure(books), self.member, paid):
            after_bad_debt(books, self.fund, is_paid=True)


class PayClosureInstalment(ClosureCash):
    """Pay members their final net sums, as far as what has been received allows."""

    type: Literal["pay_closure_instalment"]
    amount: PositiveAmount | None = Field(None, description="All that is in hand, unless given")

    def decide(self, books: Books) -> None:
        closure = self.closure(books)
        # All that is owed to members would be in hand if those who owe had paid.
        in_hand = max(0, sum(closure.unsettled.values()))
        amount = self.amount or in_hand
        if not 0 < amount <= in_hand:
            raise Refusal(
                "not_in_hand",
                f"{closure.currency} {readable(in_hand)} is in hand for members; for more, give "
                "record_closure_payment or write_off_closure_sum",
                closure.rule,
            )
        owed = positive(closure.unsettled)
        # What has not come in is kept back from the claims, and only then from collateral.
        lacking = sum(owed.values()) - amount
        claims = {member: closure.claims.get(member, 0) for member in owed}
        unit = books.unit(closure.currency)
        kept = share_within(lacking, {x: min(owed[x], claims[x]) for x in owed}, claims, unit)
        rest = minus(owed, kept)
        self.settle(books, minus(rest, share_within(lacking - sum(kept.values()), rest, unit=unit)))


class WriteOffClosureSum(AfterClosure):
    """Determine that a member's final net sum cannot be recovered, and re-determine the others."""

    type: Literal["write_off_closure_sum"]
    member: Id
    amount: PositiveAmount | None = Field(None, description="All that it owes, unless given")
    costs: PositiveAmount | None = Field(None, description="The costs of trying to recover it")

    def decide(self, books: Books) -> None:
        closure = self.closure(books)
        amount, costs = self.owed_by(books, self.member, self.amount), self.costs or 0
        others = {name: x for name, x in closure.weights.items() if name != self.member}
        room = None
        if closure.limits is not None:
            room = {name: closure.limits[name] - closure.borne.get(name, 0) for name in others}
        shares = share_shortfall(amount + costs, others, room, books.unit(closure.currency))
        left = amount + costs - sum(shares.values())
        currency, account = closure.currency, net_sum(self.fund, self.member)
        postings = [
            *ledger.move(left, currency, ledger.outside(currency, "house"), account),
            *ledger.move(costs, currency, account, ledger.outside(currency, "market")),
        ]
        for name, share in shares.items():
            postings += ledger.move(share, currency, net_sum(self.fund, name), account)
        event = NetSumsRedetermined(
            default=closure.default,
            fund=self.fund,
            currency=currency,
            member=self.member,
            written_off=amount,
            costs=costs,
            shares=shares,
            left_to_house=left,
            postings=tuple(postings),
            rule=closure.rule,
        )
        books.emit(closure, event)
        after_bad_debt(books, self.fund, is_paid=False)
