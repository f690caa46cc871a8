"""What voluntary payments, haircuts, charges and a closure's cuts have in common."""

from domain.model.default.payments import Payer
from domain.model.default.state import DefaultEvent
from domain.waterfall.facts import Gate, Holding
from domain.waterfall.layers.layer import Layer


class Raised(Layer):
    """Money that members have paid into an account, where it waits for a loss."""

    def _hold(self, default: DefaultEvent, fund: str, account: str, held: int) -> None:
        self.holdings = [
            Holding(
                self.name,
                Payer(self.name, fund),
                fund,
                default.funds[fund],
                Gate.CERTIFICATE,
                stock=account,
                held=held,
                account=account,
            )
        ]
