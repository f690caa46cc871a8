"""Topics in memory, with the behaviour that consumers/stream/broker.py asks for."""

from consumers.stream.broker import Message, Sighting
from domain.core.errors import Unreachable
from projections.views import Head


class Faulty:
    """`fail_at` names a method whose next call fails."""

    fail_at = None

    def reach(self, method):
        if self.fail_at == method:
            self.fail_at = None
            raise Unreachable(f"the broker went away during {method}")


class Events(Faulty):
    def __init__(self, values=(), page=1000):
        self.values, self.page = list(values), page
        self.offsets_read = []

    def last(self):
        return self.values[-1] if self.values else None

    def append(self, events):
        for event in events:
            self.values.append(event.state)
            self.reach("append")

    def read(self, offset):
        self.reach("read")
        self.offsets_read.append(offset)
        page = self.values[offset : offset + self.page]
        return [Message(at, value) for at, value in enumerate(page, offset)]

    def end(self):
        return len(self.values)


class Commands(Faulty):
    def __init__(self):
        self.values, self.answers, self.acknowledged = [], [], 0
        self.head = Head()

    def pending(self):
        return [Message(at, value) for at, value in enumerate(self.values)][self.acknowledged :]

    def answer(self, answers):
        self.reach("answer")
        self.answers += answers

    def sightings(self):
        return [Sighting("the commands topic", self.head)]

    def acknowledge(self, messages, head):
        self.reach("acknowledge")
        self.acknowledged, self.head = self.acknowledged + len(messages), head

    def waiting(self):
        return len(self.values) - self.acknowledged


def drain(loop):
    while loop.step():
        pass
