"""JSON Schemas made from the models. They are draft-07, which AsyncAPI tools read."""

from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel
from pydantic.json_schema import GenerateJsonSchema, JsonSchemaMode, models_json_schema

from consumers.stream.results import Result
from domain.catalogue import COMMAND_TYPES, EVENT_TYPES
from domain.core.event import Event
from domain.record import record_of
from domain.rulebook.model import Rulebook

Schema = dict[str, Any]

DIALECT = "http://json-schema.org/draft-07/schema#"
DEFINITIONS = "#/definitions/"
# The values so far. A reader must expect others, so they are not an `enum`.
OPEN_ENUM = "x-extensible-enum"


class _Accepted(GenerateJsonSchema):
    """The schema of what Backstop reads."""

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def tuple_schema(self, schema: Any) -> Schema:
        made = super().tuple_schema(schema)
        if "prefixItems" in made:
            made["items"] = made.pop("prefixItems")
        return made

    def tagged_union_schema(self, schema: Any) -> Schema:
        made = super().tagged_union_schema(schema)
        made.pop("discriminator", None)  # OpenAPI's form of it is not AsyncAPI's.
        return made


class _Published(_Accepted):
    """The schema of what Backstop writes, which a later release may add to."""

    def literal_schema(self, schema: Any) -> Schema:
        made = super().literal_schema(schema)
        if "enum" in made:
            made[OPEN_ENUM] = made.pop("enum")
        return made


def _definitions(
    models: Mapping[str, type[BaseModel]], mode: JsonSchemaMode
) -> tuple[Schema, Schema]:
    """Each model's schema under its public name, and the schemas of their parts."""
    references, top = models_json_schema(
        [(model, mode) for model in models.values()],
        ref_template=DEFINITIONS + "{model}",
        schema_generator=_Accepted if mode == "validation" else _Published,
    )
    parts: Schema = top["$defs"]
    for part in parts.values():
        part.pop("title", None)
        if mode == "serialization" and part.get("additionalProperties") is False:
            del part["additionalProperties"]
    keys = {
        name: references[model, mode]["$ref"].removeprefix(DEFINITIONS)
        for name, model in sorted(models.items())
    }
    named = {name: dict(parts[key]) for name, key in keys.items()}
    text = repr(parts)
    for key in keys.values():
        if repr(DEFINITIONS + key) not in text:
            del parts[key]
    return named, parts


def _when(name: str, then: Schema) -> Schema:
    return {"if": {"properties": {"type": {"const": name}}}, "then": then}


def events_schema() -> Schema:
    """Any message on the events topic. The data of a type that it does not know is not checked."""
    data, parts = _definitions(EVENT_TYPES, "serialization")
    for name, schema in data.items():
        for sealed in EVENT_TYPES[name].sealed:
            del schema["properties"][sealed]
    envelope = _definitions({"envelope": record_of(Event)}, "serialization")[0]["envelope"]
    envelope["properties"]["data"] = {"type": "object"}
    envelope["description"] = "A CloudEvent, in structured JSON."
    return {
        "$schema": DIALECT,
        "title": "A Backstop event",
        "allOf": [
            {"$ref": DEFINITIONS + "envelope"},
            *(_when(name, {"properties": {"data": {"$ref": DEFINITIONS + name}}}) for name in data),
        ],
        "definitions": {"envelope": envelope} | data | parts,
    }


def commands_schema() -> Schema:
    """Any message on the commands topic, where `id` is required."""
    commands, parts = _definitions(COMMAND_TYPES, "validation")
    return {
        "$schema": DIALECT,
        "title": "A Backstop command",
        "type": "object",
        "required": ["type", "id"],
        "properties": {"type": {"enum": list(commands)}, "id": {"type": "string"}},
        "allOf": [_when(name, {"$ref": DEFINITIONS + name}) for name in commands],
        "definitions": commands | parts,
    }


def results_schema() -> Schema:
    named, parts = _definitions({"result": Result}, "serialization")
    return {
        "$schema": DIALECT,
        "title": "The answer to a Backstop command",
        "allOf": [{"$ref": DEFINITIONS + "result"}],
        "definitions": named | parts,
    }


def rulebook_schema() -> Schema:
    """A rulebook's file, so that an editor can check one as it is typed."""
    named, parts = _definitions({"rulebook": Rulebook}, "validation")
    whole = _as_typed(named["rulebook"])
    return {
        "$schema": DIALECT,
        "title": "A Backstop rulebook",
        "type": "object",
        "properties": {name: _note(each) for name, each in whole["properties"].items()},
        "additionalProperties": False,
        # A file that borrows gives only what differs, so only `check` can judge the rest.
        "if": {"required": ["borrows"], "properties": {"borrows": {"minItems": 1}}},
        "then": {"properties": {"borrows": whole["properties"]["borrows"]}},
        "else": {"$ref": DEFINITIONS + "rulebook"},
        "definitions": {"rulebook": whole}
        | {name: _as_typed(each) for name, each in parts.items()},
    }


def _note(schema: Schema) -> Schema:
    return {word: value for word, value in schema.items() if word == "description"}


def _as_typed(schema: Any) -> Any:
    """A rule or a name may be written as a bare number, such as `rule: 7.9`."""
    if isinstance(schema, list):
        return [_as_typed(each) for each in schema]
    if not isinstance(schema, dict):
        return schema
    made = {word: _as_typed(value) for word, value in schema.items()}
    if made.get("type") == "string" and not made.keys() & {"enum", "const", "pattern", "format"}:
        made["type"] = ["string", "number"]
    return made
