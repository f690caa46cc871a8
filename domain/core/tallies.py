"""Amounts kept by name, such as each member's share. A name with nothing is left out."""

from collections.abc import Mapping


def plus(*tallies: Mapping[str, int]) -> dict[str, int]:
    total: dict[str, int] = {}
    for tally in tallies:
        for name, amount in tally.items():
            total[name] = total.get(name, 0) + amount
    return {name: total[name] for name in sorted(total) if total[name]}


def minus(tally: Mapping[str, int], other: Mapping[str, int]) -> dict[str, int]:
    return plus(tally, {name: -amount for name, amount in other.items()})


def positive(tally: Mapping[str, int]) -> dict[str, int]:
    return {name: amount for name, amount in tally.items() if amount > 0}
