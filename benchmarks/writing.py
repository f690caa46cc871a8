"""Durable commands, beside the baseline."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from backstop import Backstop
from benchmarks.baseline import NO_COPIES, Baseline
from benchmarks.figures import Figure, seconds
from benchmarks.workbench import Workbench, run_all

TARGET = 5
# The members' admission, which is not timed.
OPENING = 500
A_TURN, TURNS = 1000, 11


def rates(bench: Workbench, *runners: Callable[[Path], object]) -> list[float]:
    """Commands a second. Each runner reads the same files, and they take turns."""
    timed = bench.sample[OPENING : OPENING + TURNS * A_TURN]
    for run in runners:
        run(bench.file("turn", bench.sample[:OPENING]))
    spent = [0.0] * len(runners)
    for start in range(0, len(timed), A_TURN):
        file = bench.file("turn", timed[start : start + A_TURN])
        spent = [so_far + seconds(run, file) for so_far, run in zip(spent, runners, strict=True)]
    return [len(timed) / each for each in spent]


def commands(bench: Workbench) -> Iterator[Figure]:
    """durable commands from a file, on SQLite"""
    with (
        Backstop(bench.scratch / "commands.db", create=True) as backstop,
        Baseline.on_sqlite(bench.scratch / "baseline.db") as baseline,
        Baseline.on_sqlite(bench.scratch / "tuned.db", **NO_COPIES) as tuned,
    ):
        ours, theirs, best = rates(bench, partial(run_all, backstop), baseline.run, tuned.run)
    yield from compared(ours, theirs, best)


def compared(
    ours: float, theirs: float, tuned: float, target: int | None = TARGET
) -> Iterator[Figure]:
    yield Figure("Backstop", ours, "commands/s")
    for name, rate in (("baseline", theirs), ("baseline with no copies", tuned)):
        yield Figure(name, rate, "commands/s")
        yield Figure(f"Backstop / {name}", ours / rate, at_least=target)


def whole_log(bench: Workbench) -> Iterator[Figure]:
    """writing the whole history"""
    db = bench.log(bench.events)
    if bench.events in bench.written:
        count, spent = bench.written[bench.events]
        yield Figure("commands", count, "")
        yield Figure("Backstop", count / spent, "commands/s")
    yield Figure("database", db.stat().st_size / 2**20, "MiB")
