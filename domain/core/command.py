"""What every command has."""

import json
from datetime import datetime
from hashlib import sha256
from typing import Any, ClassVar, Self, get_args

from pydantic import Field

from domain.core.errors import Inconsistent
from domain.core.times import LocalTime, Time
from domain.core.values import Currency, Frozen, Id, Text

COMMAND_TYPES: dict[str, type["Command"]] = {}

# Confirming a command does not make it another one, which a rerun would then record twice.
_NOT_CONTENT = {"id", "confirm", "expected_figures", "expected_currency"}


class Command(Frozen):
    """A request to change the books. A class names itself with `type: Literal["..."]`."""

    # Whether `decide` reads past events, which must then all be in the store.
    reads_log: ClassVar[bool] = False

    type: str
    id: Id | None = Field(None, description="A repeat of an id changes nothing")
    at: Time | None = Field(None, description="The business time")
    by: Text | None = Field(None, description="Who gave the command")
    confirm: tuple[Id, ...] = Field(
        (), max_length=100, description="The codes of warnings that the sender has weighed"
    )
    expected_figures: Id | None = Field(
        None, description="A preview's hash. Other figures are refused."
    )
    expected_currency: Currency | None = Field(
        None, description="The currency of the amounts. A fund in another is refused."
    )

    @classmethod
    def __pydantic_init_subclass__(cls, **kwargs: Any) -> None:
        for name in get_args(cls.model_fields["type"].annotation):
            if name in COMMAND_TYPES:
                raise Inconsistent(f"two commands are named {name}")
            COMMAND_TYPES[name] = cls

    def decide(self, books: Any) -> None:
        """Emit at least one event, or raise a `Refusal`, which discards those emitted so far."""
        raise NotImplementedError

    def decide_again(self, books: Any) -> None:
        """As `decide`, for a correction. Any of `books.pinned` that it does not move falls due."""
        self.decide(books)

    def placed(self, local: LocalTime) -> Self:
        """The command with each time that was typed without an offset read as a local one."""
        times = {k: local.place(x) for k, x in vars(self).items() if isinstance(x, datetime)}
        return self.model_copy(update=times) if times else self

    def conditions(self) -> tuple[Any, ...]:
        """What can have the command refused, though it is no part of its content."""
        return self.confirm, self.expected_figures, self.expected_currency

    def content(self) -> dict[str, Any]:
        """The command as JSON, without its id or the conditions on which it was sent.

        Defaults are left out, so that a field added in a later release changes no digest.
        """
        return self.model_dump(mode="json", exclude_defaults=True, exclude=_NOT_CONTENT)


_CANONICAL = json.JSONEncoder(sort_keys=True, separators=(",", ":"))


def digest(content: object) -> str:
    """A hash of JSON content that does not depend on the order of its keys."""
    return sha256(_CANONICAL.encode(content).encode()).hexdigest()
