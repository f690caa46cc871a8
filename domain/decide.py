"""The one way from a command to its events, whatever channel it came by."""

from domain.approvals.controls import refuse_if_guarded
from domain.approvals.proposals import SignedCommand
from domain.core.command import Command
from domain.core.errors import Inconsistent
from domain.model.books import Books
from domain.model.controls import Controls


def decide(command: Command, books: Books) -> None:
    # Read first, and whatever the command's date: neither lifting them nor back-dating escapes.
    four_eyes = books.peek(Controls).four_eyes
    command.decide(books)
    if not books.changes:
        raise Inconsistent(f"{command.type} was accepted and left no event")
    if four_eyes and not isinstance(command, SignedCommand):
        refuse_if_guarded(command, books)
