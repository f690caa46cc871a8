"""What a proposal holds of its figures, however large the step. Their hash stands for them all."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from domain.core.aggregate import Change
from domain.model.proposal import Effect, Summary

MAX_OF_A_TYPE = 10
# Enough for a line or two for each member, and too few for one for each client.
MAX_ENTRIES = 1000


def summarise(
    changes: Sequence[Change], effects: Sequence[Effect]
) -> tuple[Summary, tuple[Effect, ...]]:
    """The summary of all the effects, and the first few of each type without their long lists."""
    counts: Counter[str] = Counter()
    shown = []
    for effect in effects:
        counts[effect.type] += 1
        if counts[effect.type] <= MAX_OF_A_TYPE:
            shown.append(effect.model_copy(update={"data": without_long_lists(effect.data)}))
    summary = Summary(events=counts, net=_net(changes), abridged=shown != list(effects))
    return summary, tuple(shown)


def without_long_lists(data: dict[str, Any]) -> dict[str, Any]:
    return {
        name: value
        for name, value in data.items()
        if not isinstance(value, list | dict) or len(value) <= MAX_ENTRIES
    }


def _net(changes: Sequence[Change]) -> dict[str, dict[str, int]]:
    net: dict[str, Counter[str]] = defaultdict(Counter)
    for change in changes:
        for posting in change.event.postings:
            net[posting.currency][posting.source] -= posting.amount
            net[posting.currency][posting.target] += posting.amount
    return {
        currency: dict(_grouped([(x.split("/"), amount) for x, amount in moved.items() if amount]))
        for currency, moved in sorted(net.items())
    }


def _grouped(accounts: list[tuple[list[str], int]], depth: int = 0) -> Iterator[tuple[str, int]]:
    """Where there are too many accounts side by side, `*` stands for them all."""
    branches = defaultdict(list)
    for parts, amount in accounts:
        if len(parts) == depth:
            yield "/".join(parts), amount
        else:
            branches[parts[depth]].append((parts, amount))
    if len(branches) > MAX_ENTRIES:
        total = sum(amount for branch in branches.values() for _, amount in branch)
        yield "/".join([*accounts[0][0][:depth], "*"]), total
    else:
        for name in sorted(branches):
            yield from _grouped(branches[name], depth + 1)
