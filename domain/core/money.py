"""Exact money: whole minor units, and the two ways in which they are divided.

Every sum is held in hundredths. In a currency that has none, such as the yen, `unit` is 100.
"""

import re
from collections.abc import Mapping
from fractions import Fraction
from math import lcm
from typing import Annotated, TypeVar

from pydantic import GetPydanticSchema
from pydantic_core import core_schema

from domain.core.errors import Inconsistent
from domain.core.tallies import minus, plus

Key = TypeVar("Key", str, int, tuple[str, str])

MINOR_UNITS = 100
WRITTEN_AMOUNT = re.compile(r"^-?[0-9]+\.[0-9]{2}$")


def written(amount: int) -> str:
    """An amount as programs read it: `1250000.00`."""
    if amount < 0:
        return f"-{written(-amount)}"
    digits = str(amount).zfill(3)
    return f"{digits[:-2]}.{digits[-2:]}"


def readable(amount: int) -> str:
    """An amount as people read it: `1,250,000.00`."""
    major, minor = divmod(abs(amount), MINOR_UNITS)
    return f"{'-' if amount < 0 else ''}{major:,}.{minor:02d}"


def from_written(text: str) -> int:
    return int(text.replace(".", ""))


def _money_schema(*_: object) -> core_schema.CoreSchema:
    text = core_schema.str_schema(pattern=WRITTEN_AMOUNT.pattern)
    return core_schema.json_or_python_schema(
        json_schema=core_schema.no_info_after_validator_function(from_written, text),
        python_schema=core_schema.int_schema(strict=True),
        serialization=core_schema.plain_serializer_function_ser_schema(
            written, return_schema=text, when_used="json"
        ),
    )


# Minor units in Python, and a string with two decimals in JSON.
Money = Annotated[int, GetPydanticSchema(_money_schema)]


def round_half_up(exact: Fraction | int, unit: int = 1) -> int:
    """The nearest `unit`. A half goes away from zero, so a sign changes no digit."""
    denominator = exact.denominator * unit
    nearest = (2 * abs(exact.numerator) + denominator) // (2 * denominator) * unit
    return nearest if exact.numerator >= 0 else -nearest


def pro_rata(amount: int, weights: Mapping[Key, int | Fraction], unit: int = 1) -> dict[Key, int]:
    """Share out `amount` whole, by largest remainder, with ties to the lower key."""
    if not (amount >= 0 and all(weight >= 0 for weight in weights.values())):
        raise Inconsistent("a sum or a weight to share by is negative")
    if amount == 0:
        return dict.fromkeys(sorted(weights), 0)
    scale = lcm(*(weight.denominator for weight in weights.values()))
    whole = {key: int(weights[key] * scale) for key in sorted(weights)}
    total = sum(whole.values())
    if total <= 0:
        raise Inconsistent("nothing to share by")
    parts = {key: divmod(amount * weight, total * unit) for key, weight in whole.items()}
    shares = {key: share * unit for key, (share, _) in parts.items()}
    left = amount - sum(shares.values())
    for key in sorted(parts, key=lambda key: -parts[key][1])[: -(-left // unit)]:
        shares[key] += min(unit, left)
        left -= unit
    return shares


def share_within(
    amount: int,
    limits: Mapping[Key, int],
    weights: Mapping[Key, int | Fraction] | None = None,
    unit: int = 1,
) -> dict[Key, int]:
    """Share out as much of `amount` as the limits allow, leaving out shares of zero.

    Shares follow `weights`, or else the limits. What one cannot take goes to the others.
    """
    by = limits if weights is None else weights
    sharing = {key: by[key] for key, limit in limits.items() if limit > 0 and by[key] > 0}
    shares: dict[Key, int] = {}
    while sharing:
        total = sum(sharing.values())
        full = [key for key, weight in sharing.items() if amount * weight >= limits[key] * total]
        # A limit that the rounded share keeps to moves nobody's penny.
        if all(amount * sharing[key] < (limits[key] + unit) * total for key in full):
            rounded = pro_rata(amount, sharing, unit)
            if all(rounded[key] <= limits[key] for key in full):
                shares |= rounded
                break
        for key in full:
            shares[key] = limits[key]
            amount -= limits[key]
            del sharing[key]
    return {key: shares[key] for key in sorted(shares) if shares[key]}


def by_weight(
    amount: int, limits: Mapping[str, int], weights: Mapping[str, int], unit: int = 1
) -> dict[str, int]:
    """Pro rata, within the limits. One with no weight left pays only what the others cannot."""
    shares = share_within(amount, limits, weights, unit)
    rest = amount - sum(shares.values())
    return plus(shares, share_within(rest, minus(limits, shares), unit=unit)) if rest else shares
