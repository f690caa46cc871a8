"""Cash that has moved stays moved. What a command's new decision leaves unmatched falls due."""

from collections import Counter
from collections.abc import Iterable, Iterator

from domain.contributions.payments import settle
from domain.core.aggregate import Change
from domain.core.event import Event
from domain.core.ledger import POTS, Cash, Pot, parts_of
from domain.core.money import readable
from domain.model.books import Books
from domain.model.default.net_sums import ClientEntitlementReturned
from domain.model.fund.call_book import CallBook
from domain.model.fund.contributions import CashKept
from domain.model.fund.state import DefaultFund
from domain.model.pinned import against_calls, unmatched


def keep_cash(books: Books) -> None:
    """Call this after a command has been decided again."""
    for (name, service), members in unmatched(books).items():
        fund = books.get(DefaultFund, name)
        if any(against_calls(fund, service, member, sums) for member, sums in members.items()):
            settle(books, fund, service, [])
    for (name, service), members in unmatched(books).items():
        for member, sums in members.items():
            _fall_due(books, books.get(DefaultFund, name), service, member, sums)


def unkept(then: Iterable[Change], now: Iterable[Change]) -> list[str]:
    """Who now gets more or less, the largest first, of sums that follow the facts, unpinned."""
    more: Counter[tuple[str, str]] = Counter()
    for changes, sign in ((then, -1), (now, 1)):
        for change in changes:
            for party, currency, amount in _unpinned(change.event):
                more[party, currency] += sign * amount
    return [
        f"{party} {currency} {readable(abs(amount))} {'more' if amount > 0 else 'less'}"
        for (party, currency), amount in sorted(more.items(), key=lambda x: (-abs(x[1]), x[0]))
        if amount
    ]


def _unpinned(event: Event) -> Iterator[tuple[str, str, int]]:
    """What each party gets by an entitlement or a recovery, or loses by a haircut."""
    if isinstance(event, ClientEntitlementReturned):
        yield from ((x, event.currency, its.amount) for x, its in event.entitlements.items())
    for posting in event.postings:
        for account, side in ((posting.source, -1), (posting.target, 1)):
            if way := {"haircut": -1, "recovered": 1}.get(account.partition("/")[0]):
                yield parts_of(account)[-1], posting.currency, way * side * posting.amount


def _fall_due(
    books: Books, fund: DefaultFund, service: str, member: str, sums: Counter[Pot | None]
) -> None:
    pot = max(POTS, key=lambda each: abs(sums[each]))
    # A pot cannot have paid out more than it held. The member owes the rest outright.
    in_pot = max(sums.total() - sums[None], -fund.held(service, member, pot))
    for cash in (
        Cash(fund.name, service, member, in_pot, pot),
        Cash(fund.name, service, member, sums.total() - in_pot),
    ):
        if cash.amount:
            book = CallBook(fund, books.today)
            book.give_back(service, member, cash.amount, cash.pot)
            event = CashKept(
                fund=fund.name,
                currency=fund.currency,
                kept=cash,
                calls=book.calls,
                postings=book.postings,
            )
            books.emit(fund, event)
