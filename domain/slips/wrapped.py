"""A command that is given inside another is checked too."""

from domain.approvals.proposals import Approve, Propose
from domain.core.command import COMMAND_TYPES
from domain.model.books import Books
from domain.model.proposal import Proposal
from domain.slips.checks import before, look_for_slips


@before(Propose)
def _proposed(command: Propose, books: Books) -> None:
    look_for_slips(command.command, books)


@before(Approve)
def _approved(command: Approve, books: Books) -> None:
    proposal = books.peek(Proposal, command.proposal)
    if proposal.exists and proposal.standing == "pending":
        books_then = books.dated(proposal.modified_on if proposal.dated else books.at)
        kind = COMMAND_TYPES[proposal.command["type"]]
        step = kind.model_validate(proposal.command | {"at": books_then.at})
        look_for_slips(step, books_then)
