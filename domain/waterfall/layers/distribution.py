"""Stage 15(i): the haircuts and charges of a loss distribution."""

from collections.abc import Sequence

from domain.model.books import Books
from domain.model.default.state import DefaultEvent
from domain.model.distribution.state import LossDistribution, Period, pool
from domain.waterfall.facts import Holding
from domain.waterfall.layers.raised import Raised


class Distribution(Raised):
    name = "loss_distribution"
    label = "haircuts and charges"

    def __init__(self, books: Books, default: DefaultEvent, fund: str) -> None:
        self.rule, self.holdings = None, []
        if period := books.peek(LossDistribution, fund).period(default.name):
            first = books.peek(DefaultEvent, period.defaults[0])
            self.rule = books.rulebook_of(first).loss_distribution[fund].method.rule
            self._hold(
                default, fund, pool(first.name, fund), distribution_held(books, period, fund)
            )

    def spare(self) -> Sequence[Holding]:
        return ()


def distribution_held(books: Books, period: Period, fund: str) -> int:
    defaults = (books.peek(DefaultEvent, name) for name in period.defaults)
    return sum(period.paid.values()) - sum(x.applied(fund, "loss_distribution") for x in defaults)
