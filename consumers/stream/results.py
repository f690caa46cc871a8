"""A message on the results topic."""

from typing import Any, Literal

from pydantic import Field

from consumers.stream.broker import Answer
from domain.core.values import Frozen
from domain.core.warning import CommandWarning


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
