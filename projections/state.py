"""The state document. It holds no recording times, so it is the same on any store."""

from dataclasses import dataclass, field
from functools import cache
from operator import not_
from typing import Annotated, Any

from pydantic import Field, TypeAdapter

from domain.core.money import Money
from domain.model.default.certificates import CertifiedSums
from projections.accounts import AccountRow, accounts
from projections.agents import AGENTS_IN_DEFAULT, Agent, AgentInDefault, agents
from projections.auctions import AUCTIONS, PORTFOLIOS, AuctionRow, PortfolioRow, of_default
from projections.defaults import DEFAULTS, FundWaterfall, waterfall
from projections.editions import capped_amount_left
from projections.funds import FUNDS, Holding, holdings
from projections.pools import pools_left
from projections.views import Views


@dataclass(frozen=True)
class FundState:
    currency: str
    amount: Money
    capped_amount: Money
    # What is left in each pool. A fund that names none has no such entry.
    pools: Annotated[dict[str, Money], Field(exclude_if=not_)] = field(default_factory=dict)


@dataclass(frozen=True)
class ServiceState:
    fund: str
    members: dict[str, Holding]


@dataclass(frozen=True)
class CertificateState:
    rule: str | None
    funds: dict[str, CertifiedSums]


@dataclass(frozen=True)
class DefaultState:
    member: str
    certificates: list[CertificateState]
    funds: dict[str, FundWaterfall]
    accounts: dict[str, AccountRow]
    agents: dict[str, AgentInDefault]
    portfolios: dict[str, PortfolioRow]
    auctions: dict[str, AuctionRow]


@dataclass(frozen=True)
class State:
    position: int
    funds: dict[str, FundState]
    services: dict[str, ServiceState]
    agents: dict[str, dict[str, Agent]]
    defaults: dict[str, DefaultState]


def state(views: Views) -> State:
    funds = views.scan(FUNDS)
    return State(
        position=views.position,
        funds={
            name: FundState(
                fund.currency,
                fund.amount,
                capped_amount_left(views, name, fund.currency),
                pools_left(views, name),
            )
            for name, fund in funds
        },
        services={
            service: ServiceState(name, holdings(views, name, service))
            for name, fund in funds
            for service in fund.services
        },
        agents=agents(views),
        defaults={
            name: DefaultState(
                row.member,
                [CertificateState(each.rule, each.funds) for each in row.certificates],
                {fund: waterfall(views, name, fund, ccy) for fund, ccy in row.funds.items()},
                accounts(views, name),
                of_default(views, AGENTS_IN_DEFAULT, name),
                of_default(views, PORTFOLIOS, name),
                of_default(views, AUCTIONS, name),
            )
            for name, row in views.scan(DEFAULTS)
        },
    )


@cache
def _adapter(kind: type) -> TypeAdapter[Any]:
    return TypeAdapter(kind)


def document(value: object) -> Any:
    """A query's result (a dataclass or model, or a list of them) as JSON data."""
    if isinstance(value, list):
        return [document(each) for each in value]
    kind: type = type(value)
    return _adapter(kind).dump_python(value, mode="json")
