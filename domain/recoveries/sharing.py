"""Sharing a recovery among those who bore the loss: Rule 28, F12, CS8, R13 and E11."""

from collections.abc import Mapping

from domain.core.money import share_within
from domain.rulebook.recoveries import Order, Stake

# For each kind of stake, what each party is still out of pocket.
Stakes = Mapping[Stake, Mapping[str, int]]


def reimburse(amount: int, order: Order, stakes: Stakes) -> dict[Stake, dict[str, int]]:
    """Repay the tiers in order, pro rata within each. What is left over is not in the answer."""
    repaid: dict[Stake, dict[str, int]] = {}
    for tier in order:
        owed: dict[tuple[str, str], int] = {
            (party, stake): lost for stake in tier for party, lost in stakes.get(stake, {}).items()
        }
        shares = share_within(amount, owed)
        amount -= sum(shares.values())
        for stake in tier:
            if parties := {party: paid for (party, kind), paid in shares.items() if kind == stake}:
                repaid[stake] = parties
    return repaid
