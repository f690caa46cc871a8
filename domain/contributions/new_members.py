"""A New Member's first contribution (F4, S4, L4, R4, E4)."""

from fractions import Fraction
from typing import Literal

from pydantic import Field

from domain.contributions.due_dates import due_date
from domain.contributions.setting import set_contribution
from domain.core.command import Command
from domain.core.errors import Refusal
from domain.core.money import round_half_up
from domain.core.times import Day
from domain.core.values import Amount, Id
from domain.model.books import Books
from domain.model.business_days import BusinessDays
from domain.model.closure import require_open
from domain.model.determinations import Determinations, sizing_rules, standing_size
from domain.rulebook.sizing import ServiceSizing


def _opting_in(rules: ServiceSizing) -> int:
    tolerance = rules.tolerance
    return tolerance.minimum.value if tolerance and tolerance.method.value == "opt_in" else 0


def first_contribution(rules: ServiceSizing, scale: Fraction, unit: int, *, opted_in: bool) -> int:
    """`scale` is how far a fund of fixed size, and so its minimums, stand below the full figure."""
    scaled = round_half_up(rules.new_member.value * scale, unit)
    return scaled + (_opting_in(rules) if opted_in else 0)


class CallFirstContribution(Command):
    """Set and call a New Member's contribution. The fund and the other members stay as they are."""

    type: Literal["call_first_contribution"]
    service: Id
    member: Id
    supplementary_sum: Amount = Field(0, description="For its actual or expected activity")
    opted_in: bool = Field(False, description="Whether it uses ForexClear Tolerance")
    due_on: Day | None = Field(None, description="Today, unless it is given")

    def decide(self, books: Books) -> None:
        fund = books.fund_of(self.service)
        require_open(books, fund.name)
        sizing = sizing_rules(books.rulebook, fund.name)
        rules = sizing.services[self.service]
        rule = rules.new_member.rule
        member = books.member(self.member)
        member.require_service(self.service)
        member.require_not_in_default(rule)
        contribution = fund.services[self.service][self.member]
        if contribution.determined or contribution.leaves_on:
            message = f"{self.member} is not a New Member of {self.service}"
            raise Refusal("not_a_new_member", message, rule)
        if self.opted_in and not _opting_in(rules):
            raise Refusal("not_applicable", f"{self.service} has no tolerance to opt in to", rule)
        scale = Fraction(1)
        if sizing.full_size:
            last = books.get(Determinations, fund.name).last
            scale = Fraction(standing_size(fund, sizing, last), sizing.full_size)
        set_contribution(
            books,
            fund,
            self.service,
            self.member,
            first_contribution(rules, scale, books.unit(fund.currency), opted_in=self.opted_in)
            + self.supplementary_sum,
            rule=rule,
            due_on=due_date(books, BusinessDays(books), self.due_on, 0),
            fund_amount=fund.amount,
            joiner=True,
        )
