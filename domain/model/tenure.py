"""What stands in a service between determinations: notices, cover, and interest paid."""

from copy import deepcopy
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import ClassVar, Literal

from domain.core.aggregate import Aggregate
from domain.core.event import Event
from domain.core.ledger import Cash
from domain.core.money import Money
from domain.core.values import Ratio
from domain.model.fund.state import Call, DefaultFund

# A first day and a last.
Days = tuple[date, date]


@dataclass(frozen=True)
class Notice:
    """A member's notice to leave. An accelerated one gets its date from the next determination."""

    effective_on: date | None
    accelerated: bool = False
    contracts_closed: bool = False
    determined_on: date | None = None
    # Its Retirement Effective Date, which stands whatever becomes of a resignation.
    retires_on: date | None = None

    @property
    def once_lapsed(self) -> "Notice | None":
        return Notice(self.retires_on, retires_on=self.retires_on) if self.retires_on else None

    def or_retirement(self, day: date | None) -> date | None:
        return min(filter(None, (day, self.retires_on)), default=None)

    def is_overtaken(self, fund: DefaultFund) -> bool:
        """Whether a default came between the determination and the day for leaving."""
        first, last = self.determined_on, self.effective_on
        days = (each.noticed_on for each in fund.defaults.values() if not each.former_member)
        return first is not None and last is not None and any(first <= day <= last for day in days)


class Tenure(Aggregate):
    """It is a service's, not a fund's, so it outlasts a change of edition."""

    kind: ClassVar[str] = "tenure"

    notices: dict[str, Notice] = field(default_factory=dict)
    # What may be kept back from repayments, by default and then member (Rule 24).
    cover: dict[str, dict[str, Money]] = field(default_factory=dict)
    # The day after the last for which interest has been paid, and the periods that were skipped.
    interest_from: date | None = None
    interest_gaps: tuple[Days, ...] = ()
    # The accelerated notices that have taken effect, which a default on that same day still ends.
    paid_out: dict[str, Notice] = field(default_factory=dict)

    def excuses(self, call: Call, fund: DefaultFund) -> bool:
        """F3(d): a member need not top up at the determination after which it leaves."""
        notice = self.notices.get(call.member)
        return (
            notice is not None
            and call.reason == "contribution"
            and call.made_on >= (notice.determined_on or date.max)
            and call.outstanding > 0
            and not notice.is_overtaken(fund)
        )

    def cover_of(self, member: str) -> int:
        return sum(members.get(member, 0) for members in self.cover.values())


class TenureTransferred(Event, topic="tenure_transferred.v1"):
    """Notices to leave, and cover for uncertified losses, have followed a service."""

    service: str
    notices: dict[str, Notice]
    cover: dict[str, dict[str, Money]]
    interest_from: date | None
    interest_gaps: tuple[Days, ...] = ()

    def apply(self, tenure: Tenure) -> None:
        tenure.notices, tenure.cover = deepcopy((self.notices, self.cover))
        tenure.interest_from, tenure.interest_gaps = self.interest_from, self.interest_gaps


class CoverSet(Event, topic="cover_set.v1"):
    """Up to these sums are to be kept back from repayments, for a default. None releases them."""

    service: str
    default: str
    currency: str
    cover: dict[str, Money]

    def apply(self, tenure: Tenure) -> None:
        tenure.cover[self.default] = dict(self.cover)
        if not self.cover:
            del tenure.cover[self.default]


ONE_DAY = timedelta(days=1)


class InterestPaid(Event, topic="interest_paid.v1"):
    """Interest has been paid in arrears. A negative sum has been paid by the member."""

    service: str
    currency: str
    first_day: date
    last_day: date
    # Each annual rate, by the day from which it applied.
    rates: dict[date, Ratio]
    days_in_year: int
    paid: dict[str, Money]
    # What accrued on Defaulters' contributions. It goes into their net sums, and is not paid.
    not_paid: dict[str, Money]

    def cash(self) -> tuple[Cash, ...]:
        return tuple(Cash(None, self.service, member, -paid) for member, paid in self.paid.items())

    def apply(self, tenure: Tenure) -> None:
        before, after = self.first_day - ONE_DAY, self.last_day + ONE_DAY
        paid_to = tenure.interest_from or self.first_day
        unpaid = [*tenure.interest_gaps, (paid_to, before)]
        left = ((first, min(last, before)) for first, last in unpaid)
        right = ((max(first, after), last) for first, last in unpaid)
        tenure.interest_gaps = tuple(sorted(x for x in (*left, *right) if x[0] <= x[1]))
        tenure.interest_from = max(paid_to, after)


NoticeOutcome = Literal[
    "resigned", "retired", "contracts_closed", "dated", "withdrawn", "lapsed", "left"
]


class NoticeChanged(Event, topic="notice_to_leave_changed.v1"):
    """A member's notice to leave a service has been given, has moved on, or has ended."""

    service: str
    member: str
    change: NoticeOutcome
    # As it now stands.
    notice: Notice | None
    holidays: tuple[date, ...] = ()

    def apply(self, tenure: Tenure) -> None:
        if self.notice:
            tenure.notices[self.member] = self.notice
        elif (ended := tenure.notices.pop(self.member)).determined_on and self.change == "left":
            tenure.paid_out[self.member] = ended
