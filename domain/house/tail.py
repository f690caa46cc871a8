"""The limit on what the clearing house bears when the members' contributions are spent."""

from typing import Literal

from domain.core.command import Command
from domain.core.errors import Refusal
from domain.core.money import readable
from domain.core.values import Amount, Id
from domain.model.books import Books
from domain.model.house_layers import TailLimited, TailLimits


class LimitTail(Command):
    """Record the most that the clearing house can bear of a fund's tail. Else it bears it all."""

    type: Literal["limit_tail"]
    default: Id
    fund: Id
    amount: Amount

    def decide(self, books: Books) -> None:
        default = books.default(self.default)
        rulebook = books.rulebook_of(default)
        rules = rulebook.fund(self.fund)
        tail = rules.house_bears_tail
        rule = rules.layers.get("clearing_house", tail.rule if tail and tail.value else None)
        default.require_fund(self.fund)
        if rule is None:
            message = (
                f"under edition {rulebook.edition} the clearing house bears no tail in {self.fund}"
            )
            raise Refusal("no_tail", message)
        if self.amount < (borne := default.applied(self.fund, "clearing_house")):
            message = f"the clearing house has already borne {readable(borne)} of {self.default}"
            raise Refusal("tail_already_borne", message, rule)
        event = TailLimited(
            default=self.default,
            fund=self.fund,
            currency=default.funds[self.fund],
            amount=self.amount,
            rule=rule,
        )
        books.emit(books.get(TailLimits, self.default), event)
