"""One member's own position, built up from what it may see and never by leaving things out."""

from dataclasses import dataclass
from datetime import date, datetime

from domain.core import ledger
from domain.core.money import Money
from projections.auctions import open_auctions
from projections.balances import balance, balances_under
from projections.closure import CLOSURES, VOLUNTARY
from projections.defaults import DEFAULTS
from projections.funds import FUNDS, Holding, MemberRow, holdings
from projections.views import Views


@dataclass(frozen=True)
class ServicePosition:
    service: str
    fund: str
    currency: str
    holding: Holding


@dataclass(frozen=True)
class DefaultCost:
    """What another's default has cost the member in one fund. A Default Notice is public."""

    default: str
    defaulter: str
    noticed_on: date
    fund: str
    currency: str
    borne: Money
    haircut: Money
    voluntary: Money
    # Its share of the shortfall in a closed fund's final account.
    closure: Money
    recovered: Money


@dataclass(frozen=True)
class OpenAuction:
    """An auction in a service of the member's. It tells nothing of who else is in it."""

    default: str
    auction: str
    service: str
    currency: str
    opened_at: datetime
    is_participant: bool


@dataclass(frozen=True)
class MemberPosition:
    member: str
    name: str | None
    lei: str | None
    default: str | None
    services: list[ServicePosition]
    defaults: list[DefaultCost]
    auctions: list[OpenAuction]
    group: str | None = None


def position(views: Views, member: str, row: MemberRow) -> MemberPosition:
    services = [
        ServicePosition(service, name, fund.currency, holding)
        for name, fund in views.scan(FUNDS)
        for service in fund.services
        if (holding := holdings(views, name, service).get(member))
    ]
    funds = {each.fund for each in services}
    costs = [
        DefaultCost(
            name,
            default.member,
            default.noticed_on,
            fund,
            currency,
            borne=sum(
                sum(balances_under(views, "applied", name, fund, pot, member).values())
                for pot in ledger.POTS
            ),
            haircut=balance(views, ledger.haircut(name, fund, member)),
            voluntary=_voluntary(views, name, fund, member),
            closure=_closure(views, name, fund, member),
            recovered=balance(views, ledger.recovered(name, fund, member)),
        )
        for name, default in views.scan(DEFAULTS)
        for fund, currency in default.funds.items()
        if fund in funds
    ]
    auctions = [
        OpenAuction(default, name, x.service, x.currency, x.opened_at, member in x.participants)
        for key, x in open_auctions(views)
        for default, name in [ledger.parts_of(key)]
        if x.service in row.services and not row.default
    ]
    return MemberPosition(
        member, row.name, row.lei, row.default, services, costs, auctions, row.group
    )


def _voluntary(views: Views, default: str, fund: str, member: str) -> int:
    row = views.get(VOLUNTARY, ledger.path(default, fund))
    return row.accepted.get(member, 0) - row.released.get(member, 0) if row else 0


def _closure(views: Views, default: str, fund: str, member: str) -> int:
    row = views.get(CLOSURES, fund)
    account = row.accounts.get(member) if row and row.default == default else None
    return account.share_of_shortfall if account else 0
