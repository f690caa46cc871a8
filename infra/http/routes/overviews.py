"""The funds and a default in brief: answers whose size does not follow the number of members."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from fastapi import Response

from domain.core.ledger import capital, path
from domain.core.money import Money
from domain.model.clearing_house import ClearingHouse
from enquiries.past import Past
from infra.files.grounds import meaning
from infra.http.asking import Reading, found, reply, staff_routes
from infra.http.layers import LayerPaid, layers_paid
from infra.http.paging import Paging, Rows
from infra.http.problems import not_found
from projections.accounts import ACCOUNTS
from projections.agents import AGENTS_IN_DEFAULT, AgentInDefault
from projections.auctions import AUCTIONS, PORTFOLIOS, of_default
from projections.balances import balance
from projections.closure import CLOSURES, VOLUNTARY
from projections.defaults import DEFAULTS, waterfall
from projections.distribution import DistributionRow, distributions
from projections.editions import capped_amount_left
from projections.funds import FUNDS, MEMBERS, holdings
from projections.recoveries import LOSSES, InsuranceRow, afterwards
from projections.views import Views

routes = staff_routes("Read models")


@dataclass(frozen=True)
class HoldingLine:
    member: str
    in_default: bool
    determined: Money
    funded: Money
    unfunded: Money
    due: Money


def _holdings(views: Views, fund: str, service: str) -> list[HoldingLine]:
    defaulters = {name for name, row in views.scan(MEMBERS) if row.default}
    return [
        HoldingLine(member, member in defaulters, **vars(each))
        for member, each in holdings(views, fund, service).items()
    ]


@routes.get("/lists/holdings", response_model=Rows[HoldingLine], tags=["Lists"])
def list_holdings(service: str, reading: Reading, paging: Paging) -> Response:
    """Each member's position in a service."""
    with reading.views() as views:
        for name, fund in views.scan(FUNDS):
            if service in fund.services:
                return paging.reply(views.position, HoldingLine, _holdings(views, name, service))
    raise not_found("service", service)


@dataclass(frozen=True)
class FundOverview:
    """The sums are the non-defaulters'. `called` is what they have yet to pay."""

    fund: str
    currency: str
    amount: Money
    capped_amount: Money
    # What each pool that it may draw on holds. Other funds may draw on them too.
    pools: dict[str, Money]
    funded: Money
    unfunded: Money
    called: Money
    # How many members each service has, where it has any.
    services: dict[str, int]


@routes.get("/funds", response_model=list[FundOverview])
def funds_in_brief(reading: Reading) -> Response:
    """Each fund that is in use, and what stands behind it."""
    with reading.past() as then:
        views, rulebooks = then.views, then.get(ClearingHouse).rulebooks
        pools = {name: x.pools for name, x in rulebooks[-1].funds.items()} if rulebooks else {}
        every = (_fund(views, name, pools.get(name, ())) for name, _ in views.scan(FUNDS))
        return reply(views, [each for each in every if each.services or each.capped_amount])


def _fund(views: Views, name: str, pools: Iterable[str]) -> FundOverview:
    fund = found(views, FUNDS, "fund", name)
    services = {service: _holdings(views, name, service) for service in fund.services}
    held = [each for lines in services.values() for each in lines if not each.in_default]
    return FundOverview(
        *(name, fund.currency, fund.amount, capped_amount_left(views, name, fund.currency)),
        pools={pool: balance(views, capital(pool)) for pool in pools},
        funded=sum(each.funded for each in held),
        unfunded=sum(each.unfunded for each in held),
        called=sum(max(0, each.due) for each in held),
        services={service: len(lines) for service, lines in services.items() if lines},
    )


@dataclass(frozen=True)
class Day:
    day: date
    uncovered_loss: Money
    cash_gains: Money | None
    taken: Money


@dataclass(frozen=True)
class Ballot:
    number: int
    rule: str | None
    in_favour: int
    against: int
    carried: bool | None
    why_lost: str | None


