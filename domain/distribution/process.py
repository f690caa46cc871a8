"""A Loss Distribution Process as a command meets it: its period, its rules and its members."""

from dataclasses import dataclass
from datetime import date, timedelta
from fractions import Fraction
from functools import cached_property
from typing import Self, TypedDict

from domain.core.errors import Refusal
from domain.core.money import readable, round_half_up
from domain.core.tallies import plus
from domain.core.values import is_set
from domain.distribution.limits import opening_limit
from domain.model.books import Books
from domain.model.default.state import DefaultEvent
from domain.model.distribution.events import LossDistributionExtended
from domain.model.distribution.state import LossDistribution, Period, PeriodEvent
from domain.model.fund.state import DefaultFund
from domain.model.in_fund import InFund
from domain.model.recoveries import repaid
from domain.rulebook.distribution import DistributionRules
from domain.waterfall.layers.distribution import distribution_held
from domain.waterfall.resources import total_available_resources
from domain.waterfall.true_up import apply_what_members_raised


class Heading(TypedDict):
    default: str
    fund: str
    currency: str


def distribution_rules(books: Books, default: DefaultEvent, fund: str) -> DistributionRules:
    rulebook = books.rulebook_of(default)
    if fund not in rulebook.loss_distribution:
        message = f"edition {rulebook.edition} has no loss distribution in {fund}"
        raise Refusal("no_loss_distribution", message)
    return rulebook.loss_distribution[fund]


def defaulters_by(fund: DefaultFund, day: date) -> set[str]:
    """A member that defaults after a day does not change its figures."""
    return {each.member for each in fund.defaults.values() if each.noticed_on <= day}


def contributions(fund: DefaultFund, default: str, day: date = date.max) -> dict[str, int]:
    """Each non-defaulter's contribution to the fund, as last determined before a default."""
    defaulters = defaulters_by(fund, day)
    return plus(
        *(
            {name: each.base for name, each in members.items() if name not in defaulters}
            for members in fund.default(default).indemnities.values()
        )
    )


def opening_limits(
    books: Books, fund: DefaultFund, default: DefaultEvent, day: date = date.max
) -> dict[str, int]:
    """Each member's Trigger or Cap Amount. A joiner had no contribution at that determination.

    Its first one stands in only where the limit has no floor, and calls are measured by it too.
    """
    its, bases = fund.default(default.name), contributions(fund, default.name, day)
    rules, unit = distribution_rules(books, default, fund.name).limit, books.unit(fund.currency)
    # A fund that has never been determined has none but joiners.
    for service, members in its.indemnities.items() if its.fund_amount else ():
        calls = books.rulebook_of(default).service(service).unfunded
        if rules.floor or (calls and is_set(calls.spares_joiners)):
            for name in bases.keys() & members.keys():
                bases[name] -= members[name].base if members[name].joiner else 0
    return {name: opening_limit(rules, base, unit) for name, base in bases.items()}


def require_non_defaulter(books: Books, fund: DefaultFund, member: str, rule: str | None) -> None:
    books.member(member).require_not_in_default(rule)
    require_member(fund, member, rule)


def require_member(fund: DefaultFund, member: str, rule: str | None) -> None:
    if not any(member in members for members in fund.services.values()):
        raise Refusal("unknown_member", f"{member} is not a member of the fund {fund.name}", rule)


def has_left(fund: DefaultFund, member: str, day: date) -> bool:
    places = (members[member] for members in fund.services.values() if member in members)
    return all(each.has_left(day) for each in places)


