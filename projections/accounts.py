"""Each of a Defaulter's accounts: its kind, its porting, its net sums, and what was returned."""

from dataclasses import dataclass, field, replace
from datetime import date, datetime
from typing import Literal

from domain.core.ledger import parts_of, path
from domain.core.money import Money
from domain.model.default.accounts import (
    AccountClosedOut,
    AccountPorted,
    AccountRegistered,
    BackupMemberAppointed,
    ClientsIdentified,
    PortingWindowReduced,
    PortingWindowSet,
)
from domain.model.default.close_out import CloseOutResult
from domain.model.default.net_sums import ClientEntitlementReturned, Entitlement, NetSumsCertified
from domain.model.default.register import AccountKind
from domain.record import Record
from projections.auctions import of_default
from projections.balances import balances_under
from projections.views import Table, Views, on


@dataclass
class AccountRow:
    """The house account, and one that was never registered, have no kind and no status."""

    kind: AccountKind | None = None
    service: str | None = None
    clients: tuple[str, ...] = ()
    status: Literal["awaiting_porting", "ported", "closed_out"] | None = None
    window_ends: datetime | None = None
    # The backup member that each client has agreed with, and the one that the account went to.
    appointed: dict[str, str] = field(default_factory=dict)
    backup: str | None = None
    ported: Money = 0
    # Not yet applied or returned, by fund.
    cover: dict[str, Money] = field(default_factory=dict)
    # As last certified, by currency. Positive if the clearing house pays.
    net_sums: dict[str, Money] = field(default_factory=dict)
    payable_on: date | None = None
    # Paid so far: by currency, then client.
    entitlements: dict[str, dict[str, Entitlement]] = field(default_factory=dict)


@dataclass(frozen=True)
class PortingDeadline:
    default: str
    account: str
    service: str
    until: datetime
    rule: str | None


# By default, then account.
ACCOUNTS: Table[AccountRow] = Table("accounts", AccountRow)
# By default, then service and kind of account: when it ends, and under which rule.
_WINDOWS: Table[tuple[datetime, str | None]] = Table("windows", tuple[datetime, str | None])
# The same, by default and account, for one that has been reduced.
_REDUCED: Table[tuple[datetime, str | None]] = Table("reduced_windows", tuple[datetime, str | None])


def _account(views: Views, default: str, name: str) -> AccountRow:
    row = views.get(ACCOUNTS, path(default, name)) or AccountRow()
    views.put(ACCOUNTS, path(default, name), row)
    return row


@on(CloseOutResult)
def _book(views: Views, record: Record[CloseOutResult]) -> None:
    _account(views, record.data.default, record.data.account)


@on(AccountRegistered)
def _register(views: Views, record: Record[AccountRegistered]) -> None:
    event = record.data
    row = _account(views, event.default, event.account)
    row.kind, row.service, row.clients = event.kind, event.service, event.clients
    row.status = "awaiting_porting"


@on(ClientsIdentified)
def _identify(views: Views, record: Record[ClientsIdentified]) -> None:
    row = _account(views, record.data.default, record.data.account)
    row.kind, row.clients = "identified_omnibus", record.data.clients


@on(PortingWindowSet)
def _window(views: Views, record: Record[PortingWindowSet]) -> None:
    event = record.data
    for kind in event.kinds:
        views.put(_WINDOWS, path(event.default, event.service, kind), (event.until, event.rule))


@on(PortingWindowReduced)
def _reduce(views: Views, record: Record[PortingWindowReduced]) -> None:
    event = record.data
    views.put(_REDUCED, path(event.default, event.account), (event.until, event.rule))


@on(BackupMemberAppointed)
def _appoint(views: Views, record: Record[BackupMemberAppointed]) -> None:
    event = record.data
    row = _account(views, event.default, event.account)
    row.appointed |= dict.fromkeys(event.clients, event.backup)


@on(AccountPorted)
def _port(views: Views, record: Record[AccountPorted]) -> None:
    row = _account(views, record.data.default, record.data.account)
    row.status, row.backup, row.ported = "ported", record.data.backup, record.data.balance


@on(AccountClosedOut)
def _close_out(views: Views, record: Record[AccountClosedOut]) -> None:
    _account(views, record.data.default, record.data.account).status = "closed_out"


@on(NetSumsCertified)
def _certify(views: Views, record: Record[NetSumsCertified]) -> None:
    for name, net_sum in record.data.accounts.items():
        row = _account(views, record.data.default, name)
        row.net_sums, row.payable_on = net_sum.payable, record.data.payable_on or row.payable_on


@on(ClientEntitlementReturned)
def _return(views: Views, record: Record[ClientEntitlementReturned]) -> None:
    event = record.data
    paid = _account(views, event.default, event.account).entitlements.setdefault(event.currency, {})
    for client, now in event.entitlements.items():
        before = paid.get(client)
        paid[client] = Entitlement(
            amount=now.amount + (before.amount if before else 0),
            set_off=now.set_off + (before.set_off if before else 0),
            paid_to=now.paid_to,
        )


def _window_of(
    views: Views, default: str, name: str, row: AccountRow
) -> tuple[datetime, str | None] | None:
    if not row.service or not row.kind:
        return None
    reduced = views.get(_REDUCED, path(default, name))
    return reduced or views.get(_WINDOWS, path(default, row.service, row.kind))


def accounts(views: Views, default: str) -> dict[str, AccountRow]:
    cover: dict[str, dict[str, int]] = {}
    for (fund, what, *rest), amount in balances_under(views, "default", default).items():
        if what == "cover":
            cover.setdefault(rest[0], {})[fund] = amount
    rows = {}
    for name, row in of_default(views, ACCOUNTS, default).items():
        window = _window_of(views, default, name, row)
        rows[name] = replace(row, cover=cover.get(name, {}), window_ends=window and window[0])
    return rows


def porting_deadlines(views: Views) -> list[PortingDeadline]:
    """The accounts that are neither ported nor closed out, and whose windows have an end."""
    deadlines = []
    for key, row in views.scan(ACCOUNTS):
        default, name = parts_of(key)
        if row.status == "awaiting_porting" and (window := _window_of(views, default, name, row)):
            deadlines.append(PortingDeadline(default, name, str(row.service), *window))
    return sorted(deadlines, key=lambda each: each.until)
