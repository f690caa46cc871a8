"""Double-entry postings, and the names of the accounts between which they move money.

An account under `fund/`, `default/` or `capital/` belongs to the aggregate whose id begins its
name. Only that aggregate's events post to it, so they give its balances whole.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, get_args
from urllib.parse import unquote

from domain.core.errors import Inconsistent
from domain.core.money import Money

Pot = Literal["funded", "unfunded"]
LayerName = Literal[
    "margin_cover",
    "defaulter_contribution",
    "agent_resource",
    "capped_amount",
    "insurance",
    "funded",
    "unfunded",
    "voluntary",
    "loss_distribution",
    "closure",
    "clearing_house",
]
POTS: tuple[Pot, ...] = get_args(Pot)
LAYERS: tuple[LayerName, ...] = get_args(LayerName)
DEFAULTERS_SIDE: tuple[LayerName, ...] = (
    "margin_cover",
    "defaulter_contribution",
    "agent_resource",
)
# These come after Rule 15's own stages, and the state shows them only once they have paid.
LAST_RESORTS: tuple[LayerName, ...] = ("closure", "clearing_house")

HOUSE_ACCOUNT = "house"
OWNED = ("fund/", "default/", "capital/")

# For the accounts of members, which nearly every command names.
_remembered = lru_cache(maxsize=4096)


@dataclass(frozen=True, slots=True)
class Posting:
    """`amount` leaves the account `source` and enters the account `target`."""

    source: str
    target: str
    amount: Money
    currency: str


@dataclass(frozen=True, slots=True)
class Cash:
    """What a member has paid or, if it is negative, been paid. It names a fund or a service."""

    fund: str | None
    service: str | None
    member: str
    amount: Money
    # None if it is no part of a contribution, as interest is not.
    pot: Pot | None = None
    # Given with a fund that may since have closed, and passed its money on in another currency.
    currency: str | None = None


def move(amount: int, currency: str, source: str, target: str) -> tuple[Posting, ...]:
    """The posting for a signed amount: none for zero, and the other way if it is negative."""
    if amount < 0:
        return (Posting(target, source, -amount, currency),)
    return (Posting(source, target, amount, currency),) if amount else ()


def members_cash(fund: str, postings: Iterable[Posting]) -> tuple[Cash, ...]:
    """For an event whose postings from and to members are all cash, and none a contribution."""
    return tuple(
        Cash(fund, None, parts[3], sign * posting.amount, currency=posting.currency)
        for posting in postings
        for account, sign in ((posting.source, 1), (posting.target, -1))
        if (parts := parts_of(account))[:3] == ["outside", posting.currency, "member"]
    )


def exchange(
    given: int, given_in: str, source: str, received: int, received_in: str, target: str
) -> tuple[Posting, ...]:
    """The postings for a movement that may change currency. Each currency balances by itself."""
    if given_in == received_in:
        if given != received:
            raise Inconsistent("a movement within one currency changes its amount")
        return move(given, given_in, source, target)
    return (
        *move(given, given_in, source, path("fx", given_in)),
        *move(received, received_in, path("fx", received_in), target),
    )


def path(*parts: str) -> str:
    """Join names, which callers choose, so that they can be told apart again."""
    joined = "/".join(parts)
    if "%" in joined or joined.count("/") >= len(parts):
        return "/".join(part.replace("%", "%25").replace("/", "%2F") for part in parts)
    return joined


def parts_of(joined: str) -> list[str]:
    parts = joined.split("/")
    return [unquote(part) for part in parts] if "%" in joined else parts


@_remembered
def contribution(fund: str, service: str, member: str, pot: Pot) -> str:
    """What a member has paid in, and is not yet applied."""
    return path("fund", fund, service, member, pot)


@_remembered
def due(fund: str, service: str, member: str) -> str:
    """What a member has been called for, and has not paid."""
    return path("fund", fund, service, member, "due")


def capped_amount(fund: str) -> str:
    return path("fund", fund, "capped_amount")


def capital(pool: str) -> str:
    """What a named pool holds."""
    return path("capital", pool, "held")


def margin_cover(default: str, fund: str, account: str) -> str:
    """Cover realised for one of a defaulter's accounts, and not yet applied."""
    return path("default", default, fund, "cover", account)


def loss(default: str, fund: str) -> str:
    return path("default", default, fund, "loss")


def applied(default: str, fund: str, layer: str, *whose: str) -> str:
    """What a layer has put towards a loss. For a contribution, `whose` is member and service."""
    return path("applied", default, fund, layer, *whose)


def haircut(default: str, fund: str, member: str) -> str:
    return path("haircut", default, fund, member)


def recovered(default: str, fund: str, member: str) -> str:
    return path("recovered", default, fund, member)


@_remembered
def outside(currency: str, *party: str) -> str:
    """The other side of money that enters or leaves: a member, the house, an insurer."""
    return path("outside", currency, *party)
