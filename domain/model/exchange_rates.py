"""The rates at which one fund's surplus meets another's loss (Rule 6(o))."""

from fractions import Fraction
from typing import ClassVar

from domain.core.aggregate import Aggregate
from domain.core.errors import Refusal
from domain.core.event import Event
from domain.core.values import Frozen, PositiveRatio
from domain.model.books import Books


class Quotation(Frozen):
    """One `base` buys `rate` of `quote`."""

    base: str
    quote: str
    rate: PositiveRatio

    def price_of(self, currency: str) -> Fraction:
        """What one of `currency` buys of the other."""
        return Fraction(self.rate) if currency == self.base else 1 / Fraction(self.rate)


def price_at(quoted: Quotation | None, currency: str) -> Fraction:
    """What one of `currency` buys at a `quotation`, which is None within one currency."""
    return quoted.price_of(currency) if quoted else Fraction(1)


class ExchangeRate(Aggregate):
    kind: ClassVar[str] = "rate"

    last: Quotation | None = None


def quotation(books: Books, one: str, other: str) -> Quotation | None:
    """The last rate set between two currencies, or None if they are the same."""
    if one == other:
        return None
    last = books.get(ExchangeRate, *sorted((one, other))).last
    if last is None:
        raise Refusal(
            "missing_rate",
            f"no rate has been set between {one} and {other}; see set_fx_rate",
            books.rulebook.rules.exchange,
        )
    return last


class FxRateSet(Event, topic="fx_rate_set.v1"):
    """One `base` now buys `rate` of `quote`."""

    base: str
    quote: str
    rate: PositiveRatio

    def apply(self, rate: ExchangeRate) -> None:
        rate.last = Quotation(base=self.base, quote=self.quote, rate=self.rate)
