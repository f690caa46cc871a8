"""AIP Ratios and standings, worked out from each member's risk at the time of the default."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import lru_cache

from domain.core.money import Money
from domain.core.values import Frozen
from domain.model.auctions.bidding import Participant
from domain.rulebook.auctions import ParticipantClass, Pools


class Risk(Frozen):
    """The undiversified risk of one member's contracts in one currency (or pair) and product."""

    currency: str
    product: str | None = None
    amount: Money


@lru_cache(maxsize=1024)
def same_currencies(currency: str) -> str:
    """One spelling for a currency or pair: `usd/eur` holds the same currencies as `EUR/USD`."""
    return "/".join(sorted(part.strip() for part in currency.upper().split("/")))


def participant(
    risks: Sequence[Risk], currency: str, product: str | None, pools: Pools
) -> Participant | None:
    """A member's stake in the pool for a portfolio, or None if it has no contract that counts."""
    wanted = same_currencies(currency)
    held = [risk for risk in risks if same_currencies(risk.currency) == wanted]
    pooled = [risk for risk in held if _in_pool(risk, product, pools)]
    if not pooled:
        return None
    risk, total = sum(risk.amount for risk in pooled), sum(risk.amount for risk in risks)
    return Participant(
        aip_ratio=str(Fraction(risk, total or 1)),
        standing=_standing((risk.product for risk in held), product, pools),
        risk=risk,
    )


def _in_pool(risk: Risk, product: str | None, pools: Pools) -> bool:
    if pools.one_for_each == "currency":
        return True
    joins = pools.counts_as.get(risk.product or "")
    held = (
        joins.product
        if joins and joins.currency == same_currencies(risk.currency)
        else risk.product
    )
    return _category(held, pools) == _category(product, pools)


def _standing(held: Iterable[str | None], product: str | None, pools: Pools) -> ParticipantClass:
    """The closest class only: the same product, else the same category, else the same currency."""
    products = set(held)
    if product in products:
        return "aligned"
    if _category(product, pools) in {_category(other, pools) for other in products}:
        return "expected"
    return "other"


def _category(product: str | None, pools: Pools) -> str | None:
    return pools.products.get(product or "")
