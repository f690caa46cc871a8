"""A Loss Distribution Process as a command meets it: its period, its rules and its members."""

from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from functools import cached_property
from typing import Self, TypedDict

from domain.core.errors import Refusal
from domain.core.money import readable, round_half_up
from domain.core.tallies import plus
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


def contributions(fund: DefaultFund, default: str) -> dict[str, int]:
    """Each non-defaulter's contribution to the fund, as last determined before a default."""
    defaulters = fund.defaulters
    return plus(
        *(
            {name: each.base for name, each in members.items() if name not in defaulters}
            for members in fund.default(default).indemnities.values()
        )
    )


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

    @cached_property
    def rules(self) -> DistributionRules:
        return distribution_rules(self.books, self.defaults[0], self.fund.name)

    @cached_property
    def contributions(self) -> dict[str, int]:
        return contributions(self.fund, self.period.defaults[0])

    def in_default_on(self, day: date) -> set[str]:
        """A day's figures may be recorded after a later default, which does not change them."""
        return {each.member for each in self.fund.defaults.values() if each.noticed_on <= day}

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
        opening = opening_limit(self.rules.limit, self.contributions.get(member, 0), self.unit)
        return round_half_up(opening * (scale or Fraction(self.period.scale)), self.unit)

    def at_limit(self, counted: dict[str, int] | None = None) -> list[str]:
        """The non-defaulters that have passed their Trigger Amounts, or reached their caps."""
        spare = 1 if self.rules.limit.effect.value == "trigger" else 0
        defaulters = self.fund.defaulters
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
        completed = [self.fund.default(name).completed_on for name in self.period.defaults]
        ends = [(self.period.cut_off, "its Cut-Off Date")]
        if all(completed):
            ends.append((max(filter(None, completed)), "the completion of default management"))
        return min(((day, why) for day, why in ends if day), default=None)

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
        apply_what_members_raised(self.books, self.defaults, self.fund.name)

    def later_defaults(self) -> list[DefaultEvent]:
        """Those in the fund since the first, that no loss distribution serves."""
        names, periods = list(self.fund.defaults), self.books.get(LossDistribution, self.fund.name)
        later = (x for x in names[names.index(self.period.defaults[0]) :] if not periods.period(x))
        defaults = (self.books.peek(DefaultEvent, name) for name in later)
        return [each for each in defaults if self.fund.name in each.funds]

    def extend(self, default: DefaultEvent, loss: int) -> None:
        event = LossDistributionExtended(
            **self.heading,
            to_default=default.name,
            loss=loss,
            resources=total_available_resources(self.books, [default], self.fund.name),
            rule=self.rules.method.rule,
        )
        self.emit(event)
