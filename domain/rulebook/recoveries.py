"""Who a fund's recoveries go to, as an edition of the rulebook sets it."""

from typing import Annotated, Literal

from pydantic import AfterValidator

from domain.core.values import Cited, Frozen

Stake = Literal[
    "closure", "loss_distribution", "voluntary", "contributions", "insurance", "capped_amount"
]


def _each_once(tiers: tuple[tuple[Stake, ...], ...]) -> tuple[tuple[Stake, ...], ...]:
    named = [stake for tier in tiers for stake in tier]
    for stake in named:
        if named.count(stake) > 1:
            raise ValueError(f"{stake} is named twice, and would be repaid twice")
    return tiers


# Tiers are repaid in order. The stakes within one are repaid together, pro rata.
Order = Annotated[tuple[tuple[Stake, ...], ...], AfterValidator(_each_once)]


class RecoveryRules(Frozen):
    order: Cited[Order]
    # Takes the place of `order` once the loss distribution has been started.
    after_distribution: Cited[Order] | None = None
