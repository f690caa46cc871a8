"""From the log to the events topic: in order, and with nothing skipped.

The log is the outbox and the topic's own last message is the bookmark. There is no third record
of progress that could disagree with either, so a lost topic simply fills again.
"""

from consumers.log.chain import check_link
from consumers.log.store import Store
from consumers.stream.broker import EventTopic
from domain.core.errors import Damaged
from domain.record import envelope
from projections.views import Head


class Relay:
    def __init__(self, store: Store, topic: EventTopic) -> None:
        self._store, self._topic = store, topic

    def step(self) -> int:
        head = self._published()
        events = self._store.records(head.position)
        for event in events:
            # What is published cannot be taken back, so a damaged log must not reach the topic.
            record = envelope(event.state, f"the event at position {event.position}")
            head = check_link(event.state, record, head)
        if events:
            self._topic.append(events)
        return len(events)

    def lag(self) -> int:
        """The events that are not yet published."""
        published = self._published().position
        last = self._store.last_record()
        return (last.position if last else 0) - published

    def _published(self) -> Head:
        """The topic's last event, which must be in the log, byte for byte."""
        message = self._topic.last()
        if message is None:
            return Head()
        theirs = envelope(message, "the last message on the events topic")
        ours = self._store.records(theirs.position - 1, 1)
        if ours and ours[0].state == message:
            return Head(theirs.position, theirs.hash, theirs.source)

        last = self._store.last_record()
        if last is None or envelope(last.state, "the log's last event").source != theirs.source:
            raise Damaged(
                f"the events topic holds the events of another log, {theirs.source}; "
                "check --db, or give this log its own --topic-prefix"
            )
        how = "differs from the log" if ours else f"is ahead of the log's {last.position} events"
        raise Damaged(
            f"the events topic {how} at position {theirs.position}; if the log was restored "
            "from a backup, see Restoring in docs/operations.md"
        )
