"""What every event has."""

from typing import Any, ClassVar

from domain.core.errors import Inconsistent
from domain.core.ledger import Cash, Posting
from domain.core.values import Frozen

EVENT_TYPES: dict[str, type["Event"]] = {}


class Event(Frozen):
    """A result, with the rule and the inputs that gave it. Replay adds it up and decides nothing.

    A class names its fixed, versioned topic: `class Paid(Event, topic="paid.v1")`. Stored events
    must always open, so a released class gains only fields that have defaults.
    """

    topic: ClassVar[str]
    # Fields kept from the public stream and the read models. Each must have a default.
    sealed: ClassVar[frozenset[str]] = frozenset()

    rule: str | None = None
    postings: tuple[Posting, ...] = ()

    def __init_subclass__(cls, topic: str | None = None, **kwargs: Any) -> None:
        super().__init_subclass__(**kwargs)
        if topic:
            cls.topic = f"backstop.{topic}"
            if cls.topic in EVENT_TYPES:
                raise Inconsistent(f"two events are named {topic}")
            EVENT_TYPES[cls.topic] = cls

    def apply(self, aggregate: Any) -> None:
        """Change the aggregate that emitted this event. Its postings are already counted."""

    def cash(self) -> tuple[Cash, ...]:
        """What it records as paid by members, or to them. A correction keeps these sums."""
        return ()

    def bulk(self) -> tuple[str, ...]:
        """The hashes of the bulk data that this event stands for."""
        return ()
