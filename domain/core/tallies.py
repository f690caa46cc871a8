"""Amounts kept by name, such as each member's share. A name with nothing is left out."""

from collections.abc import Iterable, Mapping


def tally(amounts: Iterable[tuple[str, int]]) -> dict[str, int]:
    total: dict[str, int] = {}
    for name, amount in amounts:
        total[name] = total.get(name, 0) + amount
    return {name: total[name] for name in sorted(total) if total[name]}


def plus(*tallies: Mapping[str, int]) -> dict[str, int]:
    return tally(each for amounts in tallies for each in amounts.items())


def minus(amounts: Mapping[str, int], other: Mapping[str, int]) -> dict[str, int]:
    return plus(amounts, {name: -amount for name, amount in other.items()})


def positive(amounts: Mapping[str, int]) -> dict[str, int]:
    return {name: amount for name, amount in amounts.items() if amount > 0}
