"""A step that waits for a second person."""

from dataclasses import field
from typing import Any, ClassVar, Literal

from domain.core.aggregate import Aggregate
from domain.core.event import Event
from domain.core.money import Money
from domain.core.values import Frozen


class Effect(Frozen):
    """An event that a command would emit, less its sealed fields and its times of day."""

    type: str
    subject: str
    data: dict[str, Any]


class Summary(Frozen):
    """All that a step would do, in brief."""

    # How many events of each type.
    events: dict[str, int]
    # What each account would gain or lose: by currency, then account.
    net: dict[str, dict[str, Money]]
    # Whether the proposal's `effects` leave anything out.
    abridged: bool


ProposalStatus = Literal["pending", "approved", "rejected", "withdrawn"]


class Proposal(Aggregate):
    kind: ClassVar[str] = "proposal"
    lasting: ClassVar[bool] = True

    command: dict[str, Any] = field(default_factory=dict)
    proposer: str = ""
    identity: str | None = None
    figures: str = ""
    dated: bool = False
    standing: ProposalStatus = "pending"
    # Kept only if the first release proposed it, whose events had fewer fields than today's.
    earlier_effects: tuple[Effect, ...] = ()


class StepProposed(Event, topic="step_proposed.v1"):
    """A command awaits a second person. `figures` is the hash of all the effects it would have."""

    proposal: str
    proposer: str
    command: dict[str, Any]
    step: str
    reason: str | None
    # Whether the proposer chose the business time, which is then that of the approval too.
    dated: bool
    effects: tuple[Effect, ...]
    figures: str
    data_hashes: tuple[str, ...] = ()
    summary: Summary | None = None
    # A hash of what an OpenID provider knows the proposer by, under whatever name.
    identity: str | None = None

    def apply(self, proposal: Proposal) -> None:
        proposal.command = self.command
        proposal.proposer, proposal.identity = self.proposer, self.identity
        proposal.figures = self.figures
        proposal.dated = self.dated
        proposal.earlier_effects = () if self.summary else self.effects

    def bulk(self) -> tuple[str, ...]:
        return self.data_hashes


class StepSealed(Event, topic="step_sealed.v1"):
    """A proposed command holds a bid or the like, so its proposal shows only its type."""

    sealed: ClassVar[frozenset[str]] = frozenset({"command"})

    proposal: str
    command: dict[str, Any] | None = None

    def apply(self, proposal: Proposal) -> None:
        proposal.command = self.command or proposal.command


class ProposalApproved(Event, topic="proposal_approved.v1"):
    """A second person has approved the figures. The command's other events are the step itself."""

    proposal: str
    proposer: str
    approver: str
    figures: str

    def apply(self, proposal: Proposal) -> None:
        proposal.standing = "approved"


class ProposalRejected(Event, topic="proposal_rejected.v1"):
    """A proposal is closed without effect: `withdrawn` if by the person who made it."""

    proposal: str
    rejecter: str
    withdrawn: bool
    reason: str | None

    def apply(self, proposal: Proposal) -> None:
        proposal.standing = "withdrawn" if self.withdrawn else "rejected"
