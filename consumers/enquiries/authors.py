"""Who stands behind an event: who gave its command, who proposed it, and whose bid it was."""

from bisect import bisect_right
from dataclasses import dataclass

from pydantic_core import from_json

from consumers.enquiries.past import Past
from domain.core.ledger import path
from projections.approvals import PROPOSALS
from projections.auctions import AUCTIONS


@dataclass(frozen=True)
class Author:
    by: str | None = None
    # For a step under four eyes, `by` is its approver.
    proposer: str | None = None
    proposal: str | None = None
    bidder: str | None = None


class Authors:
    def __init__(self, then: Past) -> None:
        self._then = then
        self._approved = {
            row.closed_position: row
            for _, row in then.views.scan(PROPOSALS)
            if row.standing == "approved" and row.closed_position
        }
        # An approval is the first event of its command, and the step's own follow it.
        self._starts = sorted(self._approved)
        self._ends: dict[int, int] = {}

    def of(self, position: int, by: str | None) -> Author:
        if at := bisect_right(self._starts, position):
            start = self._starts[at - 1]
            if start not in self._ends:
                command = self._then.store.command_at(start)
                self._ends[start] = command.position if command else start
            if position <= self._ends[start]:
                row = self._approved[start]
                return Author(row.closed_by, row.proposer, row.proposal)
        return Author(by) if by else self._sealed(position)

    def _sealed(self, position: int) -> Author:
        """A command with sealed fields has no public author. A bid's is kept until it is won."""
        stored = self._then.store.command_at(position)
        command = from_json(stored.sealed)["command"] if stored else {}
        if command.get("type") != "submit_bid":
            return Author(command.get("by"))
        auction = self._then.views.get(AUCTIONS, path(command["default"], command["auction"]))
        if auction is None or auction.status != "closed":
            return Author()
        return Author(command.get("by"), bidder=command["member"])
