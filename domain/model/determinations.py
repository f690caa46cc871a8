"""A determination with its working, as an event, and what the next one must remember of it."""

from dataclasses import dataclass, field
from datetime import date
from fractions import Fraction
from typing import ClassVar, Literal, Self

from domain.core.aggregate import Aggregate
from domain.core.errors import Refusal
from domain.core.event import Event
from domain.core.money import Money, round_half_up
from domain.core.values import Frozen
from domain.model.combined_loss import CombinedLoss, value_of
from domain.model.fund.reduction import taken_in_all
from domain.model.fund.state import DefaultFund, FundEvent
from domain.model.risk_data import Kind
from domain.rulebook.model import Rulebook
from domain.rulebook.sizing import SizingRules

Status = Literal["member", "new_member", "leaving"]


def sizing_rules(rulebook: Rulebook, fund: str) -> SizingRules:
    rulebook.fund(fund)
    if fund not in rulebook.sizing:
        message = f"edition {rulebook.edition} has no `sizing` for {fund}; use set_contribution"
        raise Refusal("no_sizing_rules", message)
    return rulebook.sizing[fund]


class WorkingLine(Frozen):
    name: str
    rule: str
    amount: Money

    @classmethod
    def of(cls, name: str, rule: str, exact: Fraction | int) -> Self:
        return cls(name=name, rule=rule, amount=round_half_up(exact))


class MemberWorking(Frozen):
    status: Status
    # What its weights came from: its largest loss, or its daily averages.
    measures: dict[str, Money]
    # To twelve places. The calculation used the exact fraction.
    weight: str | None
    # They add up to the contribution.
    steps: tuple[WorkingLine, ...]
    contribution: Money
    previous: Money
    held: Money


class ServiceWorking(Frozen):
    amount: Money
    # The first and last days of the look-back for the weights.
    look_back: tuple[date, date]
    # The service's own largest Combined Loss Value, where the fund is split by them.
    combined_loss: CombinedLoss | None = None
    # True while members pay a share of their margin, and not of `amount`.
    before_transition: bool = False
    members: dict[str, MemberWorking]


@dataclass(frozen=True)
class LastDetermination:
    day: date
    amount: Money
    contributions: Money
    floor: Money
    combined_loss: Money
    # By service.
    members: dict[str, list[str]]
    taken: Money | None = None


def standing_size(fund: DefaultFund, rules: SizingRules, last: LastDetermination | None) -> int:
    """A fund of fixed size, moved by what defaults have since taken or given back (2012: 32)."""
    amount, taken = (last.amount, last.taken) if last else (rules.full_size, 0)
    if taken is None:
        # Earlier releases did not record it.
        taken = sum(
            each.applied_before + (0 if each.counted else each.determined - (each.repaid or 0))
            for members in fund.services.values()
            for each in members.values()
        )
    return max(0, min(rules.full_size, amount + taken - taken_in_all(fund)))


class Determinations(Aggregate):
    kind: ClassVar[str] = "sizing"

    last: LastDetermination | None = None
    past_transition: list[str] = field(default_factory=list)
    co_operating: tuple[str, ...] = ()


class FundDetermined(Event, topic="fund_determined.v1"):
    """A fund has been sized. A `contribution_set` follows for each member, with its call."""

    fund: str
    currency: str
    edition: str
    day: date
    amount: Money
    floor: Money
    cap: Money | None
    look_back: tuple[date, date] | None
    # The day, scenario and two members behind the First Amount, and behind the Second.
    combined_loss: CombinedLoss | None
    without_dfam_members: CombinedLoss | None
    dfam: dict[str, Money]
    # The margin that may be required of each member whose loss is too much of the fund.
    concentration_margin: dict[str, WorkingLine] = {}  # noqa: RUF012 - pydantic copies defaults
    tolerance_amount: Money
    # Rule 26: each leaver whose business was counted as another member's.
    continuing_members: dict[str, str]
    co_operating: tuple[str, ...] = ()
    # The Defaulters that the clearing house let take part (F3(a)).
    readmitted: tuple[str, ...] = ()
    # For a fund of fixed size: all that defaults had taken of it so far.
    taken: Money | None = None
    steps: tuple[WorkingLine, ...]
    services: dict[str, ServiceWorking]
    due_on: date | None
    holidays: tuple[date, ...]
    # The hash of every sheet that was read, by service, kind and day.
    data: dict[str, dict[Kind, dict[date, str]]]

    @property
    def contributions(self) -> int:
        services = self.services.values()
        return sum(each.contribution for service in services for each in service.members.values())

    def apply(self, determinations: Determinations) -> None:
        determinations.last = LastDetermination(
            day=self.day,
            amount=self.amount,
            contributions=self.contributions,
            floor=self.floor,
            combined_loss=value_of(self.combined_loss),
            members={name: list(service.members) for name, service in self.services.items()},
            taken=self.taken,
        )
        determinations.co_operating = self.co_operating
        passed = {name for name, service in self.services.items() if not service.before_transition}
        determinations.past_transition = sorted(passed.union(determinations.past_transition))


class DeterminationSetAside(FundEvent, topic="determination_set_aside.v1"):
    """A fund has closed, so a later fund of its name starts with no determination."""

    def apply(self, determinations: Determinations) -> None:
        determinations.last, determinations.past_transition = None, []
