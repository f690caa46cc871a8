"""A real PostgreSQL and a real Kafka broker, on this machine."""

import json
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing
from functools import partial
from threading import Thread
from uuid import uuid4

import psycopg
from kafka import KafkaConsumer, KafkaProducer, TopicPartition
from psycopg.conninfo import conninfo_to_dict

from backstop import Backstop
from benchmarks.baseline import NO_COPIES, Baseline
from benchmarks.figures import Figure, delays, seconds
from benchmarks.history import Json
from benchmarks.workbench import Workbench, run_all, running
from benchmarks.writing import A_TURN, OPENING, compared, rates

PACED_COMMANDS, A_SECOND = 400, 20
PATIENCE_SECONDS = 120


def postgres(bench: Workbench) -> Iterator[Figure]:
    """the same commands on PostgreSQL, with the baseline there too"""
    url = bench.services["postgres"]
    with psycopg.connect(url, autocommit=True) as connection:
        for schema in ("baseline", "tuned"):
            connection.execute(f"CREATE SCHEMA IF NOT EXISTS {schema}")
    given = conninfo_to_dict(url)
    settings = {f"POSTGRES_{x.upper()}": str(given.get(x, "")) for x in given}
    settings = {"POSTGRES_PASSWORD": "unused"} | settings
    settings["PERSISTENCE_MODULE"] = "eventsourcing.postgres"
    with (
        Backstop(url, create=True) as backstop,
        Baseline(POSTGRES_SCHEMA="baseline", **settings) as baseline,
        Baseline(POSTGRES_SCHEMA="tuned", **settings, **NO_COPIES) as tuned,
    ):
        ours, theirs, best = rates(bench, partial(run_all, backstop), baseline.run, tuned.run)
        yield from compared(ours, theirs, best, target=None)
        rate = {"type": "set_fx_rate", "base": "GBP", "quote": "EUR", "rate": "1.2"}
        yield from delays("one command", [seconds(backstop.submit, rate) for _ in range(200)])
        spent = seconds(partial(backstop.replay, from_start=True))
        yield Figure("full replay", backstop.state()["position"] / spent, "events/s")


def kafka(bench: Workbench) -> Iterator[Figure]:
    """commands through `intake` to SQLite, and through `publish` to a consumer"""
    broker, prefix, db = bench.services["kafka"], uuid4().hex, bench.scratch / "kafka.db"
    options = ("--db", db, "--kafka", broker, "--topic-prefix", prefix, "--log-level", "error")
    commands = [each | {"id": f"c{number}"} for number, each in enumerate(bench.sample)]

    def once(loop: str) -> None:
        with running("backstop", loop, *options, "--once") as process:
            assert process.wait() == 0

    once("intake")  # It makes the topics.
    with ExitStack() as stack:
        producer = stack.enter_context(closing(KafkaProducer(bootstrap_servers=broker)))
        results = stack.enter_context(closing(_consumer(broker, f"{prefix}.results")))

        def send(command: Json) -> None:
            producer.send(f"{prefix}.commands", json.dumps(command).encode())

        def drain(some: list[Json]) -> float:
            """Seconds for `intake` to start, answer these commands and stop."""
            for command in some:
                send(command)
            producer.flush()
            spent = seconds(once, "intake")
            assert all(json.loads(next(results).value)["status"] == "accepted" for _ in some)
            return spent

        baselines = [
            stack.enter_context(Baseline.on_sqlite(bench.scratch / f"{name}.db", **settings))
            for name, settings in (("beside-kafka", {}), ("tuned-beside-kafka", NO_COPIES))
        ]
        for baseline in baselines:
            baseline.run(bench.file("turn", bench.sample[:OPENING]))
        # They read a file, before and after.
        turn = bench.file("turn", bench.sample[OPENING : OPENING + 2 * A_TURN])
        before = [seconds(baseline.run, turn) for baseline in baselines]
        start_up = drain(commands[:1])
        waiting = commands[1:-PACED_COMMANDS]
        ours = len(waiting) / (drain(waiting) - start_up)
        theirs, tuned = (
            4 * A_TURN / (spent + seconds(baseline.run, turn))
            for spent, baseline in zip(before, baselines, strict=True)
        )
        yield from compared(ours, theirs, tuned)

        once("publish")
        events = stack.enter_context(closing(_consumer(broker, f"{prefix}.events")))
        events.seek_to_end()
        events.position(TopicPartition(f"{prefix}.events", 0))
        for loop in ("intake", "publish"):
            stack.enter_context(running("backstop", loop, *options))
        first, *paced = commands[-PACED_COMMANDS:]
        send(first)
        _arrivals(events, 1)
        sent: dict[str, float] = {}

        def send_steadily() -> None:
            start = time.perf_counter()
            for number, command in enumerate(paced):
                # Timed from when it was due, so that a slow sender cannot hide a delay.
                due = sent[command["id"]] = start + number / A_SECOND
                time.sleep(max(0, due - time.perf_counter()))
                send(command)

        Thread(target=send_steadily, daemon=True).start()
        arrived = _arrivals(events, len(paced))
        name = f"command to consumer at {A_SECOND}/s"
        yield from delays(name, [arrived[id] - sent[id] for id in sent])


def _consumer(broker: str, topic: str) -> KafkaConsumer:
    consumer = KafkaConsumer(
        bootstrap_servers=broker,
        auto_offset_reset="earliest",
        consumer_timeout_ms=1000 * PATIENCE_SECONDS,
    )
    consumer.assign([TopicPartition(topic, 0)])
    return consumer


def _arrivals(events: KafkaConsumer, commands: int) -> dict[str, float]:
    """When the last event of each of the next commands reached the consumer."""
    arrived: dict[str, float] = {}
    while len(arrived) < commands:
        if (event := json.loads(next(events).value))["endscommand"]:
            arrived[event["commandid"]] = time.perf_counter()
    return arrived
