"""No answer holds an open auction's bids until the log has recorded who was shown them."""

from collections.abc import Iterable
from uuid import uuid4

from consumers.log.read_models import current
from domain.auctions.viewing import ViewBids
from domain.core.ledger import path
from enquiries.past import NOW, past
from infra.access.callers import Caller
from infra.http.backend import Backend
from infra.http.problems import Problem
from projections.auctions import AUCTIONS


def record_look(backend: Backend, caller: Caller, default: str, auction: str) -> int:
    """The position of the record. Call it while `deciding`."""
    fields = {"type": "view_bids", "id": uuid4().hex, "default": default, "auction": auction}
    look = ViewBids.model_validate(fields)
    outcome = backend.system.writer.submit(caller.sign(look))
    if outcome.code == "out_of_order":
        # The default has a step that is dated ahead, and nothing may be dated before that.
        with past(backend.store, NOW) as now:
            look = look.model_copy(update={"at": now.latest(), "confirm": ("future_date",)})
        outcome = backend.system.writer.submit(caller.sign(look))
    backend.metrics.count("http", outcome)
    if outcome.position is None:
        raise Problem(409, str(outcome.code), str(outcome.message), rule=outcome.rule)
    return outcome.position


def record_looks(backend: Backend, caller: Caller, shown: Iterable[tuple[str, str]]) -> None:
    """`shown` names, by default and auction, each whose bids a trial's answer holds.

    One that has really been won, or that only the trial has opened or bid in, has no secret.
    """
    with current(backend.store) as views:
        rows = {which: views.get(AUCTIONS, path(*which)) for which in shown}
    for which, row in rows.items():
        if row and row.status == "open" and row.bids_received:
            with backend.deciding():
                record_look(backend, caller, *which)
