"""Corrections: which commands they changed, and which events they took out of the history.

The log only grows. A correction rewinds each aggregate to where the slip came in, and then restates
every command from there on. The events that those had given before are superseded.
"""

from collections import Counter
from collections.abc import Iterator
from copy import deepcopy
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, ClassVar, Protocol

from domain.core.aggregate import Aggregate, Change
from domain.core.errors import Inconsistent
from domain.core.event import Event
from domain.core.money import Money
from domain.core.spans import Span
from domain.core.values import Frozen

# An approval stands, but the step that it took can be corrected, by this and the proposal's name.
STEP_OF = "step-of:"


class Wording(Frozen):
    """What a command says, and where it stands in the history."""

    command: dict[str, Any]
    at: datetime
    # A fraction. A command that has not been moved has the position at which it was accepted.
    place: str
    # For a correction that has been replaced: the number of the one that gave it this wording.
    given_in: int | None = None

    @property
    def is_correction(self) -> bool:
        return bool(self.command["type"] == "correct")


class Amendment(Frozen):
    """One command's change. It was inserted if there is no `before`, and voided if no `after`."""

    id: str
    before: Wording | None
    after: Wording | None
    # The last of the events that it had given, which hold any cash that it moved.
    position: int | None = None
    # Whether it has events with sealed fields, as a bid has.
    sealed: bool = False
    # The id of an earlier correction, if this is a part of that one's replacement.
    within: str | None = None


class Corrections(Aggregate):
    kind: ClassVar[str] = "corrections"
    lasting: ClassVar[bool] = True

    made: int = 0
    # By the command's id, then the correction's number.
    amended: dict[str, dict[int, Amendment]] = field(default_factory=dict)

    def last(self, id: str) -> Amendment | None:
        amendments = self.amended.get(id)
        return amendments[max(amendments)] if amendments else None

    def made_by(self, correction: int) -> list[Amendment]:
        return [each[correction] for each in self.amended.values() if correction in each]


class CorrectionEvent(Event):
    # Corrections are numbered from 1.
    correction: int


class CorrectionMade(CorrectionEvent, topic="correction_made.v1"):
    """A correction starts. The events at the positions in `supersedes` no longer count."""

    reason: str
    by: str | None
    approver: str | None
    supersedes: tuple[Span, ...]

    def apply(self, corrections: Corrections) -> None:
        corrections.made = self.correction


class CommandAmended(CorrectionEvent, topic="command_amended.v1"):
    """A command has been voided, replaced or inserted."""

    type: str
    amendment: Amendment | None = None

    def apply(self, corrections: Corrections) -> None:
        if self.amendment is None:
            raise Inconsistent("an amendment is missing from its event")
        corrections.amended.setdefault(self.amendment.id, {})[self.correction] = self.amendment


class SealedCommandAmended(CommandAmended, topic="sealed_command_amended.v1"):
    """A command that is not public, such as a bid, has been voided, replaced or inserted."""

    sealed: ClassVar[frozenset[str]] = frozenset({"amendment"})


class BalanceChange(Frozen):
    account: str
    currency: str
    by: Money
    # The part of it that deciding the old commands again would have made without the correction.
    other_reasons: Money = 0


class FiguresCorrected(CorrectionEvent, topic="figures_corrected.v1"):
    """A correction ends. This sums up the postings of its other events, and has none of its own."""

    balances: tuple[BalanceChange, ...]


class Rewound(CorrectionEvent, topic="rewound.v1"):
    """The subject is again as it was at `to_version`. The postings undo those made since."""

    to_version: int

    def apply(self, aggregate: Aggregate) -> None:
        raise Inconsistent(f"{aggregate.id} cannot be rewound without its earlier state")


@dataclass
class Rewind(Change):
    """A `Rewound` event, with the state that it leads to."""

    restored: Aggregate = field(kw_only=True)

    def mutate(self, aggregate: Any) -> Any:
        balances = Counter(aggregate.balances)
        for posting in self.event.postings:
            balances[posting.source] -= posting.amount
            balances[posting.target] += posting.amount
        own = {name: x for name, x in balances.items() if x and name.startswith(f"{aggregate.id}/")}
        if own != self.restored.balances or self.originator_version != aggregate.version + 1:
            raise Inconsistent(f"the rewinding of {aggregate.id} does not undo its later events")
        vars(aggregate).update(vars(deepcopy(self.restored)))
        aggregate.version = self.originator_version
        return aggregate


@dataclass(frozen=True)
class Entry:
    """The events that one command gave, when it was accepted or when it was restated."""

    id: str
    changes: list[Change]
    span: Span
    # Whether they are the record of a control, an approval or a correction, which always stands.
    lasting: bool


class Log(Protocol):
    """What a correction needs to know of the past."""

    def backwards(self) -> Iterator[Entry]:
        """The commands that stand and can be corrected, newest first."""

    def accepted(self, id: str) -> tuple[dict[str, Any], int] | None:
        """A command as it was first accepted, and the position of its last event."""

    def entry(self, position: int) -> Entry:
        """The one that ends at a position, whether it stands or not."""

    def aggregate(self, id: str, version: int) -> Aggregate:
        """A copy of an aggregate as it was."""
