"""Where an account stands in a loss distribution."""

from dataclasses import dataclass

from domain.core.money import Money


@dataclass(slots=True)
class AccountToDate:
    """A Margin Account since the Last Call Prior to Default."""

    gains: Money = 0  # CHG: before any haircut, and negative for a Cash Loser
    haircut: Money = 0  # CHG less CAG
