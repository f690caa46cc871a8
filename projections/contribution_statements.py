"""What a member is told of its contributions. It holds no other member's name or figures."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from domain.core.ledger import path
from domain.core.money import Money
from domain.model.determinations import FundDetermined, MemberWorking
from domain.model.dfam import Dfam
from domain.model.tenure import InterestPaid
from domain.record import Record
from projections.calls import OutstandingCall, outstanding_calls
from projections.determinations import last_determinations, month_of
from projections.dfam import dfam_of
from projections.views import Table, Views, on


@dataclass(frozen=True)
class Interest:
    service: str
    currency: str
    first_day: date
    last_day: date
    rule: str | None
    amount: Money


# By member, then position.
INTEREST: Table[Interest] = Table("interest", Interest, history=True)


@on(InterestPaid, history=True)
def _pay(views: Views, record: Record[InterestPaid]) -> None:
    paid = record.data
    for member, amount in paid.paid.items():
        row = Interest(
            paid.service, paid.currency, paid.first_day, paid.last_day, paid.rule, amount
        )
        views.put(INTEREST, path(member, record.sequence), row)


@dataclass(frozen=True)
class Determined:
    fund: str
    service: str
    currency: str
    day: date
    fund_amount: Money
    service_amount: Money
    working: MemberWorking
    # Negative means owed to the member.
    call: Money
    due_on: date | None


@dataclass(frozen=True)
class ContributionStatement:
    member: str
    contributions: list[Determined]
    # Each service's last payment, or those for periods that end in the month asked for.
    interest: list[Interest]
    outstanding: list[OutstandingCall]
    dfam: list[Dfam]


def contribution_statements(
    views: Views, members: Iterable[str], month: date | None = None
) -> list[ContributionStatement]:
    """From each service's last determination: of all, or of one month."""
    # A service that has changed funds is told by the later one.
    by_service = {
        name: each for each in last_determinations(views, month) for name in each.services
    }
    return [
        ContributionStatement(
            member,
            [
                _determined(determination, service, member)
                for service, determination in sorted(by_service.items())
                if member in determination.services[service].members
            ],
            _interest(views, member, month),
            outstanding_calls(views, member),
            dfam_of(views, member),
        )
        for member in members
    ]


def _determined(determination: FundDetermined, service: str, member: str) -> Determined:
    working = determination.services[service].members[member]
    return Determined(
        fund=determination.fund,
        service=service,
        currency=determination.currency,
        day=determination.day,
        fund_amount=determination.amount,
        service_amount=determination.services[service].amount,
        working=working,
        call=working.contribution - working.held,
        due_on=determination.due_on,
    )


def _interest(views: Views, member: str, month: date | None) -> list[Interest]:
    paid = [row for _, row in views.scan(INTEREST, f"{path(member)}/")]
    if month:
        return [row for row in paid if month_of(row.last_day) == month]
    return list({row.service: row for row in paid}.values())
