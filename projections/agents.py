"""Agent Members: whom they sponsor, what they have put up, and what each default took."""

from dataclasses import dataclass, field

from domain.core.ledger import parts_of, path
from domain.core.money import Money
from domain.core.values import Proportion
from domain.model.default.agents import AgentBufferRecorded, AgentBufferReturned
from domain.model.default.attribution import LossMet, LossReopened
from domain.model.fund.resources import AgentResourceSet
from domain.model.fund.transfers import ServiceTransferred
from domain.model.sponsorship import AgentsAppointed, resource_account
from domain.record import Record
from projections.balances import balance
from projections.views import Table, Views, on


@dataclass
class Agent:
    resource: Money = 0
    # Its share of each Sponsored Member's portfolio, and so of that member's contribution.
    sponsors: dict[str, Proportion] = field(default_factory=dict)


@dataclass
class AgentInDefault:
    buffer: Money = 0
    buffer_applied: Money = 0
    buffer_returned: Money = 0
    resource_applied: Money = 0


# By service, then Sponsored Member: each agent's share.
_SPONSORSHIPS: Table[dict[str, Proportion]] = Table("sponsorships", dict[str, Proportion])
# By service, then agent: the ledger account of its resource.
_RESOURCES: Table[str] = Table("agent_resources", str)
# By default, then agent.
AGENTS_IN_DEFAULT: Table[AgentInDefault] = Table("agents_in_default", AgentInDefault)


def _in_default(views: Views, default: str, agent: str) -> AgentInDefault:
    row = views.get(AGENTS_IN_DEFAULT, path(default, agent)) or AgentInDefault()
    views.put(AGENTS_IN_DEFAULT, path(default, agent), row)
    return row


@on(AgentsAppointed)
def _appoint(views: Views, record: Record[AgentsAppointed]) -> None:
    views.put(_SPONSORSHIPS, path(record.data.service, record.data.member), record.data.agents)


@on(AgentResourceSet)
def _set_resource(views: Views, record: Record[AgentResourceSet]) -> None:
    event = record.data
    account = resource_account(event.fund, event.agent)
    views.put(_RESOURCES, path(event.service, event.agent), account)


@on(ServiceTransferred)
def _follow_service(views: Views, record: Record[ServiceTransferred]) -> None:
    event = record.data
    for key, _ in views.scan(_RESOURCES, f"{path(event.from_service)}/"):
        agent = parts_of(key)[1]
        views.put(_RESOURCES, key, None)
        views.put(_RESOURCES, path(event.service, agent), resource_account(event.fund, agent))


@on(AgentBufferRecorded)
def _allocate(views: Views, record: Record[AgentBufferRecorded]) -> None:
    _in_default(views, record.data.default, record.data.agent).buffer += record.data.amount


@on(AgentBufferReturned)
def _return(views: Views, record: Record[AgentBufferReturned]) -> None:
    _in_default(views, record.data.default, record.data.agent).buffer_returned += record.data.amount


@on(LossMet, LossReopened)
def _pay(views: Views, record: Record[LossMet | LossReopened]) -> None:
    event, source = record.data, record.data.application.source
    amount = event.application.amount * (1 if isinstance(event, LossMet) else -1)
    match parts_of(source.account) if source else []:
        case ["fund", _, "agent_resource", agent]:
            _in_default(views, event.default, agent).resource_applied += amount
        case ["default", _, _, "agent_buffer", agent]:
            _in_default(views, event.default, agent).buffer_applied += amount


def agents(views: Views) -> dict[str, dict[str, Agent]]:
    """By service, then agent."""
    found: dict[str, dict[str, Agent]] = {}
    for key, account in views.scan(_RESOURCES):
        service, agent = parts_of(key)
        found.setdefault(service, {})[agent] = Agent(balance(views, account))
    for key, shares in views.scan(_SPONSORSHIPS):
        service, member = parts_of(key)
        for agent, share in shares.items():
            found.setdefault(service, {}).setdefault(agent, Agent()).sponsors[member] = share
    return {service: dict(sorted(each.items())) for service, each in sorted(found.items())}
