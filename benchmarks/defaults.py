"""Defaults of real size: how their cost grows, and how it compares with the first release's."""

import json
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benchmarks.figures import Figure
from benchmarks.play import SURVIVOR
from benchmarks.stories import STORIES, Size, story
from benchmarks.workbench import ROOT, Workbench, cost_of

MOST_GROWTH = 12
# Below this, at the full size, a step's time is mostly noise.
LEAST_SECONDS = 0.25
# A child's peak memory starts from its parent's, which would hide a small story's.
_BETWEEN = [sys.executable, "-c", "import subprocess, sys; sys.exit(subprocess.call(sys.argv[1:]))"]


def stories(bench: Workbench) -> Iterator[Figure]:
    """each story with four eyes on, against a tenth of its size, in CPU time"""
    for name in STORIES:
        large, small = (_played(bench, name, bench.scale / part) for part in (1, 10))
        ours, theirs = large["seconds"], small["seconds"]
        yield Figure(f"{name}, steps", sum(x for step, x in ours.items() if "`" not in step), "s")
        yield Figure(f"{name}, peak memory", large["mebibytes"], "MiB")
        memory = large["mebibytes"] / small["mebibytes"]
        yield Figure(f"{name}, memory, large / small", memory, at_most=MOST_GROWTH)
        growth = {step: x / theirs[step] for step, x in ours.items() if x >= LEAST_SECONDS}
        for rank, step in enumerate(sorted(growth, key=growth.__getitem__, reverse=True)):
            if rank == 0 or growth[step] > MOST_GROWTH:
                yield Figure(f"{name}, {step}, large / small", growth[step], at_most=MOST_GROWTH)


def _played(bench: Workbench, name: str, scale: float) -> Any:
    db = bench.scratch / f"{name}-{scale}.db"
    command = [sys.executable, "-m", "benchmarks.play", name, str(db), f"--scale={scale}"]
    played = json.loads(subprocess.check_output([*_BETWEEN, *command], cwd=ROOT))
    db.unlink()
    return played


def release(bench: Workbench) -> Iterator[Figure]:
    """beside release 1.0.0, in the CPU time of whole processes"""
    versions = {ROOT: bench.scratch / "ours", bench.release: bench.scratch / "theirs"}

    def seconds(db: str, *arguments: object, rounds: int = 1) -> tuple[float, ...]:
        """Ours and theirs. They take turns, and the least of each is taken."""
        turns = [
            [
                cost_of(*arguments, "--db", f"{x}-{db}.db", code=code).cpu
                for code, x in versions.items()
            ]
            for _ in range(rounds)
        ]
        return tuple(map(min, zip(*turns, strict=True)))

    def faster(name: str, times: tuple[float, ...], target: int) -> Iterator[Figure]:
        yield Figure(name, times[0], "s")
        yield Figure(f"{name}, 1.0.0", times[1], "s")
        yield Figure(f"{name}, 1.0.0 / now", times[1] / times[0], at_least=target)

    seconds("small", "run", ROOT / "examples/lehman-2008.yaml")
    ours, theirs = seconds("small", "state", rounds=9)
    yield Figure("`state`", 1000 * ours, "ms")
    yield Figure("`state`, 1.0.0", 1000 * theirs, "ms")
    yield Figure("`state`, now / 1.0.0", ours / theirs, at_most=0.6)

    *before, attribute = story("losses", Size(clients=1000).times(bench.scale))
    seconds("losses", "run", bench.file("losses", before))
    times = seconds("losses", "run", bench.file("attribute", [attribute]))
    yield from faster("attributing 1,000 losses", times, 10)
    ours, theirs = (Path(f"{x}-losses.db").stat().st_size for x in versions.values())
    yield Figure("their database", ours / 2**20, "MiB")
    yield Figure("their database, 1.0.0 / now", theirs / ours, at_least=5)

    whole = story("whole", Size(clients=400, portfolios=25, accounts=2000).times(bench.scale))
    seconds("whole", "run", bench.file("whole", list(whole)))
    yield from faster("`documents`", seconds("whole", "documents"), 25)
    yield from faster("`explain`", seconds("whole", "explain", SURVIVOR, rounds=2), 5)
