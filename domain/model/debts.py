"""What a Defaulter owes besides its losses (Rule 8(a)), and how each debt is paid."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

from domain.core import ledger
from domain.model.books import Books
from domain.model.closure import NetSumsSettled, ServiceClosure, revive
from domain.model.default.state import DefaultEvent
from domain.model.distribution.days import ChargesPaid
from domain.model.distribution.state import LossDistribution, pool, taken
from domain.model.fund.call_book import CallBook
from domain.model.fund.returns import CallSetOff
from domain.model.fund.state import Call


@dataclass(frozen=True)
class Debt:
    name: str
    fund: str
    currency: str
    amount: int
    # Records the Defaulter's payment of some of it.
    pay: Callable[[int], None]
    # False for a call that would only put the same money back into a contribution.
    takes_contributions: bool = True
    # True if a closed fund's other members have borne it meanwhile (F11(f)).
    is_written_off: bool = False
    # True for a sum that it was credited, and must give back.
    is_owed_back: bool = False


def charged_on_cover(books: Books, default: DefaultEvent) -> Iterator[tuple[Debt, int]]:
    """How much of each debt its own fund's house cover pays, ahead of the Defaulter's losses.

    A payment is final, so cover that may be taken back pays only what is owed back.
    """
    accounts = {
        x: ledger.margin_cover(default.name, x, ledger.HOUSE_ACCOUNT) for x in default.funds
    }
    left = {fund: default.balance(x) + default.paid_from(x) for fund, x in accounts.items()}
    provisional = Counter(default.provisional)
    for debt in sorted(debts_of(books, default), key=lambda debt: not debt.is_owed_back):
        barred = 0 if debt.is_owed_back else max(0, provisional[debt.fund])
        if (part := min(debt.amount, left[debt.fund] - barred)) > 0:
            left[debt.fund] -= part
            provisional[debt.fund] -= part if debt.is_owed_back else 0
            yield debt, part


def debts_of(books: Books, default: DefaultEvent) -> Iterator[Debt]:
    member = default.member
    for name, currency in default.funds.items():
        fund = books.peek_fund_in(default, name)
        for members in fund.services.values():
            for call in members[member].calls.values() if member in members else ():
                # A top-up would only be repayable, and the end of F5 spares a Defaulter it.
                if call.outstanding > 0 and (call.paid_into != "funded" or call.default):
                    pay = partial(_pay_call, books, default, name, call)
                    what = f"the {call.reason} call of {call.made_on}"
                    yield Debt(
                        what,
                        name,
                        currency,
                        call.outstanding,
                        pay,
                        takes_contributions=call.paid_into != "funded",
                        is_owed_back=call.outright,
                    )
        for period in books.peek(LossDistribution, name).periods:
            first = period.defaults[0]
            for what, tally in (("charges", period.owed), ("liquidity", period.liquidity_owed)):
                if owed := tally.get(member):
                    pay = partial(_pay_charge, books, first, name, currency, member, what)
                    yield Debt(f"the {what} for {first}", name, currency, owed, pay)
        closure = books.peek(ServiceClosure, name)
        bad = closure.bad_debts[member].amount if member in closure.bad_debts else 0
        if owed := max(0, -closure.unsettled.get(member, 0)) + bad:
            what, pay = (
                f"its final net sum in {name}",
                partial(_pay_net_sum, books, closure, member),
            )
            yield Debt(what, name, closure.currency, owed, pay, is_written_off=bool(bad))


def _pay_call(books: Books, default: DefaultEvent, name: str, call: Call, amount: int) -> None:
    fund = books.fund_in(default, name)
    book = CallBook(fund, books.today)
    book.settle(call, amount)
    event = CallSetOff(
        fund=name,
        default=default.name,
        service=call.service,
        member=call.member,
        currency=fund.currency,
        amount=amount,
        calls=book.calls,
        postings=book.postings,
        rule=call.rule,
    )
    books.emit(fund, event)


def _pay_charge(
    books: Books, first: str, fund: str, currency: str, member: str, what: str, amount: int
) -> None:
    paid, payer = {member: amount}, ledger.outside(currency, "member", member)
    event = ChargesPaid(
        default=first,
        fund=fund,
        currency=currency,
        charges=paid if what == "charges" else {},
        liquidity={} if what == "charges" else paid,
        postings=taken(first, fund, currency, member, amount)
        if what == "charges"
        else ledger.move(amount, currency, payer, pool(first, fund, what)),
        rule=books.rulebook_of(books.peek(DefaultEvent, first)).loss_distribution[fund].method.rule,
    )
    books.emit(books.get(LossDistribution, fund), event)


def _pay_net_sum(books: Books, closure: ServiceClosure, member: str, amount: int) -> None:
    revive(books, closure, member, amount)
    books.emit(closure, NetSumsSettled.of(closure, {member: -amount}))
