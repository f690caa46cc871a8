"""The calls that are outstanding, to members and from them."""

from dataclasses import dataclass

from domain.core.ledger import path
from domain.model.fund.state import Call, CallsChanged
from domain.record import Record
from projections.funds import FUNDS
from projections.views import Table, Views, on

# By member, then fund, service and number.
CALLS: Table[tuple[str, Call]] = Table("calls", tuple[str, Call])


@dataclass(frozen=True)
class OutstandingCall:
    fund: str
    currency: str
    call: Call


@on(CallsChanged)
def _change(views: Views, record: Record[CallsChanged]) -> None:
    fund = record.data.fund
    for call in record.data.calls:
        key = path(call.member, fund, call.service, str(call.number))
        views.put(CALLS, key, (fund, call) if call.outstanding else None)


def outstanding_calls(views: Views, member: str | None = None) -> list[OutstandingCall]:
    """Oldest first."""
    currency = {name: fund.currency for name, fund in views.scan(FUNDS)}
    rows = [row for _, row in views.scan(CALLS, f"{path(member)}/" if member else "")]
    rows.sort(key=lambda row: (row[1].made_on, row[0], row[1].number, row[1].member))
    return [OutstandingCall(fund, currency[fund], call) for fund, call in rows]