@dataclass(frozen=True)
class Distribution:
    method: str
    rule: str | None
    started_on: date
    cut_off: date | None
    ended_on: date | None
    limit_reached_on: date | None
    days: list[Day]
    ballots: list[Ballot]

    @classmethod
    def of(cls, x: DistributionRow) -> "Distribution":
        days = [Day(y.day, y.uncovered_loss, y.cash_gains, sum(y.members.values())) for y in x.days]
        ballots = [
            Ballot(y.number, y.rule, ayes, len(y.votes) - ayes, y.carried, y.why_lost)
            for y in x.ballots
            for ayes in [sum(y.votes.values())]
        ]
        reached = x.limit_reached[0] if x.limit_reached else None
        return cls(x.method, x.rule, x.started_on, x.cut_off, x.ended_on, reached, days, ballots)


@dataclass(frozen=True)
class Voluntary:
    rule: str | None
    due_on: date
    shortfall: Money
    accepted: Money
    declined: Money
    released: Money


@dataclass(frozen=True)
class Closure:
    rule: str | None
    close_out_on: date
    closed_on: date | None
    shortfall: Money


@dataclass(frozen=True)
class DefaultInFund:
    fund: str
    currency: str
    loss: Money
    uncovered: Money
    surplus: Money
    layers: list[LayerPaid]
    completed_on: date | None
    insurance: InsuranceRow | None
    distribution: Distribution | None
    voluntary: Voluntary | None
    closure: Closure | None


@dataclass(frozen=True)
class DefaultOverview:
    member: str
    ground: str
    ground_means: str | None
    noticed_on: date
    edition: str
    funds: list[DefaultInFund]
    agents: dict[str, AgentInDefault]
    # By the name of the list that gives them.
    counts: dict[str, int]


@routes.get("/overviews/{default:path}", response_model=DefaultOverview)
def default_in_brief(default: str, reading: Reading) -> Response:
    """A default's waterfalls, and how far each of its processes has come."""
    with reading.past(with_history=True) as then:
        views = then.views
        row = found(views, DEFAULTS, "default", default)
        prefix = f"{path(default)}/"
        counts = {
            "losses": len(views.scan(LOSSES, prefix)),
            "accounts": sum(bool(each.kind) for _, each in views.scan(ACCOUNTS, prefix)),
            "portfolios": len(views.scan(PORTFOLIOS, prefix)),
            "auctions": len(views.scan(AUCTIONS, prefix)),
            "certificates": len(row.certificates),
            "recoveries": len(afterwards(views, default).recoveries),
        }
        overview = DefaultOverview(
            *(row.member, row.ground, meaning(row.edition, row.ground), row.noticed_on),
            edition=row.edition,
            funds=[_in_fund(then, default, fund) for fund in row.funds],
            agents=of_default(views, AGENTS_IN_DEFAULT, default),
            counts=counts,
        )
        return reply(views, overview)


def _in_fund(then: Past, default: str, fund: str) -> DefaultInFund:
    views = then.views
    row = found(views, DEFAULTS, "default", default)
    x = waterfall(views, default, fund, row.funds[fund])
    periods = (Distribution.of(each) for each in distributions(views, default) if each.fund == fund)
    voluntary = closure = None
    if y := views.get(VOLUNTARY, path(default, fund)):
        sums = (sum(each.values()) for each in (y.accepted, y.declined, y.released))
        voluntary = Voluntary(y.rule, y.due_on, y.shortfall, *sums)
    if (z := views.get(CLOSURES, fund)) and z.default == default:
        closure = Closure(z.rule, z.close_out_on, z.closed_on, z.shortfall)
    return DefaultInFund(
        *(fund, x.currency, x.loss, x.uncovered, x.surplus),
        layers=layers_paid(then, default, fund, x),
        completed_on=row.completed_on.get(fund),
        insurance=afterwards(views, default).insurance.get(fund),
        distribution=next(periods, None),
        voluntary=voluntary,
        closure=closure,
    )
