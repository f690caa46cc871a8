"""Posting the difference between who should have a default's recoveries and who has them."""

from collections.abc import Mapping

from domain.core import ledger
from domain.core.ledger import Posting
from domain.core.money import share_within
from domain.core.tallies import minus, plus, positive, tally
from domain.model.books import Books
from domain.model.default.state import DefaultEvent, Receipt
from domain.model.distribution.state import LossDistribution
from domain.model.fund.call_book import CallBook
from domain.model.fund.returns import RecoveryCalledBack
from domain.model.fund.state import DefaultFund
from domain.model.payees import pass_on_recovery
from domain.model.recoveries import Recoveries, RecoveryApplied, RecoveryTakenBack
from domain.waterfall.gather import rates_for
from domain.waterfall.layers.distribution import distribution_held
from domain.waterfall.recoveries import NOT_MEMBERS, Repayment, Stakes, share_recoveries, total_of
from domain.waterfall.refunds import give_back
from domain.waterfall.stakes import is_settled, order_of, stakes_in_order


def repay(
    books: Books,
    default: DefaultEvent,
    receipt: Receipt | None = None,
) -> None:
    """`receipt` is the last, if this command brought it."""
    earlier = [
        Receipt(fund=fund, currency=currency, amount=amount)
        for fund, currency in default.funds.items()
        if (amount := books.peek(Recoveries, default.name, fund).unlisted)
    ]
    if not (receipts := [*earlier, *default.receipts]):
        return
    tiers = {fund: stakes_in_order(books, default, fund) for fund in default.funds}
    rates = rates_for(books, default)
    after = share_recoveries(receipts, tiers, default.funds, rates, books.unit)
    before = (
        share_recoveries(receipts[:-1], tiers, default.funds, rates, books.unit)
        if receipt
        else after
    )
    for fund, wanted in after.items():
        its = _InFund(books, default, fund)
        if excess := _less(its.recoveries.repaid, wanted.repaid):
            its.take_back(excess, wanted.amount)
        received = (wanted.received - before[fund].received).total()
        its.pay(wanted, tiers[fund].lost, receipt, received)


def _less(stakes: Stakes, other: Stakes) -> Stakes:
    more = {stake: positive(minus(its, other.get(stake, {}))) for stake, its in stakes.items()}
    return {stake: parties for stake, parties in more.items() if parties}


class _InFund:
    def __init__(self, books: Books, default: DefaultEvent, fund: str) -> None:
        self._books, self._default, self._fund = books, default, fund
        self._currency, self._rule = default.funds[fund], order_of(books, default, fund)[1]
        self.recoveries = books.peek(Recoveries, default.name, fund)

    def pay(self, wanted: Repayment, lost: Stakes, receipt: Receipt | None, cost: int) -> None:
        so_far = self.recoveries
        paid, retained = _less(wanted.repaid, so_far.repaid), wanted.retained - so_far.retained
        is_named = receipt is not None and receipt.fund == self._fund and not receipt.amount
        if not (paid or retained or is_named):
            return
        is_converted = receipt is not None and receipt.currency != self._currency
        rates = receipt.rates if receipt and is_converted else ()
        event = RecoveryApplied(
            default=self._default.name,
            fund=self._fund,
            currency=self._currency,
            amount=total_of(paid) + retained,
            outstanding=_less(lost, so_far.repaid),
            repaid=paid,
            retained=retained,
            in_all=wanted.amount,
            received=cost if receipt else None,
            received_in=receipt.currency if receipt else None,
            rate=next((x for x in rates if self._currency in (x.base, x.quote)), None),
            postings=(
                *self._postings(paid),
                *self._postings({"capped_amount": {"house": retained}}),
            ),
            rule=self._rule,
        )
        self._books.emit(so_far, event)
        to_members, owed_back = _to_members(paid), self._owed_back()
        self._change_calls(minus({}, to_members))
        reason = f"a recovery from {self._default.name}"
        pass_on_recovery(self._books, event, minus(to_members, owed_back), reason)

    def _funds(self) -> list[DefaultFund]:
        """This one, and any whose members bear its losses too."""
        lenders = self._books.rulebook_of(self._default).lenders([self._fund])
        return [self._books.peek_fund_in(self._default, x) for x in (self._fund, *lenders)]

    def _owed_back(self) -> dict[str, int]:
        services = (service for fund in self._funds() for service in fund.services.values())
        members = (each for service in services for each in service.values())
        calls = (call for each in members for call in each.calls.values())
        return tally((x.member, x.outstanding) for x in calls if x.reason == "recovery")

    def take_back(self, excess: Stakes, in_all: int) -> None:
        """Nobody keeps a recovery for what it no longer bears. It owes it back."""
        books, default, fund = self._books, self._default, self._fund
        owed, unit = _to_members(excess), books.unit(self._currency)
        period = books.peek(LossDistribution, fund).period(default.name)
        if period and (cuts := excess.get("loss_distribution")) and is_settled(books, period, fund):
            limits = {member: min(x, period.paid.get(member, 0)) for member, x in cuts.items()}
            if back := share_within(distribution_held(books, period, fund), limits, unit=unit):
                give_back(books, period, fund, self._currency, back, self._rule)
                owed = minus(owed, back)
        self._change_calls(owed)
        event = RecoveryTakenBack(
            default=default.name,
            fund=fund,
            currency=self._currency,
            excess=excess,
            in_all=in_all,
            postings=tuple(self._postings({x: minus({}, its) for x, its in excess.items()})),
            rule=self._rule,
        )
        books.emit(self.recoveries, event)

    def _change_calls(self, owed: Mapping[str, int]) -> None:
        """Call for what members owe back. A negative sum is set against what they already owe."""
        for fund in self._funds():
            members = {name for service in fund.services.values() for name in service}
            self._change_calls_in(fund, {name: x for name, x in owed.items() if name in members})
            owed = {name: x for name, x in owed.items() if name not in members}

    def _change_calls_in(self, fund: DefaultFund, owed: Mapping[str, int]) -> None:
        book = CallBook(fund, self._books.today)
        for member, amount in owed.items():
            if amount > 0:
                book.claw_back(member, amount, self._rule)
            else:
                book.forgive_claw_back(member, -amount)
        if book.calls:
            event = RecoveryCalledBack(
                fund=fund.name,
                default=self._default.name,
                currency=self._currency,
                calls=book.calls,
                postings=book.postings,
                rule=self._rule,
            )
            self._books.emit(fund, event)

    def _postings(self, paid: Stakes) -> list[Posting]:
        estate = ledger.outside(self._currency, "member", self._default.member)
        return [
            posting
            for stake, parties in paid.items()
            for party, amount in parties.items()
            for posting in ledger.move(
                amount,
                self._currency,
                estate,
                ledger.outside(self._currency, party)
                if stake in NOT_MEMBERS
                else ledger.recovered(self._default.name, self._fund, party),
            )
        ]


def _to_members(stakes: Stakes) -> dict[str, int]:
    return plus(*(parties for stake, parties in stakes.items() if stake not in NOT_MEMBERS))