@dataclass(frozen=True)
class Process:
    books: Books
    fund: DefaultFund
    period: Period

    @classmethod
    def find(cls, books: Books, default: str, fund: str) -> Self | None:
        period = books.get(LossDistribution, fund).period(default)
        return cls(books, books.fund_in(books.default(default), fund), period) if period else None

    @classmethod
    def of(cls, books: Books, command: InFund) -> Self:
        rules = distribution_rules(books, command.its_default(books), command.fund)
        if process := cls.find(books, command.default, command.fund):
            return process
        raise Refusal(
            "distribution_not_started",
            f"{command.default} has no loss distribution in {command.fund}; "
            "give start_loss_distribution first",
            rules.method.rule,
        )

    @cached_property
    def defaults(self) -> list[DefaultEvent]:
        return [self.books.default(name) for name in self.period.defaults]

    @property
    def by_notice(self) -> list[DefaultEvent]:
        """The order in which they draw on what they share."""
        places = list(self.fund.defaults)
        return sorted(self.defaults, key=lambda each: places.index(each.name))

    @cached_property
    def rules(self) -> DistributionRules:
        return distribution_rules(self.books, self.defaults[0], self.fund.name)

    @cached_property
    def contributions(self) -> dict[str, int]:
        return contributions(self.fund, self.period.defaults[0])

    @cached_property
    def _opening(self) -> dict[str, int]:
        return opening_limits(self.books, self.fund, self.defaults[0], date.min)

    def gone_by(self, day: date) -> set[str]:
        """Defaulters and leavers."""
        fund = self.fund
        members = {name for service in fund.services.values() for name in service}
        return defaulters_by(fund, day) | {name for name in members if has_left(fund, name, day)}

    @property
    def since(self) -> date:
        """The flows hold the loss of any default from this day on."""
        return min(self.period.first_day, self.defaults[0].noticed_on)

    @property
    def is_haircut(self) -> bool:
        return self.rules.method.value == "gains_haircut"

    @property
    def heading(self) -> Heading:
        first = self.period.defaults[0]
        return Heading(default=first, fund=self.fund.name, currency=self.fund.currency)

    @property
    def held(self) -> int:
        return distribution_held(self.books, self.period, self.fund.name)

    @property
    def reimbursed(self) -> dict[str, int]:
        return repaid(self.books, self.period.defaults, self.fund.name, "loss_distribution")

    @property
    def unit(self) -> int:
        return self.books.unit(self.fund.currency)

    def limit(self, member: str, scale: Fraction | None = None) -> int:
        opening = self._opening.get(member) or opening_limit(self.rules.limit, 0, self.unit)
        return round_half_up(opening * (scale or Fraction(self.period.scale)), self.unit)

    def chargeable(self, day: date) -> dict[str, int]:
        """The contributions of the members that can be charged on a day."""
        its = contributions(self.fund, self.period.defaults[0], day)
        return {name: x for name, x in its.items() if not has_left(self.fund, name, day)}

    def room(self, day: date) -> dict[str, int]:
        """What their limits leave to the members that can be charged on a day."""
        return {
            member: max(0, self.limit(member) - self.period.counted.get(member, 0))
            for member in self.chargeable(day)
        }

    def at_limit(self, day: date = date.max, counted: dict[str, int] | None = None) -> list[str]:
        """The non-defaulters that have passed their Trigger Amounts, or reached their caps."""
        spare = 1 if self.rules.limit.effect.value == "trigger" else 0
        # A Trigger Event that has occurred stands, whatever becomes of the member.
        defaulters = defaulters_by(self.fund, day).difference(self.period.reached)
        return [
            member
            for member, amount in (self.period.counted if counted is None else counted).items()
            if member not in defaulters and amount >= self.limit(member) + spare
        ]

    def limit_refusal(self, member: str, verb: str, amount: int) -> Refusal:
        effect = self.rules.limit.effect
        is_trigger = effect.value == "trigger"
        return Refusal(
            "trigger_event" if is_trigger else "cap_reached",
            f"{member} {verb} {readable(amount)}, and its {'Trigger' if is_trigger else 'Cap'} "
            f"Amount is {readable(self.limit(member))}; give open_ballot to raise it, or "
            "end_loss_distribution",
            effect.rule,
        )

    def last_date(self) -> tuple[date, str] | None:
        """The day after which the period does not run, and why."""
        defaults = [*self.defaults, *self.later_defaults()]
        ends, why = (
            [(self.period.cut_off, "its Cut-Off Date")],
            "the completion of default management",
        )
        if (day := self._completed_on(defaults)) and self.is_haircut:
            # F9(a) leaves out the day on which the portfolios pass.
            ends.append((day - timedelta(days=1), f"the eve of {why}"))
        elif not any(each.uncovered(self.fund.name) for each in defaults):
            # R10(a), E10(b): charges go on until they are paid in full.
            ends.append((day, why))
        return min(((day, why) for day, why in ends if day), default=None)

    def _completed_on(self, defaults: list[DefaultEvent]) -> date | None:
        days = [self.fund.default(each.name).completed_on for each in defaults]
        return max(filter(None, days)) if all(days) else None

    def takes_in(self, day: date, later: list[DefaultEvent]) -> bool:
        """Whether a default of that day would fall within the period, once `later` have."""
        ends = (self.period.cut_off, self._completed_on([*self.defaults, *later]))
        return not self.period.ended_on and all(day <= end for end in ends if end)

    def runs_on(self, day: date) -> bool:
        last = self.last_date()
        return self.period.ended_on is None and (last is None or day <= last[0])

    def require_running(self, day: date) -> None:
        if self.runs_on(day):
            return
        if self.period.ended_on:
            cause = f"was ended on {self.period.ended_on}"
        else:
            last, why = self.last_date() or (day, "")
            cause = f"ran until {last}, {why}"
        message = f"the loss distribution in {self.fund.name} {cause}"
        rule = (self.rules.cut_off_days or self.rules.method).rule
        raise Refusal("distribution_over", message, rule)

    def emit(self, event: PeriodEvent) -> None:
        self.books.emit(self.books.get(LossDistribution, self.fund.name), event)

    def apply_payments(self) -> None:
        apply_what_members_raised(self.books, self.by_notice, self.fund.name)

    def later_defaults(self) -> list[DefaultEvent]:
        """Those between the Last Call and the end, that it has yet to take in (F9(a), R10(d)).

        A service's flows hold every default's loss. A charge on the recorded loss is for one alone.
        """
        if self.rules.method.value == "loss_charge":
            return []
        periods = self.books.peek(LossDistribution, self.fund.name)
        later: list[DefaultEvent] = []
        for name, its in self.fund.defaults.items():
            if its.noticed_on < self.since or its.former_member or periods.period(name):
                continue
            default = self.books.peek(DefaultEvent, name)
            if self.fund.name in default.funds and self.takes_in(default.noticed_on, later):
                later.append(default)
        return later

    def extend(self, default: DefaultEvent, loss: int) -> None:
        event = LossDistributionExtended(
            **self.heading,
            to_default=default.name,
            loss=loss,
            resources=total_available_resources(self.books, [default], self.fund.name),
            rule=self.rules.method.rule,
        )
        self.emit(event)
