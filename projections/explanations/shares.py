"""The arithmetic of a pro rata share. It is worked again, and told only if it comes out right."""

from collections.abc import Mapping

from domain.core.money import MINOR_UNITS, readable
from projections.explanations.context import Context, Step


def share_of(
    context: Context,
    shares: Mapping[str, int],
    weights: Mapping[str, int],
    weight: str,
    limits: Mapping[str, int] | None = None,
) -> list[Step]:
    """How the member's share came from the sum of `shares`. `weight` names what it followed."""
    member = context.member
    share, own = shares.get(member, 0), weights.get(member, 0)
    sharing = _not_held_back(shares, weights)
    limited = weights.keys() - sharing
    steps = [Step(f"Its weight: {weight}", own)]
    if limits and share == limits.get(member):
        return [*steps, Step("Its share is the most that it could be made to bear", share)]
    if member not in sharing:
        return [*steps, Step("Its share, which limits have kept below its proportion", share)]
    if not (context.may_total(sharing) and context.may_total(limited)):
        return [*steps, Step("Its share; the totals would show one other member's figure", share)]

    amount = sum(shares.get(each, 0) for each in sharing)
    total = sum(weights[each] for each in sharing)
    steps.append(Step("The weights of all that share in proportion", total))
    if held_back := sum(shares.values()) - amount:
        steps.append(Step("Borne by those that limits kept below their proportions", held_back))
    steps.append(Step("Shared in proportion", amount))
    return [*steps, proportion("Its share", share, amount, own, total)]


def proportion(says: str, share: int, amount: int, own: int, total: int) -> Step:
    error = share * (total or 1) - amount * own
    if abs(error) >= _unit(share, amount, own, total) * (total or 1):
        return Step(f"{says}, after limits and rounding", share)
    rounded = f", rounded {'up' if error > 0 else 'down'} by largest remainder" if error else ""
    return Step(
        says, share, working=f"{readable(amount)} x {readable(own)} / {readable(total)}{rounded}"
    )


def _unit(*amounts: int) -> int:
    """Figures that are all in whole units were rounded to those, as the yen's are."""
    return 1 if any(each % MINOR_UNITS for each in amounts) else MINOR_UNITS


def _not_held_back(shares: Mapping[str, int], weights: Mapping[str, int]) -> set[str]:
    """Those whose shares follow their weights. One that stopped at a limit has less."""
    sharing = {member for member, weight in weights.items() if weight > 0}
    unit = _unit(*shares.values(), *weights.values())
    while True:
        amount = sum(shares.get(member, 0) for member in sharing)
        total = sum(weights[member] for member in sharing)
        # A share that was split between accounts' losses can be a penny under.
        short = {m for m in sharing if shares.get(m, 0) + unit < amount * weights[m] // total}
        if not short:
            return sharing
        sharing -= short
