"""Stage 15(h): voluntary payments."""

from domain.model.books import Books
from domain.model.default.state import DefaultEvent
from domain.model.distribution.state import pool
from domain.model.voluntary import VoluntaryPayments
from domain.waterfall.layers.raised import Raised


class Voluntary(Raised):
    name = "voluntary"
    label = "voluntary payments"

    def __init__(self, books: Books, default: DefaultEvent, fund: str) -> None:
        rules = books.rulebook_of(default).closure.get(fund)
        self.rule = rules.voluntary_days.rule if rules and rules.voluntary_days else None
        account = pool(default.name, fund, self.name)
        self._hold(default, fund, account, voluntary_held(books, default, fund))


def voluntary_held(books: Books, default: DefaultEvent, fund: str) -> int:
    paid = books.peek(VoluntaryPayments, default.name, fund).paid
    return sum(paid.values()) - default.applied(fund, "voluntary")
