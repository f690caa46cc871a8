"""Keeping a loop going: one process at a time, through outages, until it is asked to stop."""

import logging
import random
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Protocol

from consumers.stream.broker import HeldUp
from domain.core.errors import Unreachable
from infra.daemon.metrics import Metrics
from infra.daemon.stopping import Stop

# Each wait starts at the first figure and doubles up to the second, in seconds.
IDLE_WAITS = (0.01, 0.2)
RETRY_WAITS = (0.2, 10.0)
# How long a run that is meant to end will wait for a service to come back.
ONCE_PATIENCE_SECONDS = 60
LAG_EVERY_SECONDS = 1


class Loop(Protocol):
    def step(self) -> int: ...

    def lag(self) -> int: ...


@dataclass
class Runner:
    name: str
    loop: Loop
    stop: Stop
    metrics: Metrics
    # Whether this process holds the lease. Two at work are safe, but would repeat messages.
    may_work: Callable[[], bool] = lambda: True
    let_go: Callable[[], None] = lambda: None
    clock: Callable[[], float] = time.monotonic
    done: int = field(default=0, init=False)
    _was_active: bool | None = field(default=None, init=False)
    _measured: float = field(default=0, init=False)

    def __post_init__(self) -> None:
        self._log = logging.getLogger(f"backstop.{self.name}")
        self.metrics.start_loop(self.name)

    def run(self, *, once: bool) -> int:
        """Return how many messages were dealt with. An outage at the very start is not retried."""
        self._log.info("started", extra={"lag": self._measure()})
        idle, retry, down_since = IDLE_WAITS[0], RETRY_WAITS[0], None
        while not self.stop.is_asked:
            try:
                worked, caught_up = self._turn()
            except Unreachable as outage:
                down_since = self.clock() if down_since is None else down_since
                if once and self.clock() - down_since > ONCE_PATIENCE_SECONDS:
                    raise
                self._failed(outage)
                self._log.warning("will try again", extra={"cause": outage, "seconds": retry})
                # Processes that lost a service together should not all come back together.
                self.stop.wait(retry * random.uniform(0.5, 1))
                retry = min(retry * 2, RETRY_WAITS[1])
                continue
            self.metrics.health.well()
            if down_since is not None:
                self._log.info("recovered", extra={"seconds": round(self.clock() - down_since, 1)})
            retry, down_since = RETRY_WAITS[0], None
            if once and caught_up:
                break
            self.stop.wait(0 if worked else idle)
            idle = IDLE_WAITS[0] if worked else min(idle * 2, IDLE_WAITS[1])
        self._log.info("stopped", extra={"messages": self.done})
        return self.done

    def _failed(self, outage: Unreachable) -> None:
        self.metrics.retries.labels(self.name).inc()
        if isinstance(outage, HeldUp):
            self.metrics.health.ill("held_up")
            self.metrics.lag.labels(self.name).set(outage.waiting)
            return
        # The fault may be this process's alone, so a standby gets its turn.
        self.let_go()
        self.metrics.health.ill("failing")
        self.metrics.active.labels(self.name).set(0)

    def _turn(self) -> tuple[bool, bool]:
        """Whether any work was done, and whether none is left."""
        is_active = self.may_work()
        self.metrics.active.labels(self.name).set(is_active)
        if is_active != self._was_active:
            self._was_active = is_active
            self._log.info("working" if is_active else "standing by: another process is working")
        count = self.loop.step() if is_active else 0
        self.done += count
        self.metrics.messages.labels(self.name).inc(count)
        if is_active and not count:
            return False, self._report(0) == 0
        is_due = self.clock() - self._measured >= LAG_EVERY_SECONDS
        return count > 0, is_due and self._measure() == 0

    def _measure(self) -> int:
        self._measured = self.clock()
        return self._report(self.loop.lag())

    def _report(self, lag: int) -> int:
        self.metrics.lag.labels(self.name).set(lag)
        self.metrics.last_success.labels(self.name).set_to_current_time()
        return lag
