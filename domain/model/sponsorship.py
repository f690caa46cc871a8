"""Who a Sponsored Member's agents are, and what each has put up for it."""

from collections.abc import Mapping
from dataclasses import field
from fractions import Fraction
from typing import ClassVar

from pydantic import Field

from domain.core.aggregate import Aggregate
from domain.core.event import Event
from domain.core.ledger import Posting, move, outside, path
from domain.core.money import Money, pro_rata
from domain.core.tallies import minus
from domain.core.values import Proportion
from domain.model.books import Books
from domain.model.default.state import DefaultEvent
from domain.model.fund.state import DefaultFund
from domain.model.member import Member


class Sponsorship(Aggregate):
    """Named by its service and its Sponsored Member."""

    kind: ClassVar[str] = "sponsorship"

    # Each Agent Member's share of the Sponsored Member's portfolio.
    agents: dict[str, Proportion] = field(default_factory=dict)
    # By default and kind of stake: what each agent had still to recover when the agents changed.
    unrecovered: dict[str, dict[str, Money]] = field(default_factory=dict)


def resource_account(fund: str, agent: str) -> str:
    """An Agent Resource Contribution: one for each business, whichever member defaults."""
    return path("fund", fund, "agent_resource", agent)


def buffer_account(default: str, fund: str, agent: str) -> str:
    return path("default", default, fund, "agent_buffer", agent)


def agents_of(books: Books, default: DefaultEvent) -> dict[tuple[str, str], Fraction]:
    """The share of each of a Defaulter's agents, by service and agent."""
    return {
        (service, agent): Fraction(share)
        for service in books.rulebook_of(default).accounts.agents
        if service in default.services
        for agent, share in books.peek(Sponsorship, service, default.member).agents.items()
    }


def sponsored_by(books: Books, agent: str) -> list[str]:
    """The Sponsored Members, in any service, for which this is an Agent Member."""
    rulebook, members = books.rulebook, set()
    for service in rulebook.accounts.agents:
        for member in books.peek(DefaultFund, rulebook.fund_of(service)).services.get(service, ()):
            if agent in books.peek(Sponsorship, service, member).agents:
                members.add(member)
    return sorted(members)


def not_in_default(books: Books, members: list[str]) -> list[str]:
    return [name for name in members if not books.peek(Member, name).default]


def through_agents(
    books: Books, service: str, member: str, paid_in: int, currency: str
) -> tuple[dict[str, int], tuple[Posting, ...]]:
    """A Sponsored Member's agents pay its contribution, and are repaid it (Rule 16(a), R6).

    Gives each agent's part, which is negative if it is repaid, and the postings that pass it on.
    """
    if service not in books.rulebook.accounts.agents or not paid_in:
        return {}, ()
    if not (agents := books.peek(Sponsorship, service, member).agents):
        return {}, ()
    sign = 1 if paid_in > 0 else -1
    weights = {agent: Fraction(share) for agent, share in agents.items()}
    parts = pro_rata(abs(paid_in), weights, books.unit(currency))
    parts = {agent: sign * part for agent, part in parts.items()}
    return parts, from_agents(member, parts, currency)


def from_agents(member: str, parts: Mapping[str, int], currency: str) -> tuple[Posting, ...]:
    its_own = outside(currency, "member", member)
    return tuple(
        posting
        for agent, part in parts.items()
        for posting in move(part, currency, outside(currency, "agent", agent), its_own)
    )


def resource_limit(default: DefaultEvent, fund: DefaultFund, agent: str) -> int | None:
    """Its resource as last set before the default, whatever others have taken (Rule 19(a))."""
    as_set = fund.agent_resources.get(agent)
    return default.agent_limits.get(resource_account(fund.name, agent), as_set)


def agent_resources(books: Books, default: DefaultEvent, service: str) -> dict[str, int]:
    """What each agent can still give: its buffer, and its resource within this default's limit."""
    resources = {}
    for its_service, agent in agents_of(books, default):
        if its_service == service:
            fund = books.fund_in(default, default.services[service])
            account = resource_account(fund.name, agent)
            held, limit = fund.balance(account), resource_limit(default, fund, agent)
            left = held if limit is None else min(held, limit - default.paid_from(account))
            resources[agent] = left + default.balance(
                buffer_account(default.name, fund.name, agent)
            )
    return resources


class AgentsAppointed(Event, topic="agents_appointed.v1"):
    """A member is sponsored by these agents, each for its share of the member's portfolio."""

    service: str
    member: str
    agents: dict[str, Proportion]
    # What the agents before these have lost and not recovered: by default and stake, then agent.
    unrecovered: dict[str, dict[str, Money]] = Field(default_factory=dict)

    def apply(self, sponsorship: Sponsorship) -> None:
        sponsorship.agents = dict(self.agents)
        sponsorship.unrecovered = {stake: dict(x) for stake, x in self.unrecovered.items()}


class AgentsRepaid(Event, topic="agents_repaid.v1"):
    """A sum due to a Sponsored Member has been paid to the agents that put up the money."""

    service: str
    member: str
    currency: str
    reason: str
    repaid: dict[str, Money]
    # If it repays what they lost before a change of agents: the default and the kind of stake.
    stake: str | None = None

    def apply(self, sponsorship: Sponsorship) -> None:
        if self.stake:
            left = sponsorship.unrecovered
            left[self.stake] = minus(left[self.stake], self.repaid)
