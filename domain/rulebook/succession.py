"""What becomes of one edition's funds and services under the editions that follow it."""

from collections.abc import Sequence
from itertools import pairwise

from domain.rulebook.model import Rulebook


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
