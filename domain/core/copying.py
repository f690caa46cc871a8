"""A deep copy of an aggregate's state, which is a tree, and so needs none of `deepcopy`'s care."""

from copy import deepcopy
from dataclasses import fields, is_dataclass
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Any

from domain.core.values import Frozen

_PLAIN = frozenset({type(None), bool, int, str, date, datetime, Decimal, Fraction})


def copied(value: Any) -> Any:
    kind: type = type(value)
    if kind is dict:
        return {key: x if type(x) in _PLAIN else copied(x) for key, x in value.items()}
    if kind is list or kind is tuple:
        return kind([x if type(x) in _PLAIN else copied(x) for x in value])
    if names := _field_names(kind):
        copy: Any = object.__new__(kind)
        for name in names:
            field = getattr(value, name)
            object.__setattr__(copy, name, field if type(field) in _PLAIN else copied(field))
        return copy
    return value if isinstance(value, Frozen) else deepcopy(value)


@cache
def _field_names(kind: type) -> tuple[str, ...]:
    return tuple(field.name for field in fields(kind)) if is_dataclass(kind) else ()
