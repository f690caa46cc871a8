"""Every event and aggregate, loaded when the first is needed. Reading takes no command's code."""

from functools import cache

from domain import model
from domain.core import aggregate
from domain.core.event import EVENT_TYPES, Event
from domain.core.importing import import_all


@cache
def event_types() -> dict[str, type[Event]]:
    """By topic."""
    import_all(model)
    return EVENT_TYPES


def blank(id: str) -> aggregate.Aggregate:
    event_types()  # Each aggregate is defined beside its events.
    return aggregate.blank(id)
