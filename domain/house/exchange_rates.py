"""Setting an exchange rate."""

from typing import Literal, Self

from pydantic import Field, model_validator

from domain.core.command import Command
from domain.core.values import Currency, PositiveRatio
from domain.model.books import Books
from domain.model.exchange_rates import ExchangeRate, FxRateSet


class SetFxRate(Command):
    """Set the rate between two currencies. It serves both ways."""

    type: Literal["set_fx_rate"]
    base: Currency
    quote: Currency
    rate: PositiveRatio = Field(description="How much `quote` one `base` buys")

    @model_validator(mode="after")
    def _names_two_currencies(self) -> Self:
        if self.base == self.quote:
            raise ValueError(f"`base` and `quote` are both {self.base}")
        return self

    def decide(self, books: Books) -> None:
        rule = books.rulebook.rules.exchange
        books.emit(
            books.get(ExchangeRate, *sorted((self.base, self.quote))),
            FxRateSet(base=self.base, quote=self.quote, rate=self.rate, rule=rule),
        )
