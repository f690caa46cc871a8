"""A piece of an event that is too large for one message."""

from domain.core.event import Event


class EventPart(Event, topic="event_part.v1"):
    """Part `part` of `parts` of an event of the type `of`.

    The parts' `postings`, in order, are the event's. Their `text`, joined, is the rest of its data.
    """

    of: str
    part: int
    parts: int
    text: str = ""
