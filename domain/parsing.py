"""From untrusted data to a command, or to faults that name their place and cause."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from domain.catalogue import COMMAND_TYPES
from domain.core.command import Command
from domain.core.errors import Malformed, suggestion

Model = TypeVar("Model", bound=BaseModel)
Place = tuple[str | int, ...]

MAX_FAULTS = 20

_PLAINLY = {
    "missing": "is missing",
    "model_type": "must be a mapping of names to values",
    "dict_type": "must be a mapping of names to values",
    "tuple_type": "must be a list",
    "list_type": "must be a list",
    "string_type": "must be text",
    "bool_type": "must be true or false",
    "bool_parsing": "must be true or false",
    "too_short": "must not be empty",
    "string_too_short": "must not be empty",
}


@dataclass(frozen=True)
class Fault:
    place: Place
    cause: str

    def __str__(self) -> str:
        steps = (f"[{step + 1}]" if isinstance(step, int) else f".{step}" for step in self.place)
        name = "".join(steps).lstrip(".")
        return f"{name!r:.120}: {self.cause}" if name else self.cause


class Invalid(Malformed):
    """Data of the wrong form. Whoever read it can turn each fault's place into a line."""

    def __init__(self, faults: Sequence[Fault]) -> None:
        self.faults = faults[:MAX_FAULTS]
        super().__init__("; ".join(map(str, self.faults)))


def parse_command(data: object) -> Command:
    if not isinstance(data, (dict, Mapping)):
        raise Invalid([Fault((), "a command must be a mapping with a `type`")])
    name = data.get("type")
    if name is None:
        raise Invalid([Fault(("type",), "is missing")])
    if not isinstance(name, str) or name not in COMMAND_TYPES:
        hint = suggestion(str(name)[:80], COMMAND_TYPES)
        raise Invalid([Fault(("type",), f"{name!r:.80} is not a command{hint}")])
    return parse(COMMAND_TYPES[name], data)


def parse(model: type[Model], data: object) -> Model:
    try:
        parsed: Model = model.__pydantic_validator__.validate_python(data)
        return parsed
    except ValidationError as error:
        details = error.errors(include_url=False)[:MAX_FAULTS]
        raise Invalid([_fault(model, each) for each in _causes(details)]) from None


def _causes(details: list[ErrorDetails]) -> list[ErrorDetails]:
    """Leave out a list's being too short when that is only because its items were refused."""
    inside = {each["loc"][:-depth] for each in details for depth in range(1, len(each["loc"]))}
    return [each for each in details if each["type"] != "too_short" or each["loc"] not in inside]


def _fault(model: type[BaseModel], details: ErrorDetails) -> Fault:
    place = tuple(step for step in details["loc"] if step != "[key]")
    if details["type"] == "extra_forbidden":
        hint = suggestion(str(place[-1])[:80], _fields_at(model, place[:-1]))
        return Fault(place, f"is not a field here{hint}")
    cause = details["msg"].removeprefix("Value error, ")
    if details["type"] != "value_error":
        cause = _PLAINLY.get(details["type"], cause[0].lower() + cause[1:])
    return Fault(place, cause)


def _fields_at(model: type[BaseModel], place: Place) -> list[str]:
    for step in place:
        if step in model.model_fields:
            model = _model_in(model.model_fields[str(step)].annotation) or model
    return list(model.model_fields)


def _model_in(annotation: Any) -> type[BaseModel] | None:
    if arguments := get_args(annotation):
        return next(filter(None, map(_model_in, arguments)), None)
    is_model = isinstance(annotation, type) and issubclass(annotation, BaseModel)
    return annotation if is_model else None
