"""Stage 15(f): insurance, which 15(e) puts ahead of the members while it is available."""

from domain.model.books import Books
from domain.model.default.payments import Payer
from domain.model.default.state import DefaultEvent
from domain.waterfall.facts import Gate, Holding
from domain.waterfall.layers.layer import Layer


class Insurance(Layer):
    name = "insurance"
    label = "insurance"
    owner = "insurer"

    def __init__(
        self, books: Books, default: DefaultEvent, fund: str, rule: str | None, unfailing: bool
    ) -> None:
        """If `unfailing`, the insurer is taken to pay what it has failed to."""
        self.rule = rule or books.rulebook_of(default).rules.insurance
        limit = default.insurance_claimable.get(fund, 0)
        limit += default.insurance_failed.get(fund, 0) if unfailing else 0
        payer, currency = Payer(self.name, fund), default.funds[fund]
        self.holdings = [Holding(self.name, payer, fund, currency, Gate.CERTIFICATE, limit)]
