"""Posting the difference between who should have a default's recoveries and who has them."""

from collections.abc import Mapping

from domain.core import ledger
from domain.core.ledger import POTS, Posting
from domain.core.money import share_within
from domain.core.tallies import minus, plus, positive
from domain.model.books import Books
from domain.model.default.state import DefaultEvent, Receipt
from domain.model.distribution.state import LossDistribution
from domain.model.fund.call_book import CallBook
from domain.model.fund.returns import RecoverySetOff
from domain.model.recoveries import Recoveries, RecoveryApplied, RecoveryTakenBack
from domain.model.voluntary import VoluntaryPayments
from domain.waterfall.gather import rates_for
from domain.waterfall.layers.last_resorts import distribution_held, voluntary_held
from domain.waterfall.recoveries import NOT_MEMBERS, Repayment, Stakes, share_recoveries, total_of
from domain.waterfall.refunds import give_back, pay_back_voluntary
from domain.waterfall.stakes import is_settled, order_of, stakes_in_order


def repay(
    books: Books,
    default: DefaultEvent,
    restored: Mapping[tuple[str, str], int] | None = None,
    receipt: Receipt | None = None,
) -> None:
    """`restored` is what this command has given back, by fund and member. `receipt` is its own."""
    earlier = [
        Receipt(fund=fund, currency=currency, amount=amount)
        for fund, currency in default.funds.items()
        if (amount := books.peek(Recoveries, default.name, fund).unlisted)
    ]
    if not (receipts := [*earlier, *default.receipts]):
        return
    tiers = {fund: stakes_in_order(books, default, fund) for fund in default.funds}
    rates = rates_for(books, default)
    after = share_recoveries(receipts, tiers, default.funds, rates)
    before = share_recoveries(receipts[:-1], tiers, default.funds, rates) if receipt else after
    for fund, wanted in after.items():
        its = _InFund(books, default, fund)
        excess = _less(its.recoveries.repaid, wanted.repaid)
        back = {member: x for (where, member), x in (restored or {}).items() if where == fund}
        if excess:
            its.take_back(excess, back, wanted.amount)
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
        self._settle({}, {}, forgiven=_to_members(paid))

    def take_back(self, excess: Stakes, restored: Mapping[str, int], in_all: int) -> None:
        """Nobody keeps a recovery for what it no longer bears. What cannot be set off, it owes."""
        books, default, fund = self._books, self._default, self._fund
        owed = _to_members(excess)
        if voluntary := excess.get("voluntary"):
            paid = books.peek(VoluntaryPayments, default.name, fund).paid
            limits = {member: min(x, paid.get(member, 0)) for member, x in voluntary.items()}
            if back := share_within(voluntary_held(books, default, fund), limits):
                pay_back_voluntary(books, default, fund, back, self._rule)
                owed = minus(owed, back)
        period = books.peek(LossDistribution, fund).period(default.name)
        if period and (cuts := excess.get("loss_distribution")) and is_settled(books, period, fund):
            limits = {member: min(x, period.paid.get(member, 0)) for member, x in cuts.items()}
            if back := share_within(distribution_held(books, period, fund), limits):
                give_back(books, period, fund, self._currency, back, self._rule)
                owed = minus(owed, back)
        self._settle(owed, restored, forgiven={})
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

    def _settle(
        self, owed: Mapping[str, int], restored: Mapping[str, int], forgiven: Mapping[str, int]
    ) -> None:
        """Set what members owe against their restored contributions, and call for the rest."""
        name, currency = self._default.name, self._currency
        fund = self._books.peek_fund_in(self._default, self._fund)
        book = CallBook(fund, self._books.today)
        postings: list[Posting] = []
        set_off: dict[str, int] = {}
        for member, amount in owed.items():
            services = [service for service, members in fund.services.items() if member in members]
            left = min(amount, max(0, restored.get(member, 0)))
            for pot, service in ((pot, service) for pot in reversed(POTS) for service in services):
                held = fund.held(service, member, pot)
                if part := min(left, held):
                    left -= part
                    set_off = plus(set_off, {member: part})
                    account = ledger.contribution(fund.name, service, member, pot)
                    payee = ledger.outside(currency, "member", member)
                    postings += ledger.move(part, currency, account, payee)
                    book.take(service, member, pot, part, held - part)
            book.claw_back(services[0], member, amount - set_off.get(member, 0), self._rule)
        for member, amount in forgiven.items():
            book.forgive_claw_back(member, amount)
        if postings or book.calls:
            event = RecoverySetOff(
                fund=fund.name,
                default=name,
                currency=currency,
                amounts=set_off,
                calls=book.calls,
                postings=(*postings, *book.postings),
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
