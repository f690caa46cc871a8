"""Each kind of change to a model, and whether it breaks an event or a command."""

from typing import Annotated, Literal

import pytest
from pydantic import Field, create_model

from domain.core.money import Money
from domain.core.values import Frozen
from infra.contract.compatibility import breaks
from infra.contract.schemas import _definitions


def model(name="Model", **fields):
    return create_model(name, __base__=Frozen, **fields)


def schema(fields, mode):
    named, parts = _definitions({"thing": model(**fields)}, mode)
    return {"definitions": named | parts}


def up_to(length):
    return Annotated[str, Field(max_length=length)]


class Tree(Frozen):
    branches: tuple["Tree", ...]


SAFE, BREAKS = False, True
CHANGES = {
    "none": ({"a": Tree}, {"a": Tree}, SAFE, SAFE),
    "optional field added": ({"a": int}, {"a": int, "b": (int, 0)}, SAFE, SAFE),
    "part renamed": ({"a": model("Old", b=int)}, {"a": model("New", b=int)}, SAFE, SAFE),
    "value added": ({"a": Literal["x", "y"]}, {"a": Literal["x", "y", "z"]}, SAFE, SAFE),
    "value removed": ({"a": Literal["x", "y", "z"]}, {"a": Literal["x", "y"]}, BREAKS, BREAKS),
    "required field added": ({"a": int}, {"a": int, "b": int}, BREAKS, BREAKS),
    "field removed": ({"a": int, "b": (int, 0)}, {"a": int}, BREAKS, BREAKS),
    "type changed": ({"a": Money}, {"a": int}, BREAKS, BREAKS),
    "default changed": ({"a": (bool, True)}, {"a": (bool, False)}, BREAKS, BREAKS),
    "null default changed": ({"a": (int | None, None)}, {"a": (int | None, 1)}, BREAKS, BREAKS),
    "limit tightened": ({"a": up_to(9)}, {"a": up_to(5)}, BREAKS, BREAKS),
    "limit added": ({"a": str}, {"a": up_to(5)}, BREAKS, BREAKS),
    "null forbidden": ({"a": int | None}, {"a": int}, BREAKS, BREAKS),
    "map's values changed": ({"a": dict[str, int]}, {"a": dict[str, str]}, BREAKS, BREAKS),
    "pair changed": ({"a": tuple[int, str]}, {"a": tuple[int, int]}, BREAKS, BREAKS),
    "deep field renamed": (
        {"a": list[model("Part", b=int)] | None},
        {"a": list[model("Part", c=int)] | None},
        BREAKS,
        BREAKS,
    ),
    "limit loosened": ({"a": up_to(5)}, {"a": up_to(9)}, BREAKS, SAFE),
    "null allowed": ({"a": int}, {"a": int | None}, BREAKS, SAFE),
    "made optional": ({"a": int}, {"a": (int, 0)}, BREAKS, SAFE),
}


@pytest.mark.parametrize(("old", "new", "event", "command"), CHANGES.values(), ids=CHANGES)
def test_a_change(old, new, event, command):
    for mode, expected in (("serialization", event), ("validation", command)):
        found = breaks(schema(old, mode), schema(new, mode), may_loosen=mode == "validation")
        assert bool(found) == expected, (mode, found)
        assert all(each.startswith("thing.") for each in found)


def test_a_type_may_be_added_but_not_removed():
    some, none = schema({"a": int}, "serialization"), {"definitions": {}}
    assert breaks(none, some, may_loosen=False) == []
    assert breaks(some, none, may_loosen=False) == ["thing has been removed"]
