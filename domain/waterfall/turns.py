"""The order in which one fund's losses take what there is of a resource."""

from collections.abc import Iterable, Sequence

from domain.core.money import share_within
from domain.model.default.state import Loss
from domain.rulebook.auctions import applies
from domain.waterfall.waterfall import Waterfall


def turns(waterfall: Waterfall, losses: Iterable[Loss]) -> list[list[Loss]]:
    """One at a time, except that Auction Losses that share by risk all go with their first."""
    grouped: dict[int | str, list[Loss]] = {}
    for loss in losses:
        rules = waterfall.rulebook.auctions.get(loss.fund)
        shares = loss.is_auctioned and rules and applies(rules.initial_resources_by_risk)
        grouped.setdefault(loss.fund if shares else loss.number, []).append(loss)
    return list(grouped.values())


def divide(waterfall: Waterfall, amount: int, losses: Iterable[Loss]) -> list[tuple[Loss, int]]:
    """What each of one fund's losses gets of `amount`, leaving out those that get nothing."""
    parts = []
    for turn in turns(waterfall, losses):
        for loss, part in (
            _by_risk(waterfall, amount, turn) if turn[1:] else _in_order(amount, turn)
        ):
            parts.append((loss, part))
            amount -= part
    return parts


def _in_order(amount: int, losses: Iterable[Loss]) -> list[tuple[Loss, int]]:
    parts = []
    for loss in losses:
        if (part := min(amount, loss.outstanding)) > 0:
            parts.append((loss, part))
            amount -= part
    return parts


def _by_risk(waterfall: Waterfall, amount: int, losses: Sequence[Loss]) -> list[tuple[Loss, int]]:
    """Initial Resources follow the portfolios' risks, and so does any portfolio's surplus.

    Unless every portfolio's risk is known, they follow the losses.
    """
    portfolios = by_portfolio(losses)
    owed = {name: sum(loss.outstanding for loss in its) for name, its in portfolios.items()}
    risks = {name: waterfall.process.portfolios[name].terms.risk or 0 for name in portfolios}
    shares = share_within(amount, owed, risks if all(risks.values()) else None)
    return [part for name, share in shares.items() for part in _in_order(share, portfolios[name])]


def by_portfolio(losses: Iterable[Loss]) -> dict[str, list[Loss]]:
    portfolios: dict[str, list[Loss]] = {}
    for loss in losses:
        portfolios.setdefault(str(loss.portfolio), []).append(loss)
    return portfolios
