"""Measure Backstop on generated histories, and print each figure against its target."""

import argparse
import os
import platform
import sqlite3
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks import correcting, defaults, enquiries, reading, services, writing
from benchmarks.figures import Figure
from benchmarks.workbench import SMALLEST, Unavailable, Workbench

PARTS: dict[str, Callable[[Workbench], Iterator[Figure]]] = {
    "stories": defaults.stories,
    "release": defaults.release,
    "commands": writing.commands,
    "log": writing.whole_log,
    "replay": reading.replays,
    "flat": reading.flat,
    "growth": reading.growth,
    "correct": correcting.corrections,
    "postgres": services.postgres,
    "kafka": services.kafka,
    "http": enquiries.http,
    "drill": enquiries.drill,
    "audit": enquiries.audit,
    "sizing": enquiries.sizing,
}


def main() -> int:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    option = parser.add_argument
    option("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)} (default: all)")
    option("--events", type=int, default=1_000_000, help="the history's size (default: a million)")
    option("--scale", type=float, default=1, help="the stories' size, in fifths (default: 1)")
    option("--folder", type=Path, help="keep the logs here, and use any that are here already")
    option("--strict", action="store_true", help="exit 1 if a target is missed or a part not run")
    args = parser.parse_args()
    if unknown := set(args.parts) - set(PARTS):
        parser.error(f"{min(unknown)} is not a part; choose from {', '.join(PARTS)}")
    if args.events < 2 * SMALLEST:
        parser.error(f"--events must be at least {2 * SMALLEST}")

    print(
        f"{args.events:,} events; Python {platform.python_version()}, SQLite "
        f"{sqlite3.sqlite_version}, {os.cpu_count()} cores of {platform.machine()}"
    )
    start, shortfalls = time.perf_counter(), []
    with ExitStack() as stack:
        folder = args.folder or Path(stack.enter_context(TemporaryDirectory(prefix="backstop-")))
        bench = Workbench(folder.absolute(), args.events, args.scale, stack)
        for name in args.parts or PARTS:
            print(f"\n{name}: {(PARTS[name].__doc__ or '').splitlines()[0]}", flush=True)
            try:
                for figure in PARTS[name](bench):
                    print(f"  {figure}", flush=True)
                    shortfalls += [f"{name}: {figure.name}"] * figure.is_missed
            except Unavailable as why:
                print(f"  not run: {why}")
                shortfalls.append(f"{name}: not run")
    print(f"\nDone in {(time.perf_counter() - start) / 60:.1f} minutes.", end=" ")
    print("\n  ".join(["Missed:", *shortfalls]) if shortfalls else "No target was missed.")
    return int(args.strict and bool(shortfalls))


if __name__ == "__main__":
    sys.exit(main())
