"""A message on the results topic."""

import json
from typing import Any, Literal

from pydantic import Field

from consumers.stream.broker import Answer
from domain.core.values import Frozen
from domain.core.warning import CommandWarning

# Under a broker's default limit of 1 MiB, so that no answer can block those behind it.
MAX_ANSWER_BYTES = 900_000
MAX_REASON_LENGTH = 2000
MOST_WARNINGS = 20


class Result(Frozen):
    """The answer to one message on the commands topic."""

    id: str | None = Field(description="The command's id, or null if none could be read")
    status: Literal["accepted", "duplicate", "refused"]
    position: int | None = Field(None, description="That of the command's last event")
    code: str | None = Field(None, description="Why it was refused")
    message: str | None = None
    rule: str | None = None
    warnings: tuple[CommandWarning, ...] = Field((), description="Why it is probably a slip")
    partition: int = Field(description="Where the message is on the commands topic")
    offset: int


def result_of(answer: Answer) -> dict[str, Any]:
    message, outcome = answer.message, answer.outcome
    return outcome.document() | {
        "id": outcome.id or None,
        "partition": message.partition,
        "offset": message.offset,
    }


def encoded_result(answer: Answer) -> bytes:
    """A message may quote its command at any length, so those of a large result are cut."""
    result = result_of(answer)
    encoded = json.dumps(result).encode()
    if len(encoded) > MAX_ANSWER_BYTES:
        if "warnings" in result:
            result["warnings"] = list(map(_cut, result["warnings"][:MOST_WARNINGS]))
        encoded = json.dumps(_cut(result)).encode()
    return encoded


def _cut(document: dict[str, Any]) -> dict[str, Any]:
    return {
        name: f"{value[:MAX_REASON_LENGTH]}..."
        if isinstance(value, str) and len(value) > MAX_REASON_LENGTH
        else value
        for name, value in document.items()
    }
