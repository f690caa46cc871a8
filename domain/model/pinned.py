"""The sums that a command must keep when a correction decides it again.

`Event.cash` says what the command moved, and `Books.pinned` holds that meanwhile.
"""

from collections import Counter
from collections.abc import Iterable
from itertools import chain

from domain.core.errors import Refusal
from domain.core.ledger import Cash, Pot
from domain.model.books import Books
from domain.model.fund.conversion import Conversion
from domain.model.fund.state import Call, DefaultFund
from domain.rulebook.succession import successor

Payment = tuple[Call, int]
# By fund and service, then member, then pot.
Unmatched = dict[tuple[str, str], dict[str, Counter[Pot | None]]]


def pinned_sums(books: Books) -> Counter[str]:
    """What each member paid in all or, if it is negative, was paid."""
    sums = Counter[str]()
    for cash in books.pinned or ():
        sums[cash.member] += cash.amount
    return sums


def pinned_payments(
    books: Books, fund: DefaultFund, service: str, offered: Iterable[Payment]
) -> list[Payment]:
    """A member pays what is offered if that comes to its pinned sum. If not, it pays that sum."""
    if books.pinned is None:
        return list(offered)
    left = unmatched(books).get((fund.name, service), {})
    by_member: dict[str, list[Payment]] = {member: [] for member in left}
    for payment in offered:
        by_member.setdefault(payment[0].member, []).append(payment)
    payments = []
    for member, its in sorted(by_member.items()):
        sums = left.get(member, Counter())
        is_same = sum(amount for _, amount in its) == sums.total()
        payments += its if is_same else against_calls(fund, service, member, sums)
    return payments


def unmatched(books: Books) -> Unmatched:
    """What is pinned, less what the command has moved so far, for each member whose sums differ."""
    if books.pinned is None:
        return {}
    moved = (cash for change in books.changes for cash in change.event.cash())
    sums: dict[tuple[str, str, str], Counter[Pot | None]] = {}
    for cash, sign in chain(((x, 1) for x in books.pinned), ((x, -1) for x in moved)):
        fund, service = _place_of(cash, books)
        amount, currency = cash.amount, books.peek(DefaultFund, fund).currency
        if service and cash.currency not in (None, currency):
            amount = Conversion(books, str(cash.currency), currency)(amount)
        sums.setdefault((fund, service, cash.member), Counter())[cash.pot] += sign * amount
    found: Unmatched = {}
    for (fund, service, member), its in sorted(sums.items()):
        if its.total():
            if member not in books.peek(DefaultFund, fund).services.get(service, ()):
                message = f"it moved cash for {member}, which would have no place in {fund}"
                raise Refusal("unknown_member", message)
            found.setdefault((fund, service), {})[member] = its
    return found


def _place_of(cash: Cash, books: Books) -> tuple[str, str]:
    """Cash that is of no one service falls due in the member's first, or in its successor."""
    fund = cash.fund or books.rulebook.fund_of(cash.service or "")
    if cash.service:
        return fund, cash.service
    editions = books.house.rulebooks
    for at in reversed(range(len(editions))):
        for was in editions[at].funds[fund].services if fund in editions[at].funds else ():
            if service := successor(was, editions[at:]):
                now = books.rulebook.fund_of(service)
                if cash.member in books.peek(DefaultFund, now).services.get(service, ()):
                    return now, service
    return fund, ""


def against_calls(
    fund: DefaultFund, service: str, member: str, sums: Counter[Pot | None]
) -> list[Payment]:
    """What a member's calls can absorb: those on the same pot, then others, oldest first."""
    calls, sums = fund.services[service][member].calls, sums.copy()
    left = {number: call.outstanding for number, call in calls.items()}
    for same_pot in (True, False):
        for pot in sums if same_pot else filter(None, sums):
            for number, call in calls.items():
                if (call.paid_into == pot) == same_pot and left[number] * sums[pot] > 0:
                    part = min(left[number], sums[pot], key=abs)
                    left[number] -= part
                    sums[pot] -= part
    return [(x, x.outstanding - left[n]) for n, x in calls.items() if x.outstanding != left[n]]
