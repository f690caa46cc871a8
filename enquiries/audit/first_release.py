"""Auditing the first release's attributions, whose events came loss by loss and in another order.

They are compared by the money that they moved, so that only a corrected result is a difference.
"""

from collections import Counter
from collections.abc import Iterator, Sequence

from domain.core.aggregate import Change
from domain.core.money import written
from domain.model.default.attribution import LossMet, LossReopened, RecoveryReceived
from domain.model.fund.indemnities import ContributionsDrawn
from domain.model.fund.resources import AgentResourceApplied, CappedAmountPaid, ResourceRestored
from domain.model.fund.returns import RecoveryCalledBack, RecoverySetOff
from domain.model.fund.transfers import EarlierDefaultPosted
from domain.model.recoveries import RecoveryApplied, RecoveryTakenBack

_ALLOCATION = (
    *(LossMet, LossReopened, ContributionsDrawn, EarlierDefaultPosted),
    *(AgentResourceApplied, CappedAmountPaid, ResourceRestored),
    *(RecoveryReceived, RecoveryApplied, RecoveryTakenBack, RecoverySetOff, RecoveryCalledBack),
)


def is_allocation(change: Change) -> bool:
    return isinstance(change.event, _ALLOCATION)


def is_first_releases(changes: Sequence[Change]) -> bool:
    return any(
        "pool" not in event.application.model_fields_set
        if isinstance(event, LossMet | LossReopened)
        else isinstance(event, RecoveryApplied) and event.in_all is None
        for event in (change.event for change in changes)
    )


def compare_movements(
    recorded: Sequence[Change], today: Sequence[Change]
) -> Iterator[tuple[str, str, str]]:
    then, now = _moved(recorded), _moved(today)
    for account in sorted(then.keys() | now.keys()):
        if then[account] != now[account]:
            yield f"the change in {account}", written(then[account]), written(now[account])


def _moved(changes: Sequence[Change]) -> Counter[str]:
    moved: Counter[str] = Counter()
    for change in filter(is_allocation, changes):
        for posting in change.event.postings:
            moved[posting.source] -= posting.amount
            moved[posting.target] += posting.amount
    return moved
