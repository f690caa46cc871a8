"""The one way from a command to its events, whatever channel it came by."""

from domain.approvals.controls import refuse_if_guarded
from domain.approvals.figures import effects_of, fingerprint
from domain.approvals.proposals import Approve, Propose, SignedCommand
from domain.core.command import Command
from domain.core.errors import Inconsistent, Refusal
from domain.model.books import Books
from domain.model.controls import Controls
from domain.model.proposal import ProposalApproved, StepProposed
from domain.model.whole_units import in_whole_units
from domain.slips.checks import look_for_slips
from domain.slips.respelling import respelled
from domain.slips.strict import require_confirmation


def decide(command: Command, books: Books) -> None:
    """By the rules and four eyes. This is all that a recorded command meets, if decided again."""
    # Read first, and whatever the command's date: neither lifting them nor back-dating escapes.
    four_eyes = books.peek(Controls).four_eyes
    in_whole_units(command, books, command.decide)
    if not books.changes:
        raise Inconsistent(f"{command.type} was accepted and left no event")
    if four_eyes and not isinstance(command, SignedCommand):
        refuse_if_guarded(command, books)


def decide_new(command: Command, books: Books) -> None:
    """A command that has just been sent, whose sender can still be warned."""
    strict = books.peek(Controls).strict
    step = command.command if isinstance(command, Propose) else command
    look_for_slips(command, books)
    decide(command, books)
    _require_currency(command.expected_currency, books)
    _require_figures(command.expected_figures or step.expected_figures, books)
    # An approver is told of a step's warnings, which its proposer has already had to confirm.
    if strict and not isinstance(command, Approve):
        require_confirmation(command.confirm + step.confirm, books.warnings)


def try_out(command: Command, books: Books) -> None:
    """For a preview or a what-if: the events and warnings, with no second person or confirming."""
    command = command.placed(books.local)
    command = respelled(command, books)
    look_for_slips(command, books)
    in_whole_units(command, books, command.decide)
    _require_currency(command.expected_currency, books)
    _require_figures(command.expected_figures, books)


def _require_currency(expected: str | None, books: Books) -> None:
    if expected is None:
        return
    used = sorted({x for each in books.changes if (x := getattr(each.event, "currency", None))})
    if used and expected not in used:
        message = f"the amount is given in {expected}, and would be taken as {' or '.join(used)}"
        raise Refusal("wrong_currency", message)


def _require_figures(expected: str | None, books: Books) -> None:
    if expected is None:
        return
    # What is previewed is a step, whether it is then given directly, proposed or approved.
    of_step = (x.event for x in books.changes)
    figures = next(
        (x.figures for x in of_step if isinstance(x, StepProposed | ProposalApproved)), None
    )
    if expected != (figures or fingerprint(effects_of(books.changes, books.local))):
        message = "the figures are no longer those of the preview; preview the command again"
        raise Refusal("figures_changed", message)
