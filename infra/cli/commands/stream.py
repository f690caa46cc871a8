"""`backstop publish`, `project` and `intake`: the loops between the log and Kafka."""

import argparse
import os
from contextlib import ExitStack
from functools import partial

from domain.core.errors import Malformed
from infra.cli.options import Args, Commands, print_json, subcommand, whole

_SECURITY = "TLS and SASL are set by BACKSTOP_KAFKA_* variables: see docs/operations.md."
_LOOPS = {
    "publish": (
        "relay the log to the Kafka topic backstop.events",
        "It goes on from the topic's last event, so it is safe to restart and to run twice.",
        "Events published",
    ),
    "project": (
        "build the read models from backstop.events alone",
        "Read them with `backstop state --views DB`.",
        "Messages read",
    ),
    "intake": (
        "submit the commands on backstop.commands",
        "Each is answered on backstop.results. One that is malformed also goes to "
        "backstop.dead-letters.",
        "Messages answered",
    ),
}


def add(commands: Commands) -> None:
    for name, (summary, more, _) in _LOOPS.items():
        parser = subcommand(commands, name, partial(run, name), summary, f"{more} {_SECURITY}")
        if name == "project":
            parser.add_argument(
                "--views", required=True, metavar="DB", help="the database to fill; not the log's"
            )
            parser.set_defaults(checks_log_id=True)  # Its database is empty at first.
        add_kafka(parser)
        parser.add_argument("--once", action="store_true", help="stop when caught up")
        parser.add_argument(
            "--metrics", type=_address, metavar="[HOST:]PORT", help="serve /metrics and /health"
        )
        parser.add_argument(
            "--lease",
            type=whole(1, 3600),
            default=15,
            metavar="SECONDS",
            help="how long a standby waits for this process if it freezes (default: %(default)s)",
        )
        add_log_level(parser)


def add_kafka(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--kafka",
        default=os.environ.get("BACKSTOP_KAFKA"),
        metavar="HOST:PORT",
        help="a broker, or several with commas between (default: $BACKSTOP_KAFKA)",
    )
    parser.add_argument(
        "--topic-prefix",
        default=os.environ.get("BACKSTOP_TOPIC_PREFIX") or "backstop",
        metavar="NAME",
        help="use NAME.events and so on (default: $BACKSTOP_TOPIC_PREFIX, then backstop)",
    )


def add_log_level(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--log-level",
        choices=("debug", "info", "warning", "error"),
        default="info",
        help="of the JSON logs on standard error (default: info)",
    )


def _address(text: str) -> tuple[str, int]:
    host, _, port = text.rpartition(":")
    if not (port.isascii() and port.isdigit() and 0 < int(port) < 65536):
        raise argparse.ArgumentTypeError(f"{text!r} is not a port, or HOST:PORT")
    return host.strip("[]") or "127.0.0.1", int(port)


def run(name: str, args: Args) -> int:
    from infra.daemon.stopping import stop_on_signals

    if not args.kafka:
        raise Malformed("give --kafka HOST:PORT, or set BACKSTOP_KAFKA")
    # Signals are caught first, so that a stop during the slow imports is a clean one too.
    with stop_on_signals() as stop, ExitStack() as stack:
        from infra.daemon.logs import structured_logs
        from infra.daemon.metrics import Metrics
        from infra.daemon.runner import Runner
        from infra.daemon.watching import watched
        from infra.kafka.settings import read_settings
        from infra.streaming import LOOPS, Process

        settings, metrics = read_settings(args.kafka, args.topic_prefix, os.environ), Metrics()
        stack.enter_context(structured_logs(args.log_level))
        if args.metrics:
            stack.enter_context(watched(metrics.registry, metrics.health, *args.metrics))
        db = args.views if name == "project" else args.db
        loop, lease = LOOPS[name](Process(db, settings, metrics, stack, args.lease, args.log_id))
        done = Runner(name, loop, stop, metrics, lease.is_held, lease.close).run(once=args.once)
    if args.json:
        print_json({"messages": done})
    else:
        print(f"{_LOOPS[name][2]}: {done:,}")
    return 0
