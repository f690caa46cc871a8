"""One run: two of each loop, a competing writer and an operator, on one log and one broker.

It is one thread. Processes overlap because one may be interrupted between any two of its steps,
even inside a transaction, while another takes a whole turn.
"""

import json
from contextlib import ExitStack, closing, suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from unittest.mock import patch

from consumers.log import aggregates, checkpoints, read_models
from consumers.log.writer import Writer
from consumers.stream.intake import Intake
from consumers.stream.projector import Projector
from consumers.stream.relay import Relay
from domain.core.errors import Damaged, Unreachable
from domain.parsing import parse_command
from infra.kafka.commands import decode_command
from infra.sources import Staging, StoredSources
from tests.simulation import mistakes, workload
from tests.simulation.broker import Broker, Client
from tests.simulation.faults import Crash, FaultyStore, Life, Weather
from tests.simulation.referee import Broken, Referee, require

LOOPS = ("intake 1", "intake 2", "relay 1", "relay 2", "projector 1", "projector 2")
MOST_ROUNDS_TO_CATCH_UP = 500


class Failure(Exception):
    pass


def simulate(seed):
    """Run one seed, and return its world. A broken invariant raises `Failure`, with the seed."""
    with ExitStack() as stack:
        folder = Path(stack.enter_context(TemporaryDirectory(prefix="backstop-")))
        # Close together, so that a short run uses many.
        stack.enter_context(patch.object(aggregates, "SNAPSHOT_EVERY", 4))
        stack.enter_context(patch.object(checkpoints, "EVERY", 16))
        world = stack.enter_context(closing(Simulation(folder, Random(seed))))
        try:
            world.run()
        except (Broken, Exception) as fault:
            what = "it should hold that" if isinstance(fault, Broken) else type(fault).__name__
            last = "\n".join(world.weather.trace[-15:])
            raise Failure(
                f"seed {seed}: {what} {fault}\nThe last steps were:\n{last}\n"
                f"Run it again with: python -m tests.simulation --first {seed} --seeds 1"
            ) from fault
    return world


class Simulation:
    def __init__(self, folder, random):
        self.random, self.weather = random, Weather(random)
        self.log, self.views = folder / "log.db", folder / "views.db"
        self.referee = Referee(self.log, self.views)
        self.broker = Broker(self.referee.hear)
        self.turns = 0
        self._script = workload.script(random)
        self._at = self._script[0].get("at", "2025-06-02")
        self._now = datetime(2030, 1, 1, tzinfo=UTC)
        self._alive, self._running, self._locked = {}, set(), set()
        self._unsure, self._given = None, 0
        # Projectors that were reading when the topic was lost.
        self._misled = set()

    def close(self):
        for name in list(self._alive):
            self._bury(name)
        self.referee.close()

    def run(self):
        for command in self._script:
            self._send(command)
            while self.random.random() < 0.6:
                self._turn(self.random.choice([*LOOPS, *LOOPS, "writer", "writer", "operator"]))
                self.referee.check(self.broker)
            if self.weather.brings("backup"):
                self._turn("backup")
            if self.weather.brings("wrong database"):
                self._start_on_wrong_database()
            if self.weather.brings("lost topic"):
                self.broker.events = []
                self._misled = {name for name in self._alive if name.startswith("projector")}
        self.weather.clear()
        while self._unsure:
            self._turn("writer")
        rounds = ([self._turn(name) for name in LOOPS] for _ in range(MOST_ROUNDS_TO_CATCH_UP))
        require([0] * len(LOOPS) in rounds, "every loop catches up once the faults stop")
        self.referee.check_end(self.broker, self.random)

    def _start_on_wrong_database(self):
        path = self.log.with_name(self.random.choice(["backup.db", "mistyped.db"]))
        client = Client(self.broker, Life("stray", self.weather, lambda: None))
        with suppress(Crash, Unreachable):
            mistakes.start_on(path, self.broker, client, self._clock)

    def _send(self, command):
        self._at = command.setdefault("at", self._at)
        self.broker.send(json.dumps(command).encode())
        if self.weather.brings("repeated message", "on the commands topic"):
            self.broker.send(self.random.choice(self.broker.commands).value)
        if self.random.random() < 0.05:
            same_id = workload.competing(self.random, self._at) | {"id": command["id"]}
            self.broker.send(self.random.choice([b"{", b"[]", json.dumps(same_id).encode()]))

    def _turn(self, name):
        """One step of a process, started if need be. Returns the work done, or None on a fault."""
        self.turns += 1
        self.weather.trace.append(name)
        if name not in self._alive:
            self._alive[name] = self._start(name)
        self._running.add(name)
        try:
            return self._alive[name][1]()
        except Unreachable:
            pass  # The process lives on, and tries again.
        except Crash:
            self._bury(name)
        except Damaged as fault:
            # The offsets of a new topic can skip events. Stopping is right, and a restart mends it.
            if name not in self._misled or "there is a gap" not in str(fault):
                raise
            self._bury(name)
        finally:
            self._running.remove(name)
        return None

    def _interrupt(self):
        """Another process takes a turn, unless it would only wait for a lock that is held."""
        name = self.random.choice([*LOOPS, "writer", "operator"])
        waits = not name.startswith("relay") and self._db_of(name) in self._locked
        if name not in self._running and not waits:
            try:
                self._turn(name)
            except Exception as error:
                raise Broken(f"{name} goes on, but it raised {error!r}") from error
            self.weather.trace.append("  and back")

    def _db_of(self, name):
        return self.views if name.startswith("projector") else self.log

    def _start(self, name):
        life = Life(name, self.weather, self._interrupt)
        store, client = (
            FaultyStore(self._db_of(name), life, self._locked),
            Client(self.broker, life),
        )
        writer = Writer(store, StoredSources(store, Staging()), self._clock)
        return store, {
            "intake": Intake(client, writer, decode_command).step,
            "relay": Relay(store, client).step,
            "projector": Projector(client, store).step,
            "writer": lambda: self._compete(writer),
            "backup": lambda: mistakes.back_up(store, self.log.with_name("backup.db")),
            "operator": lambda: self._operate(store),
        }[name.split()[0]]

    def _bury(self, name):
        self._alive.pop(name)[0].close()
        self._misled.discard(name)

    def _clock(self):
        self._now += timedelta(seconds=-60 if self.weather.brings("clock set back") else 1)
        return self._now

    def _compete(self, writer):
        """As a careful caller would, it gives a command again until it has an answer."""
        if self._unsure is None:
            self._given += 1
            # Any later, and the commands that are still waiting would all be out of order.
            at = self.referee.business_time or self._script[0]["at"]
            command = workload.competing(self.random, at) | {"id": f"w{self._given}"}
            self._unsure = parse_command(command)
        self.referee.hold_to(writer.submit(self._unsure))
        self._unsure = None

    def _operate(self, store):
        self.random.choice([read_models.rebuild, checkpoints.drop_checkpoints])(store)
