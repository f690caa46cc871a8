"""The invariants. The referee has connections of its own, so it sees only what is durable."""

import json
from collections import Counter
from decimal import Decimal

from backstop import Backstop
from consumers.log.read_models import current
from consumers.log.replay import Point, replay
from consumers.log.store import scan
from consumers.log.verify import verify
from enquiries.audit.redecide import redecide
from infra.sources import Staging, StoredSources
from infra.store.opening import open_store
from projections.state import document, state
from projections.views import all_tables
from tests.invariants import check_state


class Broken(BaseException):
    """An invariant does not hold. It is no `Exception`, so that no loop can swallow it."""


def require(holds, invariant):
    if not holds:
        raise Broken(invariant)


def state_of(store):
    with current(store) as views:
        return document(state(views))


class Referee:
    def __init__(self, log, views):
        self._log, self._views = (open_store(str(db), create=True) for db in (log, views))
        # It meets no fault, and is given each command in the log once, in the log's order.
        self._model = Backstop(":memory:", create=True)
        self._states = {0: self._model.state()}
        self._events = []
        self._positions = {}
        self._promised = set()
        self._verdicts = {}
        self.business_time = None
        self.answered = set()
        self.outcomes = Counter()

    def close(self):
        for each in (self._log, self._views, self._model):
            each.close()

    def hear(self, answer):
        """An answer on the results topic."""
        message, outcome = answer.message, answer.outcome
        require(outcome.code != "internal_error", f"no command meets a fault: {outcome}")
        verdict = (outcome.position, outcome.code, outcome.message)
        first = self._verdicts.setdefault(message.value, verdict)
        require(first == verdict, f"a repeated message gets the same answer: {first}, {outcome}")
        self.answered.add(message.offset)
        self.hold_to(outcome)

    def hold_to(self, outcome):
        """An outcome that a caller has been told."""
        self.outcomes[outcome.status] += 1
        if outcome.status != "refused":
            stored = self._log.command(outcome.id)
            is_there = stored and stored.position == outcome.position
            require(is_there, f"nothing is acknowledged before it is durable: {outcome}")
            self._promised.add(outcome.id)

    def check(self, broker):
        """What must hold between any two steps."""
        self._follow_log()
        require(state_of(self._log) == self._states[len(self._events)], "the log gives the model")
        reached = 0
        for value in broker.events:
            position = self._positions.get(value)
            require(position, "the topic holds only what is in the log")
            require(position <= reached + 1, f"the topic has no gap: {reached}, {position}")
            reached = max(reached, position)
        remote = state_of(self._views)
        require(remote["position"] in self._states, "the projector shows whole commands only")
        require(remote == self._states[remote["position"]], "the projector counts each event once")
        unanswered = set(range(broker.acknowledged)) - self.answered
        require(not unanswered, f"a message is answered before it is acknowledged: {unanswered}")

    def _follow_log(self):
        known = len(self._events)
        for stored in scan(self._log, known):
            self._events.append(stored.state)
            self._positions[stored.state] = stored.position
            self.business_time = json.loads(stored.state)["time"]
        for command in self._log.commands(known, len(self._events)):
            outcome = self._model.submit(json.loads(command.sealed)["command"] | {"id": command.id})
            same = (outcome.status, outcome.position) == ("accepted", command.position)
            require(same, f"the model accepts what the log did, at {command.position}: {outcome}")
            self._states[command.position] = self._model.state()
            check_state(self._states[command.position])
        require(len(self._events) in self._states, "the log holds whole commands only")

    def check_end(self, broker, random):
        """What must hold once the faults have stopped and every loop has caught up."""
        self.check(broker)
        require(len(self.answered) == len(broker.commands), "every message is answered")
        require([each.state for each in scan(self._log)] == self._events, "the log only grows")
        logged = {each.id for each in self._log.commands(0, len(self._events))}
        require(logged == self._promised, "the log holds just the commands that were accepted")
        require(list(dict.fromkeys(broker.events)) == self._events, "the topic holds all the log")
        for table in all_tables():
            require(
                self._views.rows(table) == self._log.rows(table), f"both sides have one {table}"
            )
        faults = verify(self._log).faults
        require(not faults, f"the log verifies: {faults}")
        differences = list(redecide(self._log, StoredSources(self._log, Staging())))
        require(not differences, f"every command is decided the same again: {differences}")
        for position in random.choices(list(self._states), k=3):
            past = document(state(replay(self._log, Point(position))))
            require(past == self._states[position], f"the past is the model's, at {position}")
        self._count_pennies(broker)

    def _count_pennies(self, broker):
        """As a risk system would: from the topic's postings, with none of Backstop's folds."""
        held = Counter()
        for value in dict.fromkeys(broker.events):
            for posting in json.loads(value)["data"]["postings"]:
                held[posting["source"]] -= Decimal(posting["amount"])
                held[posting["target"]] += Decimal(posting["amount"])
        for name, service in state_of(self._views)["services"].items():
            for member, shown in service["members"].items():
                for pot in ("funded", "unfunded", "due"):
                    account = f"fund/{service['fund']}/{name}/{member}/{pot}"
                    require(held[account] == Decimal(shown[pot]), f"every penny is in {account}")
