"""Everything that is known of one default."""

from dataclasses import dataclass

from fastapi import Response

from infra.http.asking import Reading, found, reply, staff_routes
from projections.accounts import AccountRow, accounts
from projections.agents import AGENTS_IN_DEFAULT, AgentInDefault
from projections.auctions import AUCTIONS, PORTFOLIOS, AuctionRow, PortfolioRow, of_default
from projections.closure import CLOSURES, VOLUNTARY, ClosureRow, VoluntaryRow
from projections.defaults import (
    DEFAULTS,
    DefaultRow,
    FundWaterfall,
    WaterfallStep,
    steps,
    waterfall,
)
from projections.distribution import DistributionRow, distributions
from projections.recoveries import LossRow, RecoveryHistory, afterwards, losses
from projections.timeline import Moment, timeline

routes = staff_routes("Read models")


@dataclass(frozen=True)
class DefaultInDetail:
    notice: DefaultRow
    funds: dict[str, FundWaterfall]
    losses: list[LossRow]
    steps: list[WaterfallStep]
    timeline: list[Moment]
    accounts: dict[str, AccountRow]
    agents: dict[str, AgentInDefault]
    portfolios: dict[str, PortfolioRow]
    auctions: dict[str, AuctionRow]
    distributions: list[DistributionRow]
    voluntary: list[VoluntaryRow]
    closures: list[ClosureRow]
    afterwards: RecoveryHistory


@routes.get("/defaults/{default:path}", response_model=DefaultInDetail)
def default_in_detail(default: str, reading: Reading) -> Response:
    """A default's timeline and waterfall, and its accounts, auctions, haircuts and recoveries."""
    with reading.views(with_history=True) as views:
        row = found(views, DEFAULTS, "default", default)
        detail = DefaultInDetail(
            notice=row,
            funds={fund: waterfall(views, default, fund, ccy) for fund, ccy in row.funds.items()},
            losses=losses(views, default),
            steps=steps(views, default),
            timeline=timeline(views, default),
            accounts=accounts(views, default),
            agents=of_default(views, AGENTS_IN_DEFAULT, default),
            portfolios=of_default(views, PORTFOLIOS, default),
            auctions=of_default(views, AUCTIONS, default),
            distributions=distributions(views, default),
            voluntary=[each for _, each in views.scan(VOLUNTARY) if each.default == default],
            closures=[each for _, each in views.scan(CLOSURES) if each.default == default],
            afterwards=afterwards(views, default),
        )
        return reply(views, detail)
