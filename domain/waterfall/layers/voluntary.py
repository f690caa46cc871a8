"""Stage 15(h): voluntary payments."""

from domain.model.books import Books
from domain.model.default.state import DefaultEvent
from domain.model.distribution.state import pool
from domain.model.voluntary import volunteered
from domain.waterfall.layers.raised import Raised


class Voluntary(Raised):
    name = "voluntary"
    label = "voluntary payments"

    def __init__(self, books: Books, default: DefaultEvent, fund: str) -> None:
        rules = books.rulebook_of(default).closure.get(fund)
        self.rule = rules.voluntary_days.rule if rules and rules.voluntary_days else None
        its = volunteered(books, default, fund)
        self._hold(default, fund, pool(its.first.name, fund, self.name), its.held)
