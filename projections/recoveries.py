"""Each default's losses as last revised, and what has come in since they were met."""

from dataclasses import dataclass, field
from datetime import date

from domain.core.ledger import path
from domain.core.money import Money
from domain.core.tallies import minus
from domain.model.default.attribution import LossMet, LossReopened
from domain.model.default.certificates import InsuranceFailed, InsuranceSettled
from domain.model.default.close_out import LossRecorded, LossRevised
from domain.model.recoveries import InsurancePaid, RecoveryApplied, RecoveryTakenBack
from domain.record import Record
from domain.rulebook.recoveries import Stake
from projections.local_time import local_time
from projections.views import Table, Views, on


@dataclass
class LossRow:
    number: int
    fund: str
    service: str
    account: str
    kind: str
    currency: str
    first_recorded: Money
    amount: Money
    outstanding: Money


@dataclass(frozen=True)
class RecoveryRow:
    """A recovery, or with negative amounts the taking back of one."""

    position: int
    day: date
    fund: str
    currency: str
    rule: str | None
    repaid: dict[Stake, dict[str, Money]]
    retained: Money


@dataclass
class InsuranceRow:
    paid: Money = 0
    failed: Money = 0


@dataclass
class RecoveryHistory:
    recoveries: list[RecoveryRow] = field(default_factory=list)
    # By fund.
    insurance: dict[str, InsuranceRow] = field(default_factory=dict)


# By default, then number.
LOSSES: Table[LossRow] = Table("losses", LossRow)
# By default.
AFTERWARDS: Table[RecoveryHistory] = Table("afterwards", RecoveryHistory)


@on(LossRecorded)
def _record(views: Views, record: Record[LossRecorded]) -> None:
    x = record.data
    row = LossRow(x.number, x.fund, x.service, x.account, x.kind, x.currency, *[x.amount] * 3)
    views.put(LOSSES, path(x.default, str(x.number)), row)


@on(LossMet, LossReopened)
def _meet(views: Views, record: Record[LossMet] | Record[LossReopened]) -> None:
    event = record.data
    views.edit(LOSSES, path(event.default, str(event.loss))).outstanding = event.outstanding


@on(LossRevised)
def _revise(views: Views, record: Record[LossRevised]) -> None:
    event = record.data
    row = views.edit(LOSSES, path(event.default, str(event.loss)))
    row.amount = event.amount
    row.outstanding += event.amount - event.was


def _edit(views: Views, default: str) -> RecoveryHistory:
    row = afterwards(views, default)
    views.put(AFTERWARDS, default, row)
    return row


@on(RecoveryApplied, RecoveryTakenBack)
def _recover(views: Views, record: Record[RecoveryApplied] | Record[RecoveryTakenBack]) -> None:
    event = record.data
    if isinstance(event, RecoveryApplied):
        repaid, retained = event.repaid, event.retained
    else:
        repaid, retained = {stake: minus({}, each) for stake, each in event.excess.items()}, 0
    day = local_time(views).day(record.time)
    row = RecoveryRow(
        record.position, day, event.fund, event.currency, event.rule, repaid, retained
    )
    _edit(views, event.default).recoveries.append(row)


@on(InsuranceSettled)
def _insure(views: Views, record: Record[InsuranceSettled]) -> None:
    event = record.data
    row = _edit(views, event.default).insurance.setdefault(event.fund, InsuranceRow())
    row.paid += event.amount if isinstance(event, InsurancePaid) else 0
    row.failed += event.amount if isinstance(event, InsuranceFailed) else 0


def losses(views: Views, default: str) -> list[LossRow]:
    rows = (row for _, row in views.scan(LOSSES, f"{path(default)}/"))
    return sorted(rows, key=lambda row: row.number)


def afterwards(views: Views, default: str) -> RecoveryHistory:
    return views.get(AFTERWARDS, default) or RecoveryHistory()
