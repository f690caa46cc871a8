"""Putting a recent slip right, in a long log and in a short one."""

import shutil
from collections.abc import Iterator
from contextlib import ExitStack
from functools import partial
from itertools import count
from pathlib import Path

from backstop import Backstop
from benchmarks.figures import Figure, in_turns
from benchmarks.history import Json
from benchmarks.workbench import Workbench, cost_of

SHORT, TARGET = 10_000, 3
LOSS = {"type": "record_loss", "default": "YESTERDAY", "service": "swapclear"}
# Ordinary commands since the slip.
SINCE = 20


def corrections(bench: Workbench) -> Iterator[Figure]:
    """correcting yesterday's loss: the whole log against ten thousand events"""
    amounts = count(900_000_000, 1_000_000)

    def correction() -> Json:
        replace = {"slip": LOSS | {"amount": next(amounts)}}
        return {"type": "correct", "reason": "Mistyped", "replace": replace}

    def submit(backstop: Backstop) -> None:
        _accept(backstop, correction())

    def run(db: Path) -> None:
        cost_of("run", "--db", db, bench.file("correction", [correction()]))

    with ExitStack() as stack:
        dbs, opened = [bench.scratch / f"corrected-{name}.db" for name in ("long", "short")], []
        for db, events in zip(dbs, (bench.events, min(SHORT, bench.events // 2)), strict=True):
            shutil.copy(bench.log(events), db)
            stack.callback(db.unlink)
            opened.append(stack.enter_context(Backstop(db)))
            for command in _yesterday(opened[-1]):
                _accept(opened[-1], command)
        submits, runs = [partial(submit, x) for x in opened], [partial(run, x) for x in dbs]
        for name, works in (("a correction", submits), ("`backstop run` of one", runs)):
            long, short = in_turns(5, *works)
            yield Figure(name, 1000 * long, "ms")
            yield Figure(f"{name}, long log / short", long / short, at_most=TARGET)


def _yesterday(backstop: Backstop) -> Iterator[Json]:
    """A default that reaches the survivors, and then some routine business."""
    state = backstop.state()
    gone = {each["member"] for each in state["defaults"].values()}
    defaulter, *others = sorted(state["services"]["swapclear"]["members"].keys() - gone)
    default = {"default": LOSS["default"]}
    yield {"type": "issue_default_notice", **default, "member": defaulter, "ground": "5(a)"}
    yield LOSS | {"id": "slip", "amount": 2_000_000_000}
    for step in ("certify_default_loss", "issue_rule19_certificate", "attribute_losses"):
        yield {"type": step, **default}
    for member in others[:SINCE]:
        change = {"service": "swapclear", "member": member, "amount": 50_000_000, "paid": True}
        yield {"type": "set_contribution", **change}


def _accept(backstop: Backstop, command: Json) -> None:
    outcome = backstop.submit(command)
    assert outcome.status == "accepted", outcome
