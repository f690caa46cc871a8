"""Parameters that a file may leave out, though the released events always have them."""

from dataclasses import dataclass
from typing import Any

from pydantic import GetCoreSchemaHandler, GetJsonSchemaHandler
from pydantic.json_schema import JsonSchemaValue
from pydantic_core import CoreSchema, core_schema

from domain.core.values import Frozen

NOT_STATED = "not stated"


@dataclass(frozen=True)
class Unstated:
    """None is written in an event as a value that has no effect, and is read back as None."""

    # Without it, the parameter is a bare citation.
    neutral: str | int | bool | None = None

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> Any:
        cited = {"value": self.neutral, "rule": NOT_STATED, "note": None}
        stand_in = NOT_STATED if self.neutral is None else cited
        inner = handler(source)
        return core_schema.no_info_wrap_validator_function(
            lambda given, read: None if given == stand_in else read(given),
            inner,
            serialization=core_schema.wrap_serializer_function_ser_schema(
                lambda value, write: stand_in if value is None else write(value), schema=inner
            ),
        )


class AlwaysWritten(Frozen):
    """A part of a rulebook whose `Unstated` fields are never absent or null in an event."""

    @classmethod
    def __get_pydantic_json_schema__(
        cls, schema: CoreSchema, handler: GetJsonSchemaHandler
    ) -> JsonSchemaValue:
        made = handler(schema)
        whole = handler.resolve_ref_schema(made)
        for name, field in cls.model_fields.items() if handler.mode == "serialization" else ():
            is_unstated = any(isinstance(each, Unstated) for each in field.metadata)
            if is_unstated and name not in whole["required"]:
                whole["properties"][name] = whole["properties"][name]["anyOf"][0]
                whole["required"].append(name)
        return made
