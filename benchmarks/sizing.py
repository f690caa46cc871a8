"""How fast a fund is sized from a large file, against Polars alone on the same file.

    python -m benchmarks.sizing [--scale 0.1] [--losses flat] [--order shuffled]

At scale 1 the file has 120 members by 1,000 scenarios by 60 days: 7.2 million rows. Every timing
is of a process of its own, from start to exit, and is the least of `--repeat` runs.
"""

import argparse
import json
import os
import subprocess
import sys
import time
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).parent.parent
MEMBERS = [f"M{number:03d}" for number in range(120)]
DAYS = 60
SCENARIOS = 1000
DETERMINED_ON = date(2025, 6, 2)
MOST_MEMORY = 2 << 30

ENGINE_ALONE = """
import sys, polars as pl
losses = pl.read_csv(sys.argv[1]).group_by("day", "scenario").agg(pl.col("loss").top_k(2).sum())
print(f"{losses['loss'].max():.2f}")
"""


@dataclass(frozen=True, order=True)
class Run:
    seconds: float
    cpu_seconds: float
    memory: int
    output: str


def write_losses(path: Path, scenarios: int, losses: str, order: str) -> None:
    import holidays
    import polars as pl

    closed = holidays.country_holidays("GB", subdiv="ENG")
    before = (DETERMINED_ON - timedelta(days=back) for back in range(1, 2 * DAYS))
    days = pl.Series(sorted([day for day in before if closed.is_working_day(day)][:DAYS]))
    a_day, row = scenarios * len(MEMBERS), pl.col("row")
    member = row % len(MEMBERS)
    # Skewed: a few members are far larger than the rest. Flat gives the search least to go on.
    most = 3 * 10**11 // (member + 2) if losses == "skewed" else pl.lit(10**11)
    pence = (row.hash(1) // 4).cast(pl.Int64) % most
    with path.open("wb") as file:
        for part in range(DAYS):
            rows = pl.int_range(part * a_day, (part + 1) * a_day)
            if order == "shuffled":
                rows = pl.int_range(part, DAYS * a_day, DAYS) * 1_000_003 % (DAYS * a_day)
            pl.select(row=rows).select(
                day=pl.lit(days).gather(row // a_day),
                scenario=pl.format("S{}", row // len(MEMBERS) % scenarios),
                member=pl.lit(pl.Series(MEMBERS)).gather(member),
                loss=pl.format("{}.{}", pence // 100, (pence % 100).cast(pl.String).str.zfill(2)),
            ).write_csv(file, include_header=part == 0)


def timed(*arguments: object) -> Run:
    start = time.perf_counter()
    command = [sys.executable, *map(str, arguments)]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{' '.join(command)} failed")
    memory = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Run(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, memory, output)


def backstop(db: Path, *commands: Mapping[str, object]) -> Run:
    # A name of its own, or the run would warn that the file has changed.
    file = db.with_name(f"{len(list(db.parent.iterdir()))}-{len(commands)}.json")
    file.write_text(json.dumps({"commands": [{"at": str(DETERMINED_ON), **c} for c in commands]}))
    return timed("-m", "backstop", "run", "--db", db, file)


def measure(folder: Path, *, with_engine: bool) -> dict[str, Run]:
    losses = folder / "losses.csv"
    admit = [{"type": "admit_member", "member": m, "services": ["swapclear"]} for m in MEMBERS]
    record = {"type": "record_stress_losses", "service": "swapclear", "file": str(losses)}
    determine = {"type": "determine_contributions", "fund": "rates"}
    with TemporaryDirectory(dir=folder) as scratch:
        db = Path(scratch, "backstop.db")
        backstop(db, *admit)
        runs = {
            "load and determine": backstop(db, record, determine),
            "determine from stored data": backstop(db, determine | {"id": "again"}),
            "start-up, within both": backstop(db),
        }
        found = timed("-m", "backstop", "determination", "rates", "--json", "--db", db).output
    if with_engine:
        runs["Polars alone"] = engine = timed("-c", ENGINE_ALONE, losses)
        combined = sum(map(Decimal, json.loads(found)["combined_loss"]["members"].values()))
        if combined != Decimal(engine.output):
            sys.exit(f"Backstop found {combined}, and Polars {engine.output}")
    return runs


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=1, help="multiplies the scenarios")
    parser.add_argument("--losses", choices=("skewed", "flat"), default="skewed")
    parser.add_argument("--order", choices=("by-day", "shuffled"), default="by-day")
    parser.add_argument("--repeat", type=int, default=3)
    parser.add_argument("--no-baseline", action="store_true", help="Polars alone holds every row")
    args = parser.parse_args()
    # An installed package has its bytecode, as Polars does.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    scenarios = max(1, round(SCENARIOS * args.scale))
    with TemporaryDirectory() as name:
        # In a process of its own, since a child's peak memory starts from its parent's.
        given = (str(Path(name, "losses.csv")), scenarios, args.losses, args.order)
        write = "write_losses(Path({!r}), {}, {!r}, {!r})".format(*given)
        timed("-c", f"from benchmarks.sizing import Path, write_losses; {write}")
        rounds = [measure(Path(name), with_engine=not args.no_baseline) for _ in range(args.repeat)]
    best = {what: min(each[what] for each in rounds) for what in rounds[0]}
    engine = best.get("Polars alone")
    print(f"{DAYS * scenarios * len(MEMBERS):,} rows, {args.losses} losses, {args.order}")
    for what, run in best.items():
        ratio = f"{run.seconds / engine.seconds:6.2f} x" if engine else ""
        spent = (
            f"{run.seconds:7.2f} s {run.cpu_seconds:7.2f} s of CPU {run.memory / 2**20:6.0f} MiB"
        )
        print(f"{what:<27}{spent}{ratio}")
    loading, stored = best["load and determine"], best["determine from stored data"]
    met = {"under 2 GiB": loading.memory < MOST_MEMORY}
    # On a small file the ratios measure little but the start of Python.
    if engine and args.scale >= 1:
        met["load and determine within 2 x"] = loading.seconds <= 2 * engine.seconds
        met["determine from stored data under 1 x"] = stored.seconds < engine.seconds
    for target, is_met in met.items():
        print(f"{target}: {'met' if is_met else 'MISSED'}")
    return 0 if all(met.values()) else 1


if __name__ == "__main__":
    sys.exit(main())
