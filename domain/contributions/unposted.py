"""What the facts already require of the members, before losses are attributed (Rules 15, 21)."""

from collections import Counter
from collections.abc import Iterable

from domain.core.ledger import POTS, Pot
from domain.model.books import Books
from domain.model.default.payments import Payer
from domain.model.default.state import DefaultEvent
from domain.model.fund.reduction import last_determined
from domain.model.fund.state import DefaultFund
from domain.waterfall.certified import due_under_certificate
from domain.waterfall.gather import as_it_would_fall


def displaced(books: Books, fund: DefaultFund, service: str, members: Iterable[str]) -> int:
    """What members have borne beyond their shares or, if negative, short of their certified ones.

    A fund's reduction is measured without it, so that it is the same whenever it is attributed.
    """
    since, survivors, total = last_determined(fund, service), set(members) - fund.defaulters, 0
    for name, default in fund.defaults.items():
        liable = {m: x for m, x in default.indemnities[service].items() if m in survivors}
        borne = sum(each.borne.get("funded", 0) for each in liable.values())
        event = books.peek(DefaultEvent, name)
        # A drill applies losses that it never certifies.
        if default.noticed_at > since and event.certified and (borne or event.under_certificate):
            payers = [Payer("funded", service, member) for member in liable]
            taken = as_it_would_fall(books, event)[name][1].taken
            due = taken if event.certificate_stands else due_under_certificate(books, event)
            in_all, certified = (sum(its[x] for x in payers) for its in (taken, due))
            total += borne - min(in_all, max(borne, certified))
    return total


def fallen_due(books: Books, fund: DefaultFund, service: str) -> Counter[tuple[str, Pot]]:
    """By member and pot: what a certificate has made due, and is not yet applied (Rule 16(c))."""
    due: Counter[tuple[str, Pot]] = Counter()
    for name, default in fund.defaults.items():
        event = books.peek(DefaultEvent, name)
        is_open = event.open_losses() or not default.completed_on
        # One that a change of edition brought into this fund has no version of its notice.
        if is_open and default.noticed_at:
            taken = due_under_certificate(books, event)
            for member, its in default.indemnities[service].items():
                for pot in POTS:
                    share = taken.get(Payer(pot, service, member), 0)
                    due[member, pot] += max(0, share - its.borne.get(pot, 0))
    return +due
