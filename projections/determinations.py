"""Each determination with its working, and each fund's comparison with the month before."""

from dataclasses import dataclass
from datetime import date
from fractions import Fraction

from domain.core.ledger import parts_of, path
from domain.core.money import Money, round_half_up, written
from domain.model.combined_loss import CombinedLoss
from domain.model.determinations import FundDetermined, MemberWorking
from domain.record import Record
from projections.views import Table, Views, on

# Both by fund, then position. The days are apart so that a search loads no working.
DETERMINATIONS: Table[FundDetermined] = Table("determinations", FundDetermined, history=True)
DAYS: Table[date] = Table("determination_days", date, history=True)


@on(FundDetermined, history=True)
def _determine(views: Views, record: Record[FundDetermined]) -> None:
    key = path(record.data.fund, record.sequence)
    views.put(DETERMINATIONS, key, record.data)
    views.put(DAYS, key, record.data.day)


def month_of(day: date) -> date:
    return day.replace(day=1)


def last_determinations(views: Views, month: date | None = None) -> list[FundDetermined]:
    """Each fund's last determination: of all, or of one month. Oldest first."""
    last = {
        parts_of(key)[0]: key for key, day in views.scan(DAYS) if month in (None, month_of(day))
    }
    found = filter(None, (views.get(DETERMINATIONS, key) for key in last.values()))
    return sorted(found, key=lambda each: each.day)


def last_determination(views: Views, fund: str, month: date | None = None) -> FundDetermined | None:
    days = views.scan(DAYS, f"{path(fund)}/")
    keys = [key for key, day in days if month in (None, month_of(day))]
    return views.get(DETERMINATIONS, keys[-1]) if keys else None


@dataclass(frozen=True)
class Movement:
    previous: Money
    current: Money
    change: Money
    # To two places. None if there was nothing before.
    percent: str | None

    @staticmethod
    def between(previous: int, current: int) -> "Movement":
        change = current - previous
        percent = written(round_half_up(Fraction(change * 10_000, previous))) if previous else None
        return Movement(previous, current, change, percent)


@dataclass(frozen=True)
class MemberMovement:
    service: str
    member: str
    contribution: Movement
    previous_weight: str | None
    weight: str | None


@dataclass(frozen=True)
class Comparison:
    fund: str
    currency: str
    day: date
    # None for a first determination, which is compared with the contributions that it replaced.
    previous_day: date | None
    amount: Movement
    contributions: Movement
    combined_loss: CombinedLoss | None
    previous_combined_loss: CombinedLoss | None
    members: list[MemberMovement]


def _by_member(determination: FundDetermined | None) -> dict[tuple[str, str], MemberWorking]:
    services = determination.services if determination else {}
    return {
        (service, member): working
        for service, each in services.items()
        for member, working in each.members.items()
    }


def month_on_month(views: Views, current: FundDetermined) -> Comparison:
    """A determination against the last one of an earlier month, in the same currency."""
    months = {month_of(day) for _, day in views.scan(DAYS, f"{path(current.fund)}/")}
    month = max((each for each in months if each < month_of(current.day)), default=None)
    earlier = last_determination(views, current.fund, month) if month else None
    if earlier and earlier.currency != current.currency:
        earlier = None
    now, before = _by_member(current), _by_member(earlier)
    members = []
    for key in sorted(now.keys() | before.keys()):
        new, old = now.get(key), before.get(key)
        previous = old.contribution if old else 0 if earlier else now[key].previous
        movement = Movement.between(previous, new.contribution if new else 0)
        weights = (old.weight if old else None, new.weight if new else None)
        members.append(MemberMovement(*key, movement, *weights))
    total_before = sum(each.contribution.previous for each in members)
    return Comparison(
        fund=current.fund,
        currency=current.currency,
        day=current.day,
        previous_day=earlier.day if earlier else None,
        amount=Movement.between(earlier.amount if earlier else total_before, current.amount),
        contributions=Movement.between(total_before, current.contributions),
        combined_loss=current.combined_loss,
        previous_combined_loss=earlier.combined_loss if earlier else None,
        members=members,
    )
