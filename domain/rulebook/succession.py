"""What becomes of one edition's funds and services under the editions that follow it."""

from collections.abc import Callable, Sequence
from itertools import pairwise

from domain.core.errors import Refusal
from domain.rulebook.later import REVISION, completed
from domain.rulebook.model import Rulebook

# By the identity of what was adopted, which is kept so that the identity is not used again.
_up_to_date: dict[int, tuple[Rulebook, Rulebook]] = {}
_MOST_KEPT = 16


def up_to_date(adopted: Rulebook, shipped: Callable[[str], Rulebook]) -> Rulebook:
    """A log's copy of a shipped edition, with the parameters that later releases have added."""
    if adopted.revision >= REVISION:
        return adopted
    if (known := _up_to_date.get(id(adopted))) is None:
        try:
            known = adopted, _completed(adopted, shipped(adopted.edition))
        except Refusal:
            known = adopted, adopted
        if len(_up_to_date) >= _MOST_KEPT:
            _up_to_date.clear()
        _up_to_date[id(adopted)] = known
    return known[1]


def _completed(adopted: Rulebook, shipped: Rulebook) -> Rulebook:
    # The first release had no auctions of this kind, so their whole sections are lacking.
    auctions = {
        fund: rules
        for fund, rules in shipped.auctions.items()
        if rules.during_loss_distribution and fund in adopted.loss_distribution
    }
    return completed(adopted.model_copy(update={"auctions": auctions | adopted.auctions}), shipped)


def is_kept(fund: str, old: Rulebook, new: Rulebook) -> bool:
    """Whether a fund goes on as it is: with the same name, currency and services."""
    before, after = old.funds[fund], new.funds.get(fund)
    return (
        after is not None
        and after.currency == before.currency
        and set(after.services) == set(before.services)
    )


def successor(service: str, editions: Sequence[Rulebook]) -> str | None:
    """The last edition's name for a service of the first, or None if it has closed."""
    for old, new in pairwise(editions):
        if service not in new.services:
            successors = (
                name
                for name, rules in new.services.items()
                if rules.succeeds == service and name not in old.services
            )
            if (found := next(successors, None)) is None:
                return None
            service = found
    return service


def closed_by(fund: str, editions: Sequence[Rulebook], since: int) -> int | None:
    """The first adoption after `since` that did not keep a fund as it was."""
    later = range(since + 1, len(editions))
    return next((at for at in later if not is_kept(fund, editions[at - 1], editions[at])), None)
