"""A closed fund's shortfall, which its members share."""

from collections.abc import Sequence

from domain.model.books import Books
from domain.model.closure import ServiceClosure
from domain.model.default.state import DefaultEvent
from domain.model.distribution.state import pool
from domain.waterfall.facts import Holding
from domain.waterfall.layers.raised import Raised


class Closure(Raised):
    """The members' shares of a closed fund's shortfall, which grow and shrink with it (F11(f))."""

    name = "closure"
    label = "the closure's cuts"

    def __init__(self, books: Books, default: DefaultEvent, fund: str) -> None:
        closure = books.peek(ServiceClosure, fund)
        self.rule, self.holdings, self._spared = closure.rule, [], 0
        if default.name in closure.defaults:
            room = closure.room()
            held = closure_held(books, closure) + (default.loss(fund) if room is None else room)
            self._hold(default, fund, pool(closure.default, fund, self.name), held)
            if closure.spared is not None:
                self._spared = closure.spared.get(default.name, 0)
            elif room != 0:
                self._spared = default.uncovered(fund)

    def wanted(self, owed: int) -> int:
        return max(0, owed - self._spared)

    def spare(self) -> Sequence[Holding]:
        return ()


def closure_held(books: Books, closure: ServiceClosure) -> int:
    defaults = (books.peek(DefaultEvent, name) for name in closure.defaults)
    return closure.raised - sum(each.applied(closure.name, "closure") for each in defaults)
