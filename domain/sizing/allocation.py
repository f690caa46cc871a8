"""From a service's amount to each member's contribution (F2, S2, L2, R2, E2), step by step."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from domain.core.errors import Inconsistent
from domain.core.money import round_half_up
from domain.model.determinations import WorkingLine
from domain.rulebook.sizing import Deduction, ServiceSizing
from domain.sizing.measures import AnyMeasure
from domain.sizing.shares import Shares, less_excess, weights_of, within_bounds


@dataclass
class Tally:
    """One member's exact running total, and steps that add up to it in minor units."""

    weight: Fraction | None = None
    total: Fraction = Fraction()
    steps: list[WorkingLine] = field(default_factory=list)

    def reach(self, name: str, rule: str, total: Fraction | int) -> None:
        change = round_half_up(total) - round_half_up(self.total)
        if change or not self.steps:
            self.steps.append(WorkingLine.of(name, rule, change))
        self.total = Fraction(total)


@dataclass(frozen=True)
class Allocation:
    rules: ServiceSizing
    # Without the Tolerance Amount.
    amount: Fraction
    measures: Mapping[AnyMeasure, Shares]
    tolerance_amount: int = 0
    opted_in: Collection[str] = ()
    # What the cap leaves after the Tolerance Amount and the New Members' contributions.
    under_cap: int | None = None
    scale: Fraction = Fraction(1)

    @property
    def minimum(self) -> Fraction:
        return self.rules.minimum.value * self.scale

    def among(self, members: Collection[str]) -> dict[str, Tally]:
        """Weigh, raise to the minimum, deduct the excess, and add tolerance."""
        rules = self.rules
        tallies = {member: Tally(weight) for member, weight in self._weights(members).items()}
        for tally in tallies.values():
            tally.reach("Share by weight", rules.weights.rule, self.amount * (tally.weight or 0))
            self._raise_to_minimum(tally)
        for deduction in rules.excess:
            self._deduct(tallies, deduction)
        if rules.tolerance:
            for member, share in self._tolerance(members).items():
                total = tallies[member].total + share
                tallies[member].reach("Tolerance Contribution", rules.tolerance.method.rule, total)
        return tallies

    def by_margin(self, members: Collection[str]) -> dict[str, Tally]:
        """A share of each member's own margin, whatever the sum comes to."""
        share = self.rules.share_of_margin
        if not share:
            raise Inconsistent("a member has no share")
        tallies = {member: Tally() for member in members}
        for member, tally in tallies.items():
            margin = self.measures[self.rules.weights.value[0]][member]
            tally.reach("Share of margin", share.rule, margin * Fraction(share.value) * self.scale)
            self._raise_to_minimum(tally)
        return tallies

    def _raise_to_minimum(self, tally: Tally) -> None:
        total = max(tally.total, self.minimum)
        tally.reach("Raised to the minimum", self.rules.minimum.rule, total)

    def _weights(self, members: Collection[str]) -> Shares:
        least = Fraction(self.rules.least_measure.value if self.rules.least_measure else 0)
        parts = [
            weights_of({member: max(least, self.measures[name][member]) for member in members})
            for name in self.rules.weights.value
        ]
        return {
            member: sum((part[member] for part in parts), Fraction()) / len(parts)
            for member in members
        }

    def _deduct(self, tallies: dict[str, Tally], deduction: Deduction) -> None:
        limit = self.amount if deduction.over == "amount" else self.under_cap
        if limit is not None:
            notional = {member: tally.total for member, tally in tallies.items()}
            shares = less_excess(
                notional, Fraction(limit), self.minimum, repeated=deduction.repeated
            )
            for member, share in shares.items():
                tallies[member].reach("Excess Deduction", deduction.rule, share)

    def _tolerance(self, members: Collection[str]) -> Mapping[str, Fraction | int]:
        rules = self.rules.tolerance
        if not rules:
            raise Inconsistent("the service has no rules for its size")
        if rules.method.value == "opt_in":
            return {member: rules.minimum.value for member in members if member in self.opted_in}
        if not self.tolerance_amount:
            return {}
        if not rules.maximum:
            raise Inconsistent("the service has no maximum")
        weights = weights_of({member: self.measures["tolerance_use"][member] for member in members})
        return within_bounds(
            self.tolerance_amount, weights, rules.minimum.value, rules.maximum.value
        )
