"""Voluntary payments, and each closed fund's final net sums."""

from dataclasses import dataclass, field
from datetime import date

from domain.core.ledger import path
from domain.core.money import Money
from domain.core.tallies import minus, plus
from domain.model.closure import (
    FinalAccountTaken,
    InsufficientResourcesDetermined,
    NetSum,
    NetSumsRedetermined,
    NetSumsSettled,
    ShortfallRedetermined,
    WriteOffReversed,
)
from domain.model.voluntary import (
    VoluntaryPaymentRecorded,
    VoluntaryPaymentsInvited,
    VoluntaryPaymentsReleased,
)
from domain.record import Record
from domain.rulebook.closure import Method
from projections.views import Table, Views, on


@dataclass
class VoluntaryRow:
    default: str
    fund: str
    currency: str
    rule: str | None
    shortfall: Money
    due_on: date
    # Those invited last time who have offered nothing since.
    awaited: list[str]
    accepted: dict[str, Money] = field(default_factory=dict)
    declined: dict[str, Money] = field(default_factory=dict)
    # Not used, and so credited to contributions or paid back.
    released: dict[str, Money] = field(default_factory=dict)


@dataclass
class ClosureRow:
    default: str
    fund: str
    currency: str
    rule: str | None
    method: Method
    close_out_on: date
    closed_on: date | None = None
    shortfall: Money = 0
    accounts: dict[str, NetSum] = field(default_factory=dict)
    # Each is positive if the clearing house pays.
    net_sums: dict[str, Money] = field(default_factory=dict)
    redetermined: dict[str, Money] = field(default_factory=dict)
    unsettled: dict[str, Money] = field(default_factory=dict)
    account_from: date | None = None


# By default, then fund.
VOLUNTARY: Table[VoluntaryRow] = Table("voluntary", VoluntaryRow)
# By fund.
CLOSURES: Table[ClosureRow] = Table("closures", ClosureRow)


@on(VoluntaryPaymentsInvited)
def _invite(views: Views, record: Record[VoluntaryPaymentsInvited]) -> None:
    event, key = record.data, path(record.data.default, record.data.fund)
    row = views.get(VOLUNTARY, key) or VoluntaryRow(
        event.default, event.fund, event.currency, event.rule, event.shortfall, event.due_on, []
    )
    row.shortfall, row.due_on, row.awaited = event.shortfall, event.due_on, list(event.members)
    views.put(VOLUNTARY, key, row)


@on(VoluntaryPaymentRecorded)
def _offer(views: Views, record: Record[VoluntaryPaymentRecorded]) -> None:
    event = record.data
    row = views.edit(VOLUNTARY, path(event.default, event.fund))
    row.awaited = [member for member in row.awaited if member != event.member]
    if event.accepted:
        row.accepted = plus(row.accepted, {event.member: event.amount})
    else:
        row.declined = plus(row.declined, {event.member: event.amount})


@on(VoluntaryPaymentsReleased)
def _release(views: Views, record: Record[VoluntaryPaymentsReleased]) -> None:
    event = record.data
    row = views.edit(VOLUNTARY, path(event.default, event.fund))
    row.released = plus(row.released, event.credited, event.returned)


@on(InsufficientResourcesDetermined)
def _determine(views: Views, record: Record[InsufficientResourcesDetermined]) -> None:
    event = record.data
    row = ClosureRow(
        event.default, event.fund, event.currency, event.rule, event.method, event.close_out_on
    )
    row.account_from = event.account_from
    views.put(CLOSURES, event.fund, row)


@on(FinalAccountTaken)
def _close(views: Views, record: Record[FinalAccountTaken]) -> None:
    event = record.data
    row = views.edit(CLOSURES, event.fund)
    row.closed_on, row.shortfall, row.accounts = event.day, event.shortfall, event.accounts
    row.net_sums, row.unsettled = event.net_sums, plus(event.net_sums)


@on(NetSumsSettled)
def _settle(views: Views, record: Record[NetSumsSettled]) -> None:
    row = views.edit(CLOSURES, record.data.fund)
    row.unsettled = minus(row.unsettled, record.data.paid)


@on(ShortfallRedetermined)
def _share_afresh(views: Views, record: Record[ShortfallRedetermined]) -> None:
    row = views.edit(CLOSURES, record.data.fund)
    row.redetermined = minus(row.redetermined, record.data.changes)
    row.unsettled = minus(row.unsettled, record.data.changes)


@on(WriteOffReversed)
def _reverse_write_off(views: Views, record: Record[WriteOffReversed]) -> None:
    event = record.data
    row = views.edit(CLOSURES, event.fund)
    changes = minus(event.shares, {event.member: event.amount})
    row.redetermined, row.unsettled = plus(row.redetermined, changes), plus(row.unsettled, changes)


@on(NetSumsRedetermined)
def _redetermine(views: Views, record: Record[NetSumsRedetermined]) -> None:
    event = record.data
    row = views.edit(CLOSURES, event.fund)
    changes = minus({event.member: event.written_off}, event.shares)
    row.redetermined, row.unsettled = plus(row.redetermined, changes), plus(row.unsettled, changes)
