"""Running a drill's trials in several processes, each with its own view of the same point."""

import multiprocessing
import os
import signal
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import ExitStack
from functools import cache, partial
from threading import Thread

from domain.core.errors import Refusal, Unreachable
from enquiries.past import past
from enquiries.rehearsals.falls import Result
from enquiries.rehearsals.rehearsal import Rehearsal, Stage
from enquiries.rehearsals.scenarios import Losses
from infra.wiring import wire

# Fewer trials than this are over before the processes would have started.
WORTH_SHARING = 400
TRIALS_A_MESSAGE = 25

_held_open = ExitStack()


class Workers:
    def __init__(self, db: str, jobs: int) -> None:
        self._db, self._jobs = db, jobs
        self._pool: ProcessPoolExecutor | None = None

    def __call__(self, rehearsal: Rehearsal, trials: Sequence[Losses]) -> Iterator[Result]:
        """The results in order, so that the report does not depend on the number of jobs."""
        if self._jobs == 1 or len(trials) < WORTH_SHARING:
            yield from map(rehearsal.run, trials)
            return
        # A forked child would share this process's connections to the database.
        context = multiprocessing.get_context("spawn")
        self._pool = self._pool or ProcessPoolExecutor(self._jobs, context, _start)
        run = partial(_run, self._db, rehearsal.stage)
        try:
            for result in self._pool.map(run, trials, chunksize=TRIALS_A_MESSAGE):
                if not isinstance(result, Result):
                    raise Refusal(*result)
                yield result
        except BrokenProcessPool:
            raise Unreachable("one of the drill's processes has died; try fewer --jobs") from None

    def close(self) -> None:
        if self._pool:
            self._pool.shutdown(cancel_futures=True)


def _start() -> None:
    """A worker leaves Ctrl-C to its parent, and never outlives it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def end_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    Thread(target=end_with_parent, daemon=True).start()


def _run(db: str, stage: Stage, losses: Losses) -> Result | tuple[str, str, str | None]:
    try:
        return _rehearsal(db, stage).run(losses)
    except Refusal as refusal:
        return refusal.code, refusal.message, refusal.rule


@cache
def _rehearsal(db: str, stage: Stage) -> Rehearsal:
    _held_open.close()
    system = wire(db, create=False)
    _held_open.callback(system.close)
    then = _held_open.enter_context(past(system.store, stage.point))
    return Rehearsal(then, system.writer.sources, stage)
