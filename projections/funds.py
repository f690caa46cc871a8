"""The funds, their members, and each member's contribution as last determined."""

from dataclasses import dataclass, field

from domain.core.ledger import parts_of, path
from domain.core.money import Money
from domain.model.clearing_house import RulebookAdopted
from domain.model.fund.contributions import ContributionSet
from domain.model.fund.state import FundOpened, ServiceJoined
from domain.model.member import MemberAdmitted, MemberDefaulted, MemberUpdated, ServiceLeft
from domain.record import Record
from projections.balances import balances_under
from projections.views import Table, Views, on


@dataclass
class FundRow:
    currency: str
    services: tuple[str, ...]
    amount: Money = 0


@dataclass
class MemberRow:
    name: str | None = None
    lei: str | None = None
    services: list[str] = field(default_factory=list)
    default: str | None = None
    group: str | None = None


@dataclass(frozen=True)
class Holding:
    """A member's position in one service."""

    determined: Money
    funded: Money
    unfunded: Money
    due: Money


FUNDS: Table[FundRow] = Table("funds", FundRow)
MEMBERS: Table[MemberRow] = Table("members", MemberRow)
# By service, then member.
DETERMINED: Table[int] = Table("determined", Money)


@on(RulebookAdopted)
def _adopt(views: Views, record: Record[RulebookAdopted]) -> None:
    funds = record.data.rulebook.funds
    for name, _ in views.scan(FUNDS):
        if name not in funds:
            views.put(FUNDS, name, None)
    for name, rules in funds.items():
        before = views.get(FUNDS, name)
        amount = before.amount if before else 0
        views.put(FUNDS, name, FundRow(rules.currency, tuple(rules.services), amount))


@on(FundOpened)
def _open(views: Views, record: Record[FundOpened]) -> None:
    views.put(FUNDS, record.data.fund, FundRow(record.data.currency, record.data.services))


@on(MemberAdmitted, MemberUpdated)
def _admit(views: Views, record: Record[MemberAdmitted | MemberUpdated]) -> None:
    event = record.data
    row = views.get(MEMBERS, event.member) or MemberRow()
    row.name, row.lei = event.name or row.name, event.lei or row.lei
    row.group = event.group or row.group
    if isinstance(event, MemberAdmitted):
        row.services += event.services
    views.put(MEMBERS, event.member, row)


@on(ServiceLeft)
def _leave(views: Views, record: Record[ServiceLeft]) -> None:
    views.edit(MEMBERS, record.data.member).services.remove(record.data.service)


@on(MemberDefaulted)
def _default(views: Views, record: Record[MemberDefaulted]) -> None:
    views.edit(MEMBERS, record.data.member).default = record.data.default


@on(ServiceJoined)
def _join(views: Views, record: Record[ServiceJoined]) -> None:
    views.put(DETERMINED, path(record.data.service, record.data.member), 0)


@on(ContributionSet)
def determine(views: Views, record: Record[ContributionSet]) -> None:
    event = record.data
    views.put(DETERMINED, path(event.service, event.member), event.amount)
    views.edit(FUNDS, event.fund).amount = event.fund_amount


def holdings(views: Views, fund: str, service: str) -> dict[str, Holding]:
    """Each member's position in a service, in order of id."""
    held = balances_under(views, "fund", fund, service)
    rows = views.scan(DETERMINED, f"{path(service)}/")
    return {
        member: Holding(amount, *(held.get((member, x), 0) for x in ("funded", "unfunded", "due")))
        for member, amount in sorted((parts_of(key)[1], amount) for key, amount in rows)
    }
