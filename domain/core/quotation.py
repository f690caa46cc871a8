"""An exchange rate, as it was quoted."""

from fractions import Fraction

from domain.core.values import Frozen, PositiveRatio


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
