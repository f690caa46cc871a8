"""Who stands behind an event: who gave its command, who proposed it, and whose bid it was."""

from bisect import bisect_right
from dataclasses import dataclass
from typing import Any

from pydantic_core import from_json

from consumers.log.chain import restated_id, unseal
from consumers.log.store import StoredCommand
from domain.core.ledger import path
from domain.model.auctions.events import BidSubmitted
from domain.model.corrections import STEP_OF
from domain.record import Record, read_record
from enquiries.past import Past
from projections.approvals import PROPOSALS, ProposalRow
from projections.auctions import AUCTIONS
from projections.corrections import corrections


@dataclass(frozen=True)
class Author:
    by: str | None = None
    # For a step under four eyes, `by` is its approver.
    proposer: str | None = None
    proposal: str | None = None
    bidder: str | None = None


class Authors:
    """An event that a correction has restated keeps the author of its own command."""

    def __init__(self, then: Past) -> None:
        self._then, self._store = then, then.store
        self._approved = {
            row.closed_position: row
            for _, row in then.views.scan(PROPOSALS)
            if row.standing == "approved" and row.closed_position
        }
        self.approvers = {row.closed_by for row in self._approved.values()}
        # An approval is the first event of its command, and the step's own follow it.
        self._starts = sorted(self._approved)
        self._ends: dict[int, int] = {}
        self._corrections = corrections(then.views)

    def of(self, position: int, by: str | None) -> Author:
        """`by` is the event's own `commandby`, which a command with sealed fields lacks."""
        correction = next((x for x in self._corrections if x.first <= position <= x.last), None)
        approval = self._approval(position)
        if not correction and (approval or by):
            return approval or Author(by)
        [row] = self._store.records(position - 1, 1)
        record = read_record(row.state, row.topic, position)
        if correction:
            author = self._restated(record) or approval or Author(correction.by)
        else:
            author = _giver(self._store.command_at(position))
        return self._of_bid(record, author) if isinstance(record.data, BidSubmitted) else author

    def _approval(self, position: int) -> Author | None:
        if not (at := bisect_right(self._starts, position)):
            return None
        start = self._starts[at - 1]
        if start not in self._ends:
            command = self._store.command_at(start)
            self._ends[start] = command.position if command else start
        return _both(self._approved[start]) if position <= self._ends[start] else None

    def _restated(self, record: Record[Any]) -> Author | None:
        if not (id := restated_id(record, self._store)):
            return None
        if stored := self._store.command(id):
            return _giver(stored)
        proposal = self._then.views.get(PROPOSALS, id.removeprefix(STEP_OF))
        return _both(proposal) if proposal and id.startswith(STEP_OF) else None

    def _of_bid(self, record: Record[BidSubmitted], author: Author) -> Author:
        """Whose it was stays sealed until the auction is won."""
        auction = self._then.views.get(AUCTIONS, path(record.data.default, record.data.auction))
        if auction is None or auction.status != "closed":
            return Author()
        bids = vars(unseal(record, self._store.command_at(record.position)))["bids"]
        return Author(author.by, bidder=next(x for x, bid in bids.items() if not bid.submitted_by))


def _both(proposal: ProposalRow) -> Author:
    return Author(proposal.closed_by, proposal.proposer, proposal.proposal)


def _giver(command: StoredCommand | None) -> Author:
    return Author(from_json(command.sealed)["command"].get("by") if command else None)
