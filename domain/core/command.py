"""What every command has."""

import json
from datetime import datetime
from hashlib import sha256
from typing import Any, ClassVar, NamedTuple, Self, get_args

from pydantic import Field
from pydantic_core import to_json

from domain.core.errors import Inconsistent
from domain.core.times import LocalTime, Time, is_unplaced
from domain.core.values import Currency, Frozen, Id, Text

COMMAND_TYPES: dict[str, type["Command"]] = {}

# Confirming a command does not make it another one, which a rerun would then record twice.
_NOT_CONTENT = {"id", "confirm", "expected_figures", "expected_currency"}


class Encoded(NamedTuple):
    """A command's content: as it is sealed, as it is hashed, and that hash."""

    json: bytes
    canonical: str
    digest: str


class Command(Frozen):
    """A request to change the books. A class names itself with `type: Literal["..."]`."""

    # A slot, since a copy with other fields would inherit a `cached_property`.
    __slots__ = ("_encoded",)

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
        times = {
            name: local.place(value)
            for name, value in vars(self).items()
            if type(value) is datetime and is_unplaced(value)
        }
        return self.model_copy(update=times) if times else self

    def conditions(self) -> tuple[Any, ...]:
        """What can have the command refused, though it is no part of its content."""
        return self.confirm, self.expected_figures, self.expected_currency

    def content(self) -> dict[str, Any]:
        """The command as JSON, without its id or the conditions on which it was sent.

        Defaults are left out, so that a field added in a later release changes no digest.
        """
        content: dict[str, Any] = self.__pydantic_serializer__.to_python(
            self, mode="json", exclude_defaults=True, exclude=_NOT_CONTENT
        )
        return content

    def encoded(self) -> Encoded:
        """It is worked out once, though both a channel and the writer ask."""
        try:
            encoded: Encoded = object.__getattribute__(self, "_encoded")
        except AttributeError:
            text = canonical(content := self.content())
            encoded = Encoded(to_json(content), text, hash_of(text))
            object.__setattr__(self, "_encoded", encoded)
        return encoded

    def named(self, id: str) -> Self:
        """The same command under an id, which is no part of its content."""
        named = self.model_copy(update={"id": id})
        object.__setattr__(named, "_encoded", self.encoded())
        return named


canonical = json.JSONEncoder(sort_keys=True, separators=(",", ":"), check_circular=False).encode


def hash_of(text: str) -> str:
    return sha256(text.encode()).hexdigest()


def digest(content: object) -> str:
    """A hash of JSON content that does not depend on the order of its keys."""
    return hash_of(canonical(content))
