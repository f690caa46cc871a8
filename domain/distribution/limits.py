"""How much a member can be made to pay before the members must vote: Trigger and Cap Amounts."""

from collections.abc import Mapping
from fractions import Fraction

from domain.core.money import pro_rata, round_half_up
from domain.rulebook.distribution import LimitRules


def opening_limit(rules: LimitRules, contribution: int, unit: int) -> int:
    floor = rules.floor.value if rules.floor else 0
    return max(floor, round_half_up(contribution * Fraction(rules.multiple.value), unit))


def charges(
    uncovered_loss: int,
    contributions: Mapping[str, int],
    room: Mapping[str, int] | None = None,
    unit: int = 1,
) -> dict[str, int]:
    """The Loss Distribution Charges of R10(b) and E10(c), each within its `room` if capped.

    A charge is a fixed proportion, so what a cap holds back does not pass to the other members.
    """
    if not any(contributions.values()):
        return {}
    shares = pro_rata(uncovered_loss, contributions, unit)
    if room is not None:
        shares = {member: min(share, room[member]) for member, share in shares.items()}
    return {member: share for member, share in shares.items() if share}
