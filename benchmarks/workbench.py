"""The logs, files and processes that the benchmarks share. Each is made when first needed."""

import itertools
import json
import os
import shutil
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory

from backstop import Backstop
from benchmarks.history import Json, history, write

ROOT = Path(__file__).parent.parent
# A history of this size has every member and every default, and no routine business.
SMALLEST = 1000
COMMANDS_A_FILE = 20_000
# The commit of release 1.0.0.
RELEASE = "3c821fc"

# A child's peak memory starts from its parent's, so a small process is put in between.
_MEASURE = """
import os, subprocess, sys
_, status, usage = os.wait4(subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL).pid, 0)
print(usage.ru_utime + usage.ru_stime, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024))
sys.exit(bool(status))
"""


class Unavailable(Exception):
    """A part needs something that cannot be had here."""


@dataclass(frozen=True)
class Cost:
    seconds: float
    cpu: float
    mebibytes: float


class Workbench:
    def __init__(self, folder: Path, events: int, scale: float, stack: ExitStack) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        self.events, self.scale = events, scale
        self.scratch = Path(stack.enter_context(TemporaryDirectory(dir=folder)))
        # For each log written in this run: its commands, and the seconds that they took.
        self.written: dict[int, tuple[int, float]] = {}
        self._folder, self._stack, self._files = folder, stack, itertools.count()

    def log(self, events: int) -> Path:
        """A database that holds the ten years in about this many events."""
        db = self._folder / f"history-{events}.db"
        if not db.exists():
            commands, count, spent = history(events), 0, 0.0
            with Backstop(self.scratch / db.name, create=True) as backstop:
                while some := list(itertools.islice(commands, COMMANDS_A_FILE)):
                    file, start = self.file("part", some), time.perf_counter()
                    run_all(backstop, file)
                    count, spent = count + len(some), spent + time.perf_counter() - start
            (self.scratch / db.name).rename(db)
            self.written[events] = count, spent
        return db

    def file(self, name: str, commands: list[Json]) -> Path:
        """Each has a name of its own, or it would be taken for an edit of the one before."""
        return write(commands, self.scratch / f"{name}-{next(self._files)}.jsonl")

    @cached_property
    def sample(self) -> list[Json]:
        """The history's first commands, for the parts that do not need all of it."""
        return list(itertools.islice(history(self.events), 12_000))

    @cached_property
    def release(self) -> Path:
        """A folder with the code of release 1.0.0."""
        archive, folder = self.scratch / "release.zip", self.scratch / "release"
        if subprocess.call(["git", "archive", "--output", archive, RELEASE], cwd=ROOT):
            raise Unavailable("it needs a clone that has the history of this repository")
        shutil.unpack_archive(archive, folder)
        return folder

    @cached_property
    def services(self) -> dict[str, str]:
        """The addresses of a real Kafka broker and a real PostgreSQL."""
        process = self._stack.enter_context(running("tests.services"))
        assert process.stdout
        if not (line := process.stdout.readline()):
            raise Unavailable("`python -m tests.services` could not start Kafka and PostgreSQL")
        return dict(json.loads(line))


def run_all(backstop: Backstop, file: Path) -> None:
    last = backstop.run(file).outcomes[-1]
    assert last.status == "accepted", f"the generated history was not accepted: {last}"


def cost_of(*arguments: object, code: Path = ROOT) -> Cost:
    """Run `backstop`, from the folder `code`, as a process of its own from start to exit."""
    command = [sys.executable, "-c", _MEASURE, sys.executable, "-m", "backstop"]
    # As in an installed package, each module is compiled only once.
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}
    start = time.perf_counter()
    told = subprocess.check_output([*command, *map(str, arguments)], cwd=code, env=environment)
    cpu, peak = map(float, told.split())
    return Cost(time.perf_counter() - start, cpu, peak / 2**20)


@contextmanager
def running(module: str, *arguments: object) -> Iterator["subprocess.Popen[str]"]:
    command = [sys.executable, "-m", module, *map(str, arguments)]
    # The benchmarks use the services that they start, whatever else this shell is set up for.
    environment = {k: v for k, v in os.environ.items() if not k.startswith("BACKSTOP_")}
    with subprocess.Popen(
        command, cwd=ROOT, env=environment, stdout=subprocess.PIPE, text=True
    ) as process:
        try:
            yield process
        finally:
            process.terminate()
