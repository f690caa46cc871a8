"""Whether four eyes are required, and which steps they are required for."""

from collections.abc import Iterable
from typing import Literal

from pydantic import Field

from domain.core.aggregate import Change
from domain.core.command import Command
from domain.core.errors import Refusal
from domain.model.books import Books
from domain.model.clearing_house import RulebookAdopted
from domain.model.controls import Controls, FourEyesSet
from domain.model.fund.state import CallsChanged

# Money that enters or leaves these accounts has been attributed to someone, or given back.
_ATTRIBUTED = ("applied/", "haircut/", "recovered/")
# Any event with one of these in its topic.
_BY_TOPIC = {
    "notice": "a notice",
    "loss_distribution_started": "a notice",
    "loss_distribution_extended": "a notice",
    "voluntary_payments_invited": "a notice",
    "insufficient_resources": "a notice",
    "certifi": "a certificate",
    "attributed": "an attribution",
    "final_account": "an attribution",
    "redetermined": "an attribution",
    "levied": "a call",
    "correction_made": "a correction",
    "four_eyes": "a change to four eyes",
}


class SetFourEyes(Command):
    """Require a second person for notices, certificates, attributions and calls.

    Lifting the requirement needs a second person too.
    """

    type: Literal["set_four_eyes"]
    required: bool = Field(description="Whether a second person is needed")

    def decide(self, books: Books) -> None:
        books.emit(books.get(Controls), FourEyesSet(required=self.required))


def guarded_step(changes: Iterable[Change]) -> str | None:
    """What makes these events need a second person, if anything does.

    A command is judged by what it does and not by its name, so a new one cannot slip past.
    """
    return next(filter(None, map(_guarded, changes)), None)


def _guarded(change: Change) -> str | None:
    event = change.event
    for word, step in _BY_TOPIC.items():
        if word in event.topic:
            return step
    if any(name.startswith(_ATTRIBUTED) for x in event.postings for name in (x.source, x.target)):
        return "an attribution"
    # A call's number is the fund's version when it was made.
    if isinstance(event, CallsChanged) and any(
        call.number == change.originator_version for call in event.calls
    ):
        return "a call"
    if isinstance(event, RulebookAdopted) and not event.implied:
        return "a change of rulebook"
    return None


def refuse_if_guarded(command: Command, books: Books) -> None:
    if step := guarded_step(books.changes):
        raise Refusal(
            "approval_required",
            f"{command.type} makes {step}, which needs a second person; give it inside `propose`",
        )
