"""Setting off what a Defaulter owes besides its losses (Rules 8(a), 15)."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager

from domain.core import ledger
from domain.core.errors import Refusal
from domain.core.ledger import HOUSE_ACCOUNT, Posting
from domain.core.tallies import tally
from domain.model.books import Books
from domain.model.debts import Debt, charged_on_cover, debts_of
from domain.model.default.net_sums import CoverSetAgainstDebt
from domain.model.default.payments import Payer
from domain.model.default.state import DefaultEvent
from domain.model.fund.call_book import CallBook
from domain.model.fund.conversion import Conversion
from domain.model.fund.returns import ContributionSetAgainstDebt
from domain.waterfall.after_closure import after_bad_debt
from domain.waterfall.gates import put_right
from domain.waterfall.gather import as_it_would_fall, overlapping, reach_of
from domain.waterfall.layers.margin_cover import cover_of
from domain.waterfall.true_up import plan


def still_owed(books: Books, default: DefaultEvent) -> dict[str, int]:
    """By currency."""
    return tally((debt.currency, debt.amount) for debt in debts_of(books, default))


@contextmanager
def set_off_between(
    books: Books,
    default: DefaultEvent,
    first_defaulters: Collection[str] = (),
    *,
    attributing: bool = False,
) -> Iterator[None]:
    """Around a true-up: one Defaulter's debt, or its share of a recovery, is another's money.

    So the defaults that overlap are put right, each as far as it has gone, until none changes.
    """
    defaults = overlapping(books, default)

    def net_sums() -> object:
        covers = [[x.limit for x in cover_of(each, HOUSE_ACCOUNT)] for each in defaults]
        return covers, [still_owed(books, each) for each in defaults]

    # Across a change of edition, the first round can leave a little for the second.
    before = net_sums() if len({each.adoption for each in defaults}) == 1 else None
    yield
    while True:
        for each in defaults:
            _set_off_own_cover(books, each)
            # The rest waits until no more losses can come.
            if each.member in first_defaulters or books.completed_on(each):
                _set_off_spare(books, each, needs_rates=False)
        if before == (before := net_sums()):
            return
        for each in defaults:
            reach = reach_of(each, attributing=attributing and each is default)
            put_right(plan(books, each, reach), each)


def _set_off_own_cover(books: Books, default: DefaultEvent) -> None:
    """A fund's house cover pays its debts at once."""
    for debt, part in list(charged_on_cover(books, default)):
        if paid := min(part, default.cover(debt.fund, HOUSE_ACCOUNT)):
            same = Conversion(books, debt.currency, debt.currency)
            _take(books, default, debt, debt.fund, None, paid, paid, same)
            _pay(books, debt, paid)


def set_off_debts(books: Books, default: DefaultEvent) -> None:
    """For the net sum: from any house cover and contributions that its own losses have left."""
    _set_off_own_cover(books, default)
    _set_off_spare(books, default, needs_rates=True)


def _set_off_spare(books: Books, default: DefaultEvent, *, needs_rates: bool) -> None:
    for debt in list(debts_of(books, default)):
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
            _pay(books, debt, debt.amount - owed)


def _pay(books: Books, debt: Debt, amount: int) -> None:
    debt.pay(amount)
    if debt.is_written_off:
        after_bad_debt(books, debt.fund, is_paid=True)


def _spare(
    books: Books, default: DefaultEvent, debt: Debt
) -> Iterator[tuple[str, str | None, int]]:
    """The fund, the service if it is a contribution, and the sum. The debt's own fund is first."""
    if any(loss.outstanding for loss in default.losses):
        return
    funds = sorted(default.funds, key=lambda fund: fund != debt.fund)
    for fund in funds:
        yield fund, None, default.cover(fund, HOUSE_ACCOUNT)
    if not debt.takes_contributions:
        return
    for service, name in sorted(default.services.items(), key=lambda x: funds.index(x[1])):
        holder = books.peek_fund_in(default, name)
        spare = holder.held(service, default.member, "funded")
        payer = Payer("funded", service, default.member)
        # What an earlier default is still to take of it is not spare.
        for earlier in (x for x, owed in default.owed_to_earlier.items() if service in owed):
            sheet = as_it_would_fall(books, books.peek(DefaultEvent, earlier))[earlier][1]
            spare -= max(0, sheet.taken[payer] - sheet.facts.paid.get(payer, 0))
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
            is_owed_back=debt.is_owed_back,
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
