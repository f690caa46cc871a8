"""Parameters that a log's own copy of a shipped edition is too old to have."""

from typing import Any, TypeVar

from pydantic import BaseModel, Field

T = TypeVar("T")

# The `revision` of the shipped editions. Raise it with each release that adds a parameter.
REVISION = 2
_MARK = "added_later"


def later() -> Any:
    """Marks a parameter that an earlier release lacked. Without it, a rulebook works as it did."""
    return Field(None, json_schema_extra={_MARK: True})


def completed(adopted: T, shipped: Any) -> T:
    """What was adopted, with each later parameter that it lacks taken from the shipped edition."""
    if isinstance(adopted, dict) and isinstance(shipped, dict):
        return type(adopted)({name: completed(x, shipped.get(name)) for name, x in adopted.items()})
    if not isinstance(adopted, BaseModel) or type(adopted) is not type(shipped):
        return adopted
    parts = {}
    for name, field in type(adopted).model_fields.items():
        own, theirs = getattr(adopted, name), getattr(shipped, name)
        is_lacking = own is None and field.json_schema_extra == {_MARK: True}
        parts[name] = theirs if is_lacking else completed(own, theirs)
    return adopted.model_copy(update=parts)
