"""One service's part in a determination: its members' tallies, and their working."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from fractions import Fraction
from math import ceil

from domain.contributions.new_members import first_contribution
from domain.core.errors import Inconsistent
from domain.core.money import round_half_up
from domain.model.determinations import MemberWorking, ServiceWorking
from domain.model.fund.state import DefaultFund
from domain.rulebook.sizing import LookBack, ServiceSizing
from domain.sizing.allocation import Allocation, Tally
from domain.sizing.fund_amount import FundSize, Terms
from domain.sizing.history import History
from domain.sizing.measures import AnyMeasure, measure
from domain.sizing.roll import Roll
from domain.sizing.shares import Shares

WEIGHT_PLACES = 12


@dataclass
class ServiceDetermination:
    name: str
    rules: ServiceSizing
    fund: DefaultFund
    roll: Roll
    history: History
    size: FundSize
    terms: Terms
    part_without_leavers: Fraction
    before_transition: bool = False
    measures: dict[AnyMeasure, Shares] = field(default_factory=dict)
    tallies: dict[str, Tally] = field(default_factory=dict)

    @property
    def tolerance_amount(self) -> int:
        return self.terms.tolerance_amount if self.rules.tolerance else 0

    def allocate(self, opted_in: Collection[str], *, past_transition: bool) -> None:
        self._measure()
        self._first_contributions(self.roll.having("new_member"), opted_in)
        self._share(opted_in, past_transition=past_transition)
        self._first_contributions(self.roll.keeping_first, opted_in)

    def _first_contributions(self, members: Collection[str], opted_in: Collection[str]) -> None:
        for member in members:
            amount = self.fund.services[self.name][member].determined or first_contribution(
                self.rules, self.size.scale, self.terms.unit, opted_in=member in opted_in
            )
            self.tallies[member] = tally = Tally()
            tally.reach("New Member's contribution", self.rules.new_member.rule, amount)

    def _share(self, opted_in: Collection[str], *, past_transition: bool) -> None:
        allocation = self._allocation(opted_in)
        sharing = self.roll.having("member", "leaving")
        if self.rules.share_of_margin and not past_transition:
            by_margin = allocation.by_margin(sharing)
            if sum(tally.total for tally in by_margin.values()) < allocation.amount:
                self.before_transition = True
                self.tallies |= by_margin
                return
        # Rule 25: a leaver pays as if it were staying, and the others as if it had gone.
        self.tallies |= allocation.among(sharing)
        if self.roll.having("leaving") and (staying := self.roll.having("member")):
            self.tallies |= replace(allocation, amount=self.part_without_leavers).among(staying)

    def _measure(self) -> None:
        wanted: dict[AnyMeasure, LookBack]
        wanted = dict.fromkeys(self.rules.weights.value, self.rules.look_back)
        if self.tolerance_amount and self.rules.tolerance and self.rules.tolerance.look_back:
            wanted["tolerance_use"] = self.rules.tolerance.look_back
        for name, look_back in wanted.items():
            self.measures[name] = measure(
                name, self.history, self.name, look_back, self.roll.members, self.roll.continuing
            )

    def _allocation(self, opted_in: Collection[str]) -> Allocation:
        to_share, tolerance = self.tolerance_amount, self.rules.tolerance
        if tolerance and tolerance.new_members_count and tolerance.new_members_count.value:
            to_share = max(0, to_share - tolerance.minimum.value * len(self.tallies))
        taken = to_share + round_half_up(sum(tally.total for tally in self.tallies.values()))
        return Allocation(
            rules=self.rules,
            amount=self.size.parts[self.name],
            measures=self.measures,
            tolerance_amount=to_share,
            opted_in=opted_in,
            under_cap=None if self.terms.cap is None else self.terms.cap - taken,
            scale=self.size.scale,
        )

    def round_up(self, *, wanted: bool) -> None:
        if (unit := self.rules.round_up_to) and (wanted or self.rules.must_round_up):
            for member in {*self.roll.having("member", "leaving")} - self.roll.keeping_first:
                tally = self.tallies[member]
                tally.reach("Rounded up", unit.rule, ceil(tally.total / unit.value) * unit.value)

    def working(self) -> ServiceWorking:
        days = self.history.days(self.rules.look_back)
        return ServiceWorking(
            amount=round_half_up(self.size.parts[self.name], self.terms.unit)
            + self.tolerance_amount,
            look_back=(days[0], days[-1]),
            combined_loss=self.size.service_losses.get(self.name),
            before_transition=self.before_transition,
            members={member: self._working_of(member) for member in self.roll.members},
        )

    def _working_of(self, member: str) -> MemberWorking:
        tally = self.tallies[member]
        if tally.total.denominator != 1:
            raise Inconsistent("the contributions come to a part of a penny")
        return MemberWorking(
            status="new_member" if member in self.roll.keeping_first else self.roll.members[member],
            measures={name: round_half_up(each[member]) for name, each in self.measures.items()},
            weight=None if tally.weight is None else _decimal(tally.weight),
            steps=tuple(tally.steps),
            contribution=int(tally.total),
            previous=self.fund.services[self.name][member].determined,
            held=self.fund.held(self.name, member, "funded"),
        )


def _decimal(weight: Fraction) -> str:
    whole, part = divmod(round_half_up(weight * 10**WEIGHT_PLACES), 10**WEIGHT_PLACES)
    return f"{whole}.{part:0{WEIGHT_PLACES}d}"
