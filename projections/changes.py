"""What differs between two state documents."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from domain.core.money import WRITTEN_AMOUNT, Money, from_written

# These hold names, however much one may look like an amount.
_NAMES = ("member", "fund", "rule", "currency")


@dataclass(frozen=True)
class Changed:
    """`place` is the way to a value in the state document. `by` is given for an amount."""

    place: tuple[str, ...]
    before: str | None
    after: str | None
    by: Money | None


def changes(before: dict[str, Any], after: dict[str, Any]) -> list[Changed]:
    """Every value that differs, the position aside. An amount that is missing counts as zero."""
    old, new = dict(_values(before, ())), dict(_values(after, ()))
    found = []
    for place in new | old:
        was, now = old.get(place), new.get(place)
        if was == now or place == ("position",):
            continue
        if not _are_amounts(place, was or "0.00", now or "0.00"):
            found.append(Changed(place, was, now, None))
        elif by := from_written(now or "0.00") - from_written(was or "0.00"):
            found.append(Changed(place, was or "0.00", now or "0.00", by))
    return found


def _are_amounts(place: tuple[str, ...], *values: str) -> bool:
    by_member = place[-2:-1] in (("borne",), ("haircuts",), ("recovered",))
    return (by_member or place[-1] not in _NAMES) and all(map(WRITTEN_AMOUNT.match, values))


def _values(document: Any, place: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], str]]:
    if isinstance(document, list):
        document = {str(number): each for number, each in enumerate(document, 1)}
    if isinstance(document, dict):
        for name, value in document.items():
            yield from _values(value, (*place, name))
    elif document is not None:
        yield place, str(document)


def concerns(change: Changed, member: str) -> bool:
    """Whether it is one of this member's own figures."""
    match change.place:
        case ("services", _, "members", whose, *_):
            return whose == member
        case ("defaults", _, "funds", _, "borne" | "haircuts" | "recovered", whose):
            return whose == member
    return False
