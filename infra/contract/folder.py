"""The contract as files in a folder."""

import json
from pathlib import Path

from domain.core.errors import Malformed, Refusal
from infra.contract.asyncapi import COMMANDS_FILE, EVENTS_FILE, RESULTS_FILE, asyncapi
from infra.contract.compatibility import breaks
from infra.contract.schemas import (
    Schema,
    commands_schema,
    events_schema,
    results_schema,
    rulebook_schema,
)


def contract() -> dict[str, Schema]:
    return {
        EVENTS_FILE: events_schema(),
        COMMANDS_FILE: commands_schema(),
        RESULTS_FILE: results_schema(),
        "rulebook.schema.json": rulebook_schema(),
        "asyncapi.json": asyncapi(),
    }


def breaks_with(folder: Path, documents: dict[str, Schema]) -> list[str]:
    """How the documents would break the schemas that were published in a folder."""
    found = []
    for name in (EVENTS_FILE, COMMANDS_FILE, RESULTS_FILE):
        if (path := folder / name).exists():
            try:
                old = json.loads(path.read_bytes())
                found += breaks(old, documents[name], may_loosen=name == COMMANDS_FILE)
            except (ValueError, LookupError, TypeError):
                raise Malformed(f"{path}: not a schema that Backstop wrote") from None
    return found


def write_contract(folder: Path) -> list[Path]:
    """It will not replace a schema with one that breaks it, which would hide the break."""
    documents = contract()
    if found := breaks_with(folder, documents):
        lines = [*found, f"these break the schemas in {folder}, so nothing was written"]
        raise Refusal("incompatible_schema", "\n".join(lines))
    folder.mkdir(parents=True, exist_ok=True)
    for name, document in documents.items():
        (folder / name).write_text(_laid_out(document) + "\n", encoding="utf-8")
    return [folder / name for name in documents]


def _laid_out(value: object, depth: int = 0) -> str:
    """JSON with about one field to a line, so that a change is easy to review."""
    flat, indent = json.dumps(value), "  " * depth
    if depth >= 4 or len(flat) <= 80 or not isinstance(value, dict | list):
        return flat
    if isinstance(value, list):
        lines = [json.dumps(each) for each in value]
    else:
        lines = [f"{json.dumps(key)}: {_laid_out(each, depth + 1)}" for key, each in value.items()]
    return (
        f"{flat[0]}\n" + ",\n".join(f"{indent}  {line}" for line in lines) + f"\n{indent}{flat[-1]}"
    )
