"""An event as the log holds it and the world sees it: a CloudEvent, in structured JSON."""

from functools import cache
from typing import Annotated, Any, Generic, Literal, TypeVar

from pydantic import (
    AwareDatetime,
    BaseModel,
    ConfigDict,
    StringConstraints,
    ValidationError,
    create_model,
)
from pydantic_core import from_json

from domain.core.errors import Damaged
from domain.core.event import Event
from domain.model.catalogue import event_types

E = TypeVar("E", bound=Event, covariant=True)

SEQUENCE_DIGITS = 20

_Sequence = Annotated[str, StringConstraints(pattern=f"^[0-9]{{{SEQUENCE_DIGITS}}}$")]


class Record(BaseModel, Generic[E]):
    """CloudEvents allows only lower-case letters and digits in the names of attributes."""

    # Hashes and positions never come twice, so they would only crowd pydantic's cache of strings.
    model_config = ConfigDict(frozen=True, defer_build=True, cache_strings="keys")

    specversion: Literal["1.0"]
    id: str
    source: str  # names the log
    type: str
    subject: str  # the aggregate's id
    subjectversion: int
    time: AwareDatetime  # business time
    recordedtime: AwareDatetime
    sequence: _Sequence  # the position
    previous: _Sequence  # the position before
    previoushash: str
    commandid: str
    commandby: str | None = None
    # In a correction: the id of the command that gave this event, or `sealed`.
    restates: str | None = None
    endscommand: bool
    # On a command's last event: the hash of the command and of its events' sealed fields.
    seal: str | None = None
    datacontenttype: Literal["application/json"]
    data: E
    hash: str

    def __class_getitem__(cls, _: Any) -> Any:
        # Pydantic would make a class for each annotation, which is a tenth of a short run's time.
        return cls

    @property
    def position(self) -> int:
        return int(self.sequence)


def sequence(position: int) -> str:
    return str(position).zfill(SEQUENCE_DIGITS)


@cache
def record_of(data: type[BaseModel]) -> type[Record[Any]]:
    """The model that parses a record whose `data` is of this type."""
    model = create_model("Record", __base__=Record, data=(data, ...))
    model.model_rebuild()
    return model


class _Unread(BaseModel):
    model_config = ConfigDict(defer_build=True)


def envelope(stored: bytes, which: str) -> Record[Any]:
    """An event's attributes without its data, so that its type need not be known."""
    try:
        return record_of(_Unread).model_validate_json(stored)
    except ValidationError:
        raise Damaged(f"{which} is not one of Backstop's CloudEvents") from None


def read_record(
    stored: bytes, topic: str | None = None, position: int | None = None
) -> Record[Any]:
    """Parse an event, or stop and say which one cannot be read. `topic` saves a second parse."""
    try:
        if topic is None:
            attributes = from_json(stored)
            topic, position = attributes["type"], int(attributes["sequence"])
        if (kind := event_types().get(topic)) is None:
            cause = f"its type, {topic}, is not known to this version of Backstop"
        else:
            record: Record[Any] = record_of(kind).__pydantic_validator__.validate_json(stored)
            return record
    except ValidationError as error:
        first = error.errors()[0]
        cause = f"{'.'.join(map(str, first['loc']))} {first['msg']}".strip()
    except (ValueError, KeyError, TypeError):
        cause = "it is not one of Backstop's CloudEvents"
    which = "an event" if position is None else f"the event at position {position}"
    raise Damaged(f"{which} cannot be read: {cause}")
