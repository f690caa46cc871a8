"""What a Defaulter owes besides its losses, and its set-off in the net sum (Rules 8(a), 15)."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

from domain.core import ledger
from domain.core.errors import Refusal
from domain.core.ledger import HOUSE_ACCOUNT, Posting
from domain.core.tallies import tally
from domain.model.books import Books
from domain.model.closure import NetSumsSettled, ServiceClosure
from domain.model.default.net_sums import CoverSetAgainstDebt
from domain.model.default.state import DefaultEvent
from domain.model.distribution.days import ChargesPaid
from domain.model.distribution.state import LossDistribution, taken
from domain.model.fund.call_book import CallBook
from domain.model.fund.conversion import Conversion
from domain.model.fund.returns import CallSetOff, ContributionSetAgainstDebt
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


def still_owed(books: Books, default: DefaultEvent) -> dict[str, int]:
    """By currency."""
    return tally((debt.currency, debt.amount) for debt in _debts(books, default))


def set_off_debts(books: Books, default: DefaultEvent, *, needs_rates: bool = True) -> None:
    """From the house cover, and then the contributions, that the Defaulter's losses have left."""
    for debt in list(_debts(books, default)):
        owed = debt.amount
        for fund, service, spare in _spare(books, default, debt):
            into_debt = Conversion(books, default.funds[fund], debt.currency)
            try:
                paid = min(owed, into_debt(spare))
            except Refusal:
                if needs_rates:
                    raise
                continue
            back = Conversion(books, debt.currency, default.funds[fund])
            given = spare if paid < owed else min(spare, back(paid))
            if paid and given:
                _take(books, default, debt, fund, service, given, paid, into_debt)
                owed -= paid
            if not owed:
                break
        if owed < debt.amount:
            debt.pay(debt.amount - owed)


def _spare(
    books: Books, default: DefaultEvent, debt: Debt
) -> Iterator[tuple[str, str | None, int]]:
    """The fund, the service if it is a contribution, and the sum. The debt's own fund is first."""
    if any(loss.outstanding for loss in default.losses):
        return
    funds = sorted(default.funds, key=lambda fund: fund != debt.fund)
    for fund in funds:
        yield fund, None, default.cover(fund, HOUSE_ACCOUNT)
    for service, name in sorted(default.services.items(), key=lambda x: funds.index(x[1])):
        holder = books.peek_fund_in(default, name)
        spare = holder.held(service, default.member, "funded")
        for earlier, owed in default.owed_to_earlier.items():
            due = owed.get(service, {}).get("funded")
            if due and not holder.defaults[earlier].completed_on:
                its = holder.defaults[earlier].indemnities[service][default.member]
                spare -= max(0, due - its.borne.get("funded", 0))
        if debt.takes_contributions:
            yield name, service, max(0, spare)


def _take(
    books: Books,
    default: DefaultEvent,
    debt: Debt,
    name: str,
    service: str | None,
    given: int,
    paid: int,
    conversion: Conversion,
) -> None:
    member, currency, rules = default.member, default.funds[name], books.rulebook_of(default).rules

    def postings(source: str) -> tuple[Posting, ...]:
        payer = ledger.outside(debt.currency, "member", member)
        return ledger.exchange(given, currency, source, paid, debt.currency, payer)

    if service is None:
        from_cover = CoverSetAgainstDebt(
            default=default.name,
            fund=name,
            currency=currency,
            amount=given,
            debt=debt.name,
            rate=conversion.quoted,
            postings=postings(ledger.margin_cover(default.name, name, HOUSE_ACCOUNT)),
            rule=rules.margin_cover,
        )
        books.emit(default, from_cover)
        return
    fund = books.fund_in(default, name)
    book = CallBook(fund, books.today)
    book.take(service, member, "funded", given, fund.held(service, member, "funded") - given)
    event = ContributionSetAgainstDebt(
        fund=name,
        default=default.name,
        service=service,
        member=member,
        currency=currency,
        amount=given,
        debt=debt.name,
        calls=book.calls,
        postings=postings(ledger.contribution(name, service, member, "funded")) + book.postings,
        rule=rules.defaulter_contribution,
    )
    books.emit(fund, event)


def _debts(books: Books, default: DefaultEvent) -> Iterator[Debt]:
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
                        what, name, currency, call.outstanding, pay, call.paid_into != "funded"
                    )
        for period in books.peek(LossDistribution, name).periods:
            if owed := period.owed.get(member):
                pay = partial(_pay_charge, books, period.defaults[0], name, currency, member)
                yield Debt(f"the charges for {period.defaults[0]}", name, currency, owed, pay)
        closure = books.peek(ServiceClosure, name)
        if (owed := -closure.unsettled.get(member, 0)) > 0:
            pay = partial(_pay_net_sum, books, closure, member)
            yield Debt(f"its final net sum in {name}", name, closure.currency, owed, pay)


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
    books: Books, first: str, fund: str, currency: str, member: str, amount: int
) -> None:
    event = ChargesPaid(
        default=first,
        fund=fund,
        currency=currency,
        charges={member: amount},
        liquidity={},
        postings=taken(first, fund, currency, member, amount),
        rule=books.rulebook_of(books.peek(DefaultEvent, first)).loss_distribution[fund].method.rule,
    )
    books.emit(books.get(LossDistribution, fund), event)


def _pay_net_sum(books: Books, closure: ServiceClosure, member: str, amount: int) -> None:
    books.emit(closure, NetSumsSettled.of(closure, {member: -amount}))
