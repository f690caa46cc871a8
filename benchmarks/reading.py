"""Replay, past states, and how costs change as the log grows."""

import json
from collections.abc import Iterator
from contextlib import closing
from functools import partial
from itertools import count
from pathlib import Path
from random import Random
from statistics import median
from uuid import uuid4

from backstop import Backstop
from benchmarks.baseline import Baseline
from benchmarks.figures import Figure, in_turns, seconds
from benchmarks.history import Json, history
from benchmarks.workbench import SMALLEST, Workbench, cost_of
from consumers.log.checkpoints import checkpoints
from consumers.log.replay import Point, Progress, unwatched
from consumers.log.routine import replayed_state
from consumers.log.store import PAGE, Store, scan
from domain.record import read_record
from infra.garbage import seldom_collected
from infra.store.opening import open_store
from projections.state import document

NO_SLOWER = 1.5


def replays(bench: Workbench) -> Iterator[Figure]:
    """the state document from the first event, and at past points"""
    theirs = bench.scratch / "replayed.db"
    with Baseline.on_sqlite(theirs) as baseline:
        baseline.load(bench.file("replayed", bench.sample))
    with closing(open_store(str(bench.log(bench.events)), create=False)) as store:
        events, their_times = _size(store), [_replay_baseline(theirs)]

        def give_baseline_its_turn(position: int) -> None:
            if position % (PAGE * max(20, events // PAGE // 10)) == 0:
                their_times.append(_replay_baseline(theirs))

        full = seconds(_state_at, store, Point(), True, give_baseline_its_turn)
        full -= sum(their_times[1:])
        their_rate = len(bench.sample) * len(their_times) / sum(their_times)
        yield Figure("full replay", full, "s")
        yield Figure("Backstop", events / full, "events/s")
        yield Figure("baseline", their_rate, "events/s")
        yield Figure("Backstop / baseline", events / full / their_rate, at_least=2)
        some = min(events, 50_000)
        yield Figure("a bare scan and parse", some / seconds(_scan, store, some), "events/s")
        for name, points in _points(store).items():
            times = [in_turns(3, partial(_state_at, store, point))[0] for point in points]
            yield Figure(f"past state by {name}, median", 1000 * median(times), "ms")
            yield Figure(f"full replay / the slowest by {name}", full / max(times), at_least=50)


def _replay_baseline(db: Path) -> float:
    with Baseline.on_sqlite(db) as baseline:
        return seconds(baseline.fund)


def _state_at(store: Store, at: Point, full: bool = False, progress: Progress = unwatched) -> None:
    with seldom_collected():  # as the command line and the Python API do
        document(replayed_state(store, at, from_start=full, progress=progress))


def _scan(store: Store, events: int) -> None:
    for stored, _ in zip(scan(store), range(events), strict=False):
        json.loads(stored.state)


def _size(store: Store) -> int:
    last = store.last_record()
    return last.position if last else 0


def _points(store: Store) -> dict[str, list[Point]]:
    """Random points, and the worst: just short of the checkpoint that ends the longest stretch."""
    longest = max(checkpoints(store), key=lambda each: (each.head.position - each.since, each.rows))
    positions = [*Random(1).sample(range(_size(store)), 9), longest.head.position - 10]
    records = [read_record(store.records(position, 1)[0].state) for position in positions]
    return {
        "position": [Point(position=each.position) for each in records],
        "as-of": [Point(as_of=each.time) for each in records],
        "known-at": [Point(known_at=each.recordedtime) for each in records],
    }


def flat(bench: Workbench) -> Iterator[Figure]:
    """the whole log against a thousand events with the same members and defaults"""
    dbs = [bench.log(bench.events), bench.log(SMALLEST)]
    commands = [_changes(events) for events in (bench.events, SMALLEST)]

    def run_one(db: Path, changes: Iterator[Json]) -> None:
        cost_of("run", "--db", db, bench.file("one", [next(changes)]))

    def submit_one(backstop: Backstop, changes: Iterator[Json]) -> None:
        assert backstop.submit(next(changes)).status == "accepted"

    with Backstop(dbs[0]) as large, Backstop(dbs[1]) as small:
        for name, rounds, works in (
            ("current state", 51, [large.state, small.state]),
            ("one command", 301, map(partial, [submit_one] * 2, (large, small), commands)),
            ("`backstop state`", 5, [partial(cost_of, "state", "--json", "--db", x) for x in dbs]),
            ("`backstop run` of one command", 5, map(partial, [run_one] * 2, dbs, commands)),
        ):
            long, short = in_turns(rounds, *works)
            yield Figure(name, 1000 * long, "ms")
            yield Figure(f"{name}, long log / short", long / short, at_most=NO_SLOWER)


def _changes(events: int) -> Iterator[Json]:
    """Changes to the contribution of a member that has never defaulted."""
    commands = [c for c in history(events) if c["type"] in ("admit_member", "issue_default_notice")]
    gone = {each["member"] for each in commands if "default" in each}
    member = next(
        each["member"]
        for each in commands
        if each["member"] not in gone and "swapclear" in each["services"]
    )
    change = {"type": "set_contribution", "service": "swapclear", "member": member}
    return (change | {"id": uuid4().hex, "amount": 40_000_000 + 1000 * n} for n in count())


def growth(bench: Workbench) -> Iterator[Figure]:
    """the whole log against a tenth of it, each as a process of its own"""
    dbs = [bench.log(events) for events in (bench.events, max(bench.events // 10, SMALLEST))]
    sizes = []
    for db in dbs:
        with closing(open_store(str(db), create=False)) as store:
            sizes.append(_size(store))
    start_up = min(cost_of("checkpoints", "--db", dbs[1]).seconds for _ in range(3))
    for name, *options in (["replay", "--from-start"], ["rebuild"], ["verify"]):
        long, short = (cost_of(name, *options, "--json", "--db", db) for db in dbs)
        slower = (long.seconds - start_up) / sizes[0] / ((short.seconds - start_up) / sizes[1])
        yield Figure(name, long.seconds, "s")
        yield Figure(f"{name}, time for each event, long log / short", slower, at_most=NO_SLOWER)
        yield Figure(f"{name}, peak memory", long.mebibytes, "MiB")
        larger = long.mebibytes / short.mebibytes
        yield Figure(f"{name}, peak memory, long log / short", larger, at_most=NO_SLOWER)
