"""From the log to the events topic: in order, and with nothing skipped.

The log is the outbox and the topic's own last message is the bookmark. There is no third record
of progress that could disagree with either, so a lost topic simply fills again.
"""

from consumers.log.chain import check_link
from consumers.log.identity import check_holds
from consumers.log.store import Store
from consumers.stream.broker import EventTopic
from domain.record import envelope
from projections.views import Head

EVENTS_TOPIC = "the events topic"


def head_published(last: bytes | None) -> Head:
    """How far the events topic has come, given its last message."""
    if last is None:
        return Head()
    record = envelope(last, f"the last message on {EVENTS_TOPIC}")
    return check_link(last, record, Head(int(record.previous), record.previoushash, record.source))


class Relay:
    def __init__(self, store: Store, topic: EventTopic) -> None:
        self._store, self._topic = store, topic

    def step(self) -> int:
        published = head_published(self._topic.last())
        with self._store.reading():
            check_holds(self._store, published, EVENTS_TOPIC)
            events = self._store.records(published.position)
        head = published
        for event in events:
            # What is published cannot be taken back, so a damaged log must not reach the topic.
            record = envelope(event.state, f"the event at position {event.position}")
            head = check_link(event.state, record, head)
        if events:
            self._topic.append(events)
        return len(events)

    def lag(self) -> int:
        """The events that are not yet published."""
        published = head_published(self._topic.last())
        check_holds(self._store, published, EVENTS_TOPIC)
        last = self._store.last_record()
        return (last.position if last else 0) - published.position
