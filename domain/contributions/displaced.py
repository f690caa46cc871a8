"""Contributions that stand applied, though later facts require them to be given back (Rule 15)."""

from domain.model.books import Books
from domain.model.default.payments import Payer
from domain.model.default.state import DefaultEvent
from domain.model.fund.reduction import last_determined
from domain.model.fund.state import DefaultFund
from domain.waterfall.gather import as_it_would_fall


def displaced(books: Books, fund: DefaultFund, service: str) -> int:
    """They are no reduction of the fund, whether or not the losses have been attributed again."""
    since, defaulters, total = last_determined(fund, service), fund.defaulters, 0
    for name, default in fund.defaults.items():
        liable = {m: x for m, x in default.indemnities[service].items() if m not in defaulters}
        borne = sum(each.borne.get("funded", 0) for each in liable.values())
        if borne and default.noticed_at > since:
            taken = as_it_would_fall(books, books.peek(DefaultEvent, name))[name][1].taken
            total += max(0, borne - sum(taken.get(Payer("funded", service, m), 0) for m in liable))
    return total
