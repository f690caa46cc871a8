"""What the loops need of a broker. Any call may raise `Unreachable`, having done all or part."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from consumers.log.store import StoredRecord
from consumers.log.writer import Outcome
from domain.core.errors import Unreachable
from projections.views import Head


class HeldUp(Unreachable):
    """Messages are waiting that no reader may have yet."""

    def __init__(self, cause: str, waiting: int) -> None:
        super().__init__(cause)
        self.waiting = waiting


class Sighting(NamedTuple):
    """An event that the log is known to have had, and the topic that shows it."""

    where: str
    head: Head


class Message(NamedTuple):
    offset: int
    value: bytes
    partition: int = 0
    key: bytes | None = None


class Answer(NamedTuple):
    """What came of a message. The outcome's id is empty if none could be read from it."""

    message: Message
    outcome: Outcome
    is_dead_letter: bool = False


class EventTopic(Protocol):
    """The relay's end of the events topic."""

    def last(self) -> bytes | None:
        """The newest message, unless there is none."""

    def append(self, events: Sequence[StoredRecord]) -> None:
        """Add events, durably. A failure may leave the first few written, but never a gap."""


class EventFeed(Protocol):
    """A reader's end of the events topic."""

    def read(self, offset: int) -> list[Message]:
        """Some messages from `offset` on. It is empty only if the topic has none there."""

    def end(self) -> int:
        """The offset that the next message will have."""


class CommandQueue(Protocol):
    """The commands topic, and the topics on which it is answered."""

    def pending(self) -> list[Message]:
        """The oldest messages that are not acknowledged. It is empty only if there are none."""

    def sightings(self) -> list[Sighting]:
        """The last event published, and the head given with the last acknowledgement."""

    def answer(self, answers: Sequence[Answer]) -> None:
        """Publish the results and the dead letters, durably."""

    def acknowledge(self, messages: Sequence[Message], head: Head) -> None:
        """Pass over messages, if there are any, and bind the queue to the log that has `head`."""

    def waiting(self) -> int:
        """How many messages are not acknowledged."""
