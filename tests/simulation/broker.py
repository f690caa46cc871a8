"""A broker that does all that consumers/stream/broker.py allows one to do."""

from consumers.stream.broker import Message, Sighting
from consumers.stream.relay import head_published
from projections.views import Head


class Broker:
    """What the broker holds. It outlives every process."""

    def __init__(self, on_answer):
        self.commands = []
        self.acknowledged = 0
        self.head = Head()
        self.events = []
        self.on_answer = on_answer

    def send(self, value):
        self.commands.append(Message(len(self.commands), value))


class Client:
    """One process's connection: an `EventTopic`, an `EventFeed` and a `CommandQueue`."""

    def __init__(self, broker, life):
        self._broker, self._life = broker, life
        self._weather = life.weather

    def _some(self, messages):
        return messages[: self._weather.random.choice([1, 2, 5, 20])]

    def last(self):
        self._life.reach("before reading the last event")
        last = self._broker.events[-1] if self._broker.events else None
        self._life.reach("after reading the last event")
        return last

    def append(self, events):
        topic = self._broker.events
        for number, event in enumerate(events):
            self._life.reach("before sending an event")
            topic.append(event.state)
            if self._weather.brings("repeated message", "on the events topic"):
                again = events[
                    self._weather.random.randint(max(0, number - 3), number) : number + 1
                ]
                topic += [each.state for each in again]
        self._life.reach("after sending events")

    def read(self, offset):
        self._life.reach("before reading events")
        values = self._some(self._broker.events[offset:])
        return [Message(at, value) for at, value in enumerate(values, offset)]

    def end(self):
        self._life.reach("before asking for the end")
        return len(self._broker.events)

    def pending(self):
        self._life.reach("before reading commands")
        return self._some(self._broker.commands[self._broker.acknowledged :])

    def sightings(self):
        acknowledged = Sighting("the commands topic", self._broker.head)
        return [acknowledged, Sighting("the events topic", head_published(self.last()))]

    def answer(self, answers):
        for answer in answers:
            self._life.reach("before an answer")
            self._broker.on_answer(answer)
        self._life.reach("after the answers")

    def acknowledge(self, messages, head):
        self._life.reach("before acknowledging")
        if not self._weather.brings("lost acknowledgement"):
            self._broker.head = head
            if messages:
                self._broker.acknowledged = messages[-1].offset + 1
        self._life.reach("after acknowledging")

    def waiting(self):
        return len(self._broker.commands) - self._broker.acknowledged
