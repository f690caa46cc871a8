"""A pool that a rulebook names: capital of the house, or of another party."""

from domain.core import ledger
from domain.core.ledger import Posting
from domain.model.books import Books
from domain.model.default.payments import Payer
from domain.model.default.state import DefaultEvent
from domain.model.house_layers import Pool, PoolDrawn
from domain.model.set_aside import Entitlement
from domain.waterfall.facts import Gate, Holding
from domain.waterfall.layers.layer import Layer, Movement


class NamedPool(Layer):
    """As with the Capped Amount, a refill is for later defaults."""

    name = "clearing_house"
    label = "a pool"
    is_initial = True

    def __init__(
        self, books: Books, default: DefaultEvent, fund: str, rule: str, gate: Gate, pool: str
    ) -> None:
        self.rule = rule
        its = _entitlement(books.peek(Pool, pool), default)
        self.holdings = [
            Holding(
                self.name,
                Payer(pool, ""),
                fund,
                default.funds[fund],
                gate,
                stock=f"{ledger.capital(pool)}/{its.setting}",
                held=its.left,
                pool=pool,
            )
        ]

    @classmethod
    def post(cls, movement: Movement, rule: str) -> tuple[Posting, ...]:
        default, paid = movement.default, movement.paid
        pool = movement.books.get(Pool, paid.name)
        amount = -paid.amount if movement.back else paid.amount
        event = PoolDrawn(
            pool=pool.name,
            default=default.name,
            fund=movement.loss.fund,
            loss=movement.loss.number,
            currency=pool.currency,
            amount=amount,
            postings=_entitlement(pool, default).postings(
                amount,
                pool.currency,
                ledger.capital(pool.name),
                ledger.outside(pool.currency, pool.owner),
                ledger.applied(default.name, movement.loss.fund, pool.name),
            ),
            rule=rule if movement.back else paid.rule,
        )
        movement.books.emit(pool, event)
        return ()


def _entitlement(pool: Pool, default: DefaultEvent) -> Entitlement:
    return Entitlement.of(default.name, pool.settings, pool.held, pool.taken)
