"""Play one story with four eyes on, and print what each step and each query cost, as JSON."""

import argparse
import json
import os
import resource
import sys
import time
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager, redirect_stdout
from itertools import groupby
from pathlib import Path

from benchmarks.history import Json
from benchmarks.stories import STORIES, Size, story
from consumers.log.batches import submit_all
from consumers.log.read_models import current
from domain.approvals.proposals import Authenticated
from domain.parsing import parse_command
from infra.cli.main import main as backstop
from infra.garbage import seldom_collected
from infra.wiring import System, wire
from projections.approvals import PROPOSALS

SURVIVOR = "BANK0001"
QUERIES = [
    ["state"],
    ["deadlines"],
    ["waterfall", "D1"],
    ["losses", "D1"],
    ["accounts", "D1"],
    ["auctions", "D1"],
    ["statement", SURVIVOR],
    ["explain", SURVIVOR],
    ["documents"],
    ["proposals"],
    ["verify"],
    ["rebuild"],
]


class Costs:
    """Seconds of this process's CPU time, by name."""

    def __init__(self) -> None:
        self.seconds: dict[str, float] = defaultdict(float)

    @contextmanager
    def of(self, name: str) -> Iterator[None]:
        start = time.process_time()
        yield
        self.seconds[name] += time.process_time() - start


def play(system: System, commands: Iterable[Json], costs: Costs) -> None:
    """Four eyes come on with the default. A step that needs them is proposed and approved."""
    for kind, run in groupby(commands, lambda command: str(command["type"])):
        given = list(run)
        if kind == "issue_default_notice":
            on = {"type": "set_four_eyes", "id": "on", "at": given[0]["at"], "required": True}
            _sign(system, "Olive", on)
        with costs.of(kind):
            parsed = [parse_command(command) for command in given]
            outcomes = list(submit_all(system.writer, parsed, keep_going=True))
            for command, outcome in zip(given, outcomes, strict=True):
                if outcome.code == "approval_required":
                    _with_approval(system, command)
                else:
                    assert outcome.status == "accepted", (kind, outcome)


def _with_approval(system: System, command: Json) -> None:
    name = command["id"]
    step = {field: value for field, value in command.items() if field != "id"}
    _sign(system, "Olive", {"type": "propose", "id": name, "proposal": name, "command": step})
    with current(system.store) as views:
        proposal = views.get(PROPOSALS, name)
    assert proposal
    approval = {"id": f"{name} approved", "proposal": name, "figures": proposal.figures}
    _sign(system, "Arthur", {"type": "approve", **approval})


def _sign(system: System, person: str, command: Json) -> None:
    signed = parse_command(command).model_copy(update={"by": Authenticated(person)})
    outcome = system.writer.submit(signed)
    assert outcome.status == "accepted", (command["type"], outcome)


def ask(db: str, costs: Costs) -> None:
    with Path(os.devnull).open("w") as nowhere, redirect_stdout(nowhere):
        for query in QUERIES:
            with costs.of(f"`{query[0]}`"):
                assert backstop([*query, "--json", "--db", db]) == 0


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.play", description=__doc__)
    parser.add_argument("story", choices=STORIES)
    parser.add_argument("db", help="a new SQLite file, or the URL of an empty PostgreSQL database")
    parser.add_argument("--scale", type=float, default=1, help=f"times {Size()}")
    args, costs = parser.parse_args(), Costs()
    with seldom_collected():
        with closing(wire(args.db, create=True)) as system:
            play(system, story(args.story, Size().times(args.scale)), costs)
        ask(args.db, costs)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    mebibytes = peak / (2**20 if sys.platform == "darwin" else 2**10)
    print(json.dumps({"seconds": costs.seconds, "mebibytes": mebibytes}))


if __name__ == "__main__":
    main()
