"""The clearing house's tail, after everyone else."""

from collections.abc import Sequence

from domain.model.books import Books
from domain.model.default.payments import Payer
from domain.model.default.state import DefaultEvent
from domain.model.house_layers import TailLimits
from domain.waterfall.facts import Gate, Holding
from domain.waterfall.layers.layer import Layer


class Tail(Layer):
    """The clearing house bears whatever is left, as far as it says that it can."""

    name = "clearing_house"
    label = "the clearing house"

    def __init__(self, books: Books, default: DefaultEvent, fund: str, rule: str) -> None:
        self.rule = rule
        limit = books.peek(TailLimits, default.name).by_fund.get(fund, default.loss(fund))
        payer, currency = Payer(self.name, fund), default.funds[fund]
        self.holdings = [Holding(self.name, payer, fund, currency, Gate.CERTIFICATE, limit)]

    def spare(self) -> Sequence[Holding]:
        return ()
