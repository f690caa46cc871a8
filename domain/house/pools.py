"""Setting aside a pool that a rulebook's waterfall names."""

from typing import Literal

from pydantic import Field

from domain.core import ledger
from domain.core.command import Command
from domain.core.errors import Refusal, suggestion
from domain.core.values import Amount, Currency, Id
from domain.model.books import Books
from domain.model.default.state import DefaultEvent
from domain.model.house_layers import Pool, PoolSet
from domain.model.set_aside import next_setting


class SetPool(Command):
    """Set or refill a pool. A refill is for the defaults that come after it."""

    type: Literal["set_pool"]
    pool: Id
    currency: Currency
    amount: Amount
    owner: Id | None = Field(None, description="Whose money it is: the house's, unless given")

    def decide(self, books: Books) -> None:
        rulebook, pool = books.rulebook, books.get(Pool, self.pool)
        funds = [rules for rules in rulebook.funds.values() if self.pool in rules.pools]
        if not funds:
            known = {name for rules in rulebook.funds.values() for name in rules.pools}
            message = f"edition {rulebook.edition} has no pool {self.pool}"
            raise Refusal("unknown_pool", message + suggestion(self.pool, known))
        rule = funds[0].pools[self.pool]
        if self.currency != funds[0].currency:
            message = f"{self.pool} meets losses in {funds[0].currency}, not {self.currency}"
            raise Refusal("wrong_currency", message, rule)
        owner = self.owner or pool.owner
        if (pool.held or pool.taken) and (owner, self.currency) != (pool.owner, pool.currency):
            message = f"{self.pool} holds or has paid {pool.currency} of {pool.owner}"
            raise Refusal("pool_in_use", message, rule)
        names = (name for fund in books.funds_so_far() for name in fund.defaults)
        complete = {x: bool(books.completed_on(books.peek(DefaultEvent, x))) for x in names}
        event = PoolSet(
            pool=self.pool,
            currency=self.currency,
            amount=self.amount,
            owner=owner,
            after=next_setting(pool.settings, self.amount, complete).after,
            postings=ledger.move(
                self.amount - pool.held,
                self.currency,
                ledger.outside(self.currency, owner),
                ledger.capital(self.pool),
            ),
            rule=rule,
        )
        books.emit(pool, event)
