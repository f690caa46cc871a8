"""Default Fund Additional Margin: what each member is called for, and holds."""

from dataclasses import dataclass, field
from datetime import date
from typing import ClassVar

from domain.core import ledger
from domain.core.aggregate import Aggregate
from domain.core.event import Event
from domain.core.ledger import Posting
from domain.core.money import Money


@dataclass(frozen=True)
class Dfam:
    """One member's Monthly DFAM for one determination."""

    # Tells apart one member's sums in one fund.
    number: int
    fund: str
    member: str
    currency: str
    rule: str
    determined_on: date
    due_on: date | None
    unpaid: Money
    held: Money = 0
    # The next determination sets it.
    repay_on: date | None = None

    def paid_in(self, amount: int) -> tuple[Posting, ...]:
        outside = ledger.outside(self.currency, "member", self.member)
        account = ledger.path("dfam", self.fund, self.member, self.currency)
        return ledger.move(amount, self.currency, outside, account)


class DfamBook(Aggregate):
    """Named by the fund."""

    kind: ClassVar[str] = "dfam"

    sums: list[Dfam] = field(default_factory=list)


class DfamChanged(Event):
    """It holds each sum as it leaves it."""

    fund: str
    sums: tuple[Dfam, ...]

    def apply(self, book: DfamBook) -> None:
        sums = {(each.number, each.member): each for each in (*book.sums, *self.sums)}
        book.sums = [each for each in sums.values() if each.unpaid or each.held]


class DfamCalled(DfamChanged, topic="dfam_called.v1"):
    """A determination has called its Monthly DFAM, and dated the repayment of the last one's."""

    holidays: tuple[date, ...]


class DfamMoved(DfamChanged, topic="dfam_moved.v1"):
    """DFAM is due later: its day has been made a holiday, or the adjustment has been postponed."""


class DfamPaid(DfamChanged, topic="dfam_paid.v1"):
    """A member has paid Monthly DFAM."""

    def cash(self) -> tuple[ledger.Cash, ...]:
        return ledger.members_cash(self.fund, self.postings)


class DfamRepaid(DfamChanged, topic="dfam_repaid.v1"):
    """Monthly DFAM has been repaid to members."""

    def cash(self) -> tuple[ledger.Cash, ...]:
        return ledger.members_cash(self.fund, self.postings)


class DfamRealised(DfamChanged, topic="dfam_realised.v1"):
    """A Defaulter's Monthly DFAM has been realised. A `margin_cover_recorded` follows."""

    default: str
