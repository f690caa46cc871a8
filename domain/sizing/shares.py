"""The arithmetic of sharing a fund among members, in exact fractions of a minor unit."""

from collections.abc import Mapping
from fractions import Fraction
from math import floor

from domain.core.money import Key, round_half_up

Shares = dict[str, Fraction]


def weights_of(measures: Mapping[str, int | Fraction]) -> Shares:
    """Each member's part of the total. If there is nothing to go by, the parts are equal."""
    if not (total := sum(measures.values())):
        return {member: Fraction(1, len(measures)) for member in measures}
    return {member: Fraction(measure) / total for member, measure in measures.items()}


def less_excess(notional: Shares, limit: Fraction, minimum: Fraction, *, repeated: bool) -> Shares:
    """Take what exceeds `limit` off the members above `minimum`, pro rata, but not below it."""
    shares = dict(notional)
    while (excess := sum(shares.values()) - limit) > 0:
        weighted = {member: share for member, share in shares.items() if share > minimum}
        for member, ratio in weights_of(weighted).items():
            shares[member] = max(minimum, shares[member] - excess * ratio)
        if not (weighted and repeated):
            break
    return shares


def within_bounds(amount: int, weights: Shares, least: int, most: int) -> Shares:
    """Share out `amount` by one factor on the weights, holding each share within the bounds.

    Where no factor gives the amount, the shares nearest to it are scaled to it.
    """

    def at(factor: Fraction) -> Shares:
        return {
            member: min(Fraction(most), max(Fraction(least), factor * weight))
            for member, weight in weights.items()
        }

    # The total is a straight line between the factors at which some member meets a bound.
    corners = {bound / weight for weight in weights.values() if weight for bound in (least, most)}
    lower, lower_total = Fraction(), Fraction(least * len(weights))
    for upper in sorted(corners) if amount > lower_total else ():
        upper_total = sum(at(upper).values(), Fraction())
        if upper_total >= amount:
            along = (amount - lower_total) / (upper_total - lower_total)
            return at(lower + (upper - lower) * along)
        lower, lower_total = upper, upper_total
    return {member: amount * part for member, part in weights_of(at(lower)).items()}


def to_minor_units(exact: Mapping[Key, Fraction], total: int | None = None) -> dict[Key, int]:
    """Whole minor units by largest remainder, with ties to the lower key.

    They add up to the nearest whole sum, or to `total`, which may be the other one next to it.
    """
    if total is None:
        total = round_half_up(sum(exact.values(), Fraction()))
    whole = {key: floor(exact[key]) for key in sorted(exact)}
    spare = total - sum(whole.values())
    for key in sorted(whole, key=lambda key: whole[key] - exact[key])[:spare]:
        whole[key] += 1
    return whole
