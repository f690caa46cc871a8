"""Comparing a state document with the part of one that a file expects."""

from collections.abc import Iterator
from typing import Any

from domain.core.money import WRITTEN_AMOUNT, from_written, written
from domain.core.values import minor_units


def differences(expected: Any, state: dict[str, Any]) -> list[str]:
    """A line for each expected figure that the state does not have."""
    return list(_compare(expected, state, "", set(_names(state))))


def _compare(expected: Any, actual: Any, place: str, names: set[str]) -> Iterator[str]:
    if isinstance(expected, dict) and isinstance(actual, dict | None):
        for key, value in expected.items():
            inside = f"{place}.{key}".lstrip(".")
            # A zero may be left out of the state, but a misspelt name must not pass as one.
            if key in names:
                yield from _compare(value, (actual or {}).get(key), inside, names)
            else:
                yield f"{inside}: expected, but the state has no {key}"
    elif isinstance(expected, list) and isinstance(actual, list):
        if len(expected) != len(actual):
            yield f"{place}: expected a list of {len(expected)}, found one of {len(actual)}"
        for number, pair in enumerate(zip(expected, actual, strict=False), 1):
            yield from _compare(*pair, f"{place}[{number}]", names)
    elif (amount := _amount(expected)) is not None and _is_amount(actual):
        if amount != from_written(actual or "0.00"):
            yield f"{place}: expected {written(amount)}, found {actual or '0.00'}"
    elif str(expected) != str(actual):
        yield f"{place}: expected {expected!s:.80}, found {actual!s:.80}"


def _amount(value: object) -> int | None:
    try:
        return minor_units(value)
    except ValueError:
        return None


def _is_amount(value: object) -> bool:
    return value is None or (isinstance(value, str) and bool(WRITTEN_AMOUNT.match(value)))


def _names(document: Any) -> Iterator[str]:
    if isinstance(document, dict):
        yield from document
        document = list(document.values())
    if isinstance(document, list):
        for value in document:
            yield from _names(value)
