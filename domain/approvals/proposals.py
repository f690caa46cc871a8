"""Proposing a step, and approving or rejecting it."""

import unicodedata
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import Field, PlainSerializer, PlainValidator, WithJsonSchema, model_validator
from pydantic.json_schema import SkipJsonSchema

from domain.approvals.controls import guarded_step
from domain.approvals.figures import effects_of, fingerprint, gives_the_same, rehearse
from domain.approvals.summary import summarise
from domain.core.command import Command
from domain.core.errors import Refusal
from domain.core.times import LocalTime
from domain.core.values import Id, Text
from domain.model.books import Books
from domain.model.corrections import SealedCommandAmended
from domain.model.proposal import (
    Effect,
    Proposal,
    ProposalApproved,
    ProposalRejected,
    StepProposed,
    StepSealed,
)


class Authenticated(str):
    """A `by` that came from a credential. Nothing that is read from a file or a message is one."""


class SignedCommand(Command):
    """A part in four eyes. It counts only if a credential says who took it."""

    # The step may be one that does.
    reads_log: ClassVar[bool] = True
    # The same for a person under any name. It comes from the credential, so no sender is shown it.
    identity: SkipJsonSchema[Id | None] = None

    @property
    def person(self) -> str:
        if not isinstance(self.by, Authenticated):
            raise Refusal(
                "credential_required",
                f"{self.type} needs a credential, since anyone can type a name in `by`; use the "
                f"console, the HTTP API or `backstop {self.type}`",
            )
        return str(self.by)

    def is_proposer(self, proposal: Proposal) -> bool:
        if self.identity and self.identity == proposal.identity:
            return True
        return same_person(self.person, proposal.proposer)

    def pending(self, books: Books, name: str) -> Proposal:
        proposal = books.peek(Proposal, name)
        if not proposal.exists:
            raise Refusal("unknown_proposal", f"there is no proposal {name}")
        if proposal.standing != "pending":
            raise Refusal("proposal_closed", f"the proposal {name} has been {proposal.standing}")
        if self.at is not None:
            message = f"{self.type} takes no `at`: the business time is the proposer's to choose"
            raise Refusal("time_is_proposed", message)
        if proposal.dated:
            books.at = proposal.modified_on
        return proposal


def same_person(one: str, other: str) -> bool:
    first, second = (unicodedata.normalize("NFKC", x).casefold().split() for x in (one, other))
    return first == second


def _proposed(data: object) -> Command:
    # The parser knows every command, this one included, so it cannot be imported any sooner.
    from domain.parsing import Invalid, parse_command

    try:
        command = data if isinstance(data, Command) else parse_command(data)
    except Invalid as invalid:
        raise ValueError(str(invalid)) from None
    if isinstance(command, SignedCommand):
        raise ValueError(f"{command.type} cannot itself be proposed")
    if command.id or command.at or command.by:
        raise ValueError("give `id`, `at` and `by` to the proposal, not to the command inside it")
    return command


class Propose(SignedCommand):
    """Put a command before a second person, with the figures that it would give."""

    type: Literal["propose"]
    proposal: Id
    command: Annotated[
        Command,
        PlainValidator(_proposed),
        PlainSerializer(lambda command: command.content(), return_type=dict[str, Any]),
        WithJsonSchema({"type": "object", "description": "Any other command"}),
    ]
    reason: Text | None = Field(None, description="A note for the approver")

    @model_validator(mode="before")
    @classmethod
    def _dated_as_its_command(cls, data: Any) -> Any:
        inner = data.get("command") if isinstance(data, dict) else None
        if isinstance(inner, dict) and "at" in inner and data.get("at") is None:
            rest = {name: value for name, value in inner.items() if name != "at"}
            return data | {"at": inner["at"], "command": rest}
        return data

    def placed(self, local: LocalTime) -> Self:
        step = self.command.model_copy(update={"at": self.at}).placed(local)
        return self.model_copy(
            update={"at": step.at, "command": step.model_copy(update={"at": None})}
        )

    def decide(self, books: Books) -> None:
        proposer, proposal = self.person, books.peek(Proposal, self.proposal)
        if proposal.exists:
            raise Refusal("proposal_exists", f"there is already a proposal {self.proposal}")
        changes = rehearse(self.command, books)
        step = guarded_step(changes)
        if step is None:
            # A proposal is public, so it must not be a way to show a bid, or an auction's result.
            message = f"{self.command.type} needs no second person here; give it directly"
            raise Refusal("approval_not_needed", message)
        effects = effects_of(changes, books.local)
        summary, shown = summarise(changes, effects)
        content = self.command.content()
        is_sealed = any(isinstance(each.event, SealedCommandAmended) for each in changes)
        event = StepProposed(
            proposal=self.proposal,
            proposer=proposer,
            command={"type": self.command.type} if is_sealed else content,
            identity=self.identity,
            step=step,
            reason=self.reason,
            dated=self.at is not None,
            effects=shown,
            summary=summary,
            figures=fingerprint(effects),
            data_hashes=tuple(hash for change in changes for hash in change.event.bulk()),
        )
        books.emit(proposal, event)
        if is_sealed:
            books.emit(proposal, StepSealed(proposal=self.proposal, command=content))


class Approve(SignedCommand):
    """Approve another person's proposal, which takes effect if its figures are still the same."""

    type: Literal["approve"]
    proposal: Id
    figures: Id = Field(description="The hash of the figures that the approver was shown")

    def decide(self, books: Books) -> None:
        approver, proposal = self.person, self.pending(books, self.proposal)
        if self.is_proposer(proposal):
            message = f"{approver} made the proposal {self.proposal}, so another must approve it"
            raise Refusal("own_proposal", message)
        if self.figures != proposal.figures:
            message = f"those are not the figures of the proposal {self.proposal}"
            raise Refusal("wrong_figures", message)
        approved = ProposalApproved(
            proposal=self.proposal,
            proposer=proposal.proposer,
            approver=approver,
            figures=self.figures,
        )
        books.emit(proposal, approved)
        take_step(proposal, books)


def take_step(proposal: Proposal, books: Books) -> tuple[Effect, ...]:
    """Decide the proposed command, provided that it gives the figures that were proposed."""
    before = len(books.changes)
    lapsed = f"the proposal {proposal.name} has lapsed"
    try:
        _proposed(proposal.command).decide(books)
    except Refusal as refusal:
        raise Refusal("proposal_lapsed", f"{lapsed}: {refusal.message}", refusal.rule) from None
    changes = books.changes[before:]
    effects, earlier = effects_of(changes, books.local), proposal.earlier_effects
    if fingerprint(effects) != proposal.figures and not gives_the_same(
        changes, earlier, books.local
    ):
        raise Refusal("proposal_lapsed", f"{lapsed}: its figures have changed; propose it again")
    return effects


def in_full(name: str, books: Books) -> tuple[Effect, ...]:
    """All the effects of a pending proposal, or why it has lapsed. This spoils the books."""
    proposal = books.peek(Proposal, name)
    if proposal.dated:
        books.at = proposal.modified_on
    return take_step(proposal, books)


class Reject(SignedCommand):
    """Close a proposal without effect. From the person who made it, this withdraws it."""

    type: Literal["reject"]
    proposal: Id
    reason: Text | None = None

    def decide(self, books: Books) -> None:
        rejecter, proposal = self.person, self.pending(books, self.proposal)
        event = ProposalRejected(
            proposal=self.proposal,
            rejecter=rejecter,
            withdrawn=self.is_proposer(proposal),
            reason=self.reason,
        )
        books.emit(proposal, event)
