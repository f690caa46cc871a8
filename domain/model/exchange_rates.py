"""The rates at which one fund's surplus meets another's loss (Rule 6(o))."""

from typing import ClassVar

from domain.core.aggregate import Aggregate
from domain.core.errors import Refusal
from domain.core.event import Event
from domain.core.quotation import Quotation
from domain.core.values import PositiveRatio
from domain.model.books import Books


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
