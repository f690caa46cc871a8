"""The determination: size a fund, and set every member's contribution to it."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Literal

from pydantic import Field

from domain.contributions.cover import warn_of_earlier_defaults, withhold_cover
from domain.contributions.dfam import call_dfam
from domain.contributions.due_dates import due_date
from domain.contributions.leaving import is_retiring, note_determination, review_notices
from domain.contributions.setting import set_contribution
from domain.contributions.timing import check_not_suspended, check_recalculation
from domain.core.command import Command
from domain.core.errors import Refusal
from domain.core.money import readable, round_half_up
from domain.core.times import Day
from domain.core.values import Amount, Id, PositiveAmount, is_set
from domain.model.books import Books
from domain.model.business_days import BusinessDays
from domain.model.closure import require_open
from domain.model.combined_loss import value_of
from domain.model.determinations import (
    Determinations,
    FundDetermined,
    LastDetermination,
    sizing_rules,
    standing_size,
)
from domain.model.fund.reduction import taken_in_all
from domain.model.fund.state import DefaultFund
from domain.rulebook.sizing import SizingRules, limit
from domain.sizing.doubts import doubt_determination
from domain.sizing.fund_amount import FundSize, Terms, cover_two_size, fixed_size
from domain.sizing.history import History
from domain.sizing.roll import Roll, call_roll
from domain.sizing.service import ServiceDetermination
from domain.sizing.shares import to_minor_units


class DetermineContributions(Command):
    """Size a fund from its risk data, set every contribution, and call or repay the differences."""

    type: Literal["determine_contributions"]
    fund: Id
    dfam: dict[Id, Amount] = Field({}, description="Each member's Monthly DFAM")
    tolerance_amount: Amount = 0
    opted_in: tuple[Id, ...] = Field((), description="The members that use ForexClear Tolerance")
    cap: PositiveAmount | None = Field(None, description="Where the Risk Committee sets the cap")
    floor: Amount | None = Field(None, description="Where the Risk Committee sets the floor")
    fund_amount: PositiveAmount | None = Field(None, description="Restores a fund of fixed size")
    round_up: bool = Field(True, description="False leaves contributions exact to the penny")
    continuing_members: dict[Id, Id] = Field({}, description="Each leaver's Continuing Member")
    co_operating: tuple[Id, ...] = Field((), description="Clearing houses, which pay nothing")
    readmit: tuple[Id, ...] = Field((), description="Defaulters that are to take part")
    due_on: Day | None = Field(None, description="Else the fourth business day")

    def decide(self, books: Books) -> None:
        fund, rules = books.fund(self.fund), sizing_rules(books.rulebook, self.fund)
        calendar = BusinessDays(books)
        history = History(books, calendar)
        determinations = books.get(Determinations, self.fund)
        last = determinations.last

        require_open(books, self.fund)
        check_not_suspended(books, fund, calendar)
        review_notices(books, fund)
        rolls = self._rolls(books, fund, rules, last)
        terms = replace(self._terms(rules, rolls), unit=books.unit(fund.currency))
        size = self._size(fund, rules, terms, history, rolls, last)
        parts = self._parts_without_leavers(fund, rules, terms, history, rolls, size)
        services = [
            ServiceDetermination(
                name, rules.services[name], fund, roll, history, size, terms, parts[name]
            )
            for name, roll in rolls.items()
        ]
        for each in services:
            each.allocate(
                self.opted_in, past_transition=each.name in determinations.past_transition
            )
            each.round_up(wanted=self.round_up)
        _to_whole_minor_units(services, terms.unit)

        if books.today not in calendar:
            message = f"{books.today} is not a business day; see override_calendar"
            raise Refusal("not_a_business_day", message, rules.recalculation.rule)
        has_joiners = any(roll.has_joiners for roll in rolls.values())
        if last and (not has_joiners or is_set(rules.recalculation.ignores_joiners)):
            check_recalculation(
                rules.recalculation, last, books.today, value_of(size.combined_loss)
            )

        event = FundDetermined(
            fund=self.fund,
            currency=fund.currency,
            edition=books.rulebook.edition,
            day=books.today,
            amount=round_half_up(size.amount, terms.unit),
            floor=terms.floor,
            cap=terms.cap,
            look_back=size.look_back,
            combined_loss=size.combined_loss,
            without_dfam_members=size.without_dfam_members,
            dfam=dict(terms.dfam),
            concentration_margin=size.concentration_margin,
            tolerance_amount=terms.tolerance_amount,
            continuing_members=dict(sorted(self.continuing_members.items())),
            co_operating=tuple(sorted(set(self.co_operating))),
            readmitted=tuple(sorted(set(self.readmit))),
            taken=None if rules.cover_two else taken_in_all(fund),
            steps=tuple(size.steps),
            services={each.name: each.working() for each in services},
            due_on=due_date(books, calendar, self.due_on, _days_to_pay(rules)),
            holidays=calendar.holidays_met,
            data=history.used,
            rule=rules.rule,
        )
        doubt_determination(books, history, rolls, last, event)
        _release_co_operating_houses(books, fund, rules, event)
        books.emit(determinations, event)
        _set_contributions(books, fund, event)
        call_dfam(books, fund, rules, event)

    def _rolls(
        self, books: Books, fund: DefaultFund, rules: SizingRules, last: LastDetermination | None
    ) -> dict[str, Roll]:
        """The roll of each service that has members."""
        rolls = {}
        for name, each in sorted(rules.services.items()):
            roll = call_roll(
                books,
                fund,
                name,
                each,
                last,
                self.continuing_members,
                self.co_operating,
                self.readmit,
            )
            if roll.members:
                rolls[name] = roll
        for house in set(self.co_operating).difference(*fund.services.values()):
            raise Refusal("unknown_member", f"{house} is not a member of the fund {self.fund}")
        for member in self.readmit:
            if member not in fund.defaulters:
                raise Refusal("not_a_defaulter", f"{member} is not a Defaulter in {self.fund}")
            if not any(member in roll.members for roll in rolls.values()):
                message = f"{member} is leaving or has left, so its contribution is not adjusted"
                raise Refusal("already_left", message, rules.leaving.notice)
        if not rolls:
            raise Refusal("no_members", f"the fund {self.fund} has no members to contribute")
        # E5 spares a Co-operating Clearing House the contributions, but not E1's Monthly DFAM.
        houses = set(self.co_operating) - fund.defaulters
        giving = (member for member in self.dfam if member not in houses)
        for member in (*giving, *self.opted_in, *self.continuing_members.values()):
            if not any(member in roll.members for roll in rolls.values()):
                message = f"{member} is not a non-defaulting member of the fund {self.fund}"
                raise Refusal("unknown_member", message)
        for leaver, member in self.continuing_members.items():
            is_taken_over = any(leaver in roll.continuing for roll in rolls.values())
            if member in self.continuing_members or not is_taken_over:
                message = f"{leaver} has not given notice in a service in which {member} stays"
                raise Refusal("no_notice", message, rules.leaving.continuing_member)
            if is_set(rules.leaving.continues_only_retirers) and not is_retiring(books, leaver):
                message = f"{leaver} is not retiring, since it stays in another service"
                raise Refusal("no_notice", message, rules.leaving.continuing_member)
        return rolls

    def _terms(self, rules: SizingRules, rolls: Mapping[str, Roll]) -> Terms:
        dfam = {member: amount for member, amount in sorted(self.dfam.items()) if amount}
        tolerances = [each for name in rolls if (each := rules.services[name].tolerance)]
        margin = rules.cover_two and rules.cover_two.additional_margin
        for name, is_given, applies in (
            ("dfam", dfam, margin and margin.value),
            ("tolerance_amount", self.tolerance_amount, tolerances),
            ("opted_in", self.opted_in, any(each.method.value == "opt_in" for each in tolerances)),
            ("co_operating", self.co_operating, rules.co_operating_houses_rule),
            ("fund_amount", self.fund_amount, not rules.cover_two),
        ):
            if is_given and not applies:
                message = f"`{name}` has no part in sizing the fund {self.fund}"
                raise Refusal("not_applicable", message, rules.rule)
        members = len({member for roll in rolls.values() for member in roll.members})
        floor = limit("floor", rules.floor, self.floor, members) or 0
        cap = limit("cap", rules.cap, self.cap, members)
        if cap is not None and cap < floor:
            message = f"the cap, {readable(cap)}, is below the floor, {readable(floor)}"
            raise Refusal("limit_out_of_range", message, rules.rule)
        return Terms(floor, cap, dfam, self.tolerance_amount)

    def _size(
        self,
        fund: DefaultFund,
        rules: SizingRules,
        terms: Terms,
        history: History,
        rolls: Mapping[str, Roll],
        last: LastDetermination | None,
    ) -> FundSize:
        if rules.cover_two:
            gone = (
                set()
                .union(*fund.services.values())
                .difference(*(r.members for r in rolls.values()))
            )
            counted = gone if rules.cover_two.former_members_count.value else set(self.co_operating)
            disregarded = gone - counted
            sharing = {x: len({*r.having("member")} - {*r.continuing}) for x, r in rolls.items()}
            return cover_two_size(self.fund, rules, terms, history, sharing, disregarded)
        full = rules.full_size
        if self.fund_amount and self.fund_amount > full:
            message = f"`fund_amount` cannot be more than {readable(full)}"
            raise Refusal("limit_out_of_range", message, rules.rule)
        return fixed_size(rules, self.fund_amount or standing_size(fund, rules, last))

    def _parts_without_leavers(
        self,
        fund: DefaultFund,
        rules: SizingRules,
        terms: Terms,
        history: History,
        rolls: Mapping[str, Roll],
        size: FundSize,
    ) -> dict[str, Fraction]:
        """What the others share, where a member's going would change the size (2013: Rule 33)."""
        staying = {
            name: replace(roll, members={m: x for m, x in roll.members.items() if x != "leaving"})
            for name, roll in rolls.items()
        }
        floor, cover = rules.floor, rules.cover_two
        if staying == rolls or not cover:
            return size.parts
        if floor and floor.per_member and not (floor.adjustable and self.floor is not None):
            members = len({member for roll in staying.values() for member in roll.members})
            terms = replace(terms, floor=limit("floor", floor, None, members) or 0)
        elif cover.former_members_count.value:
            return size.parts
        without = self._size(fund, rules, terms, history, staying, None)
        if without.amount != size.amount:
            size.note("Fund Amount, without the leavers", rules.leaving.notice, without.amount)
        return without.parts


def _days_to_pay(rules: SizingRules) -> int | None:
    return rules.business_days_to_pay.value if rules.business_days_to_pay else None


def _to_whole_minor_units(services: Collection[ServiceDetermination], unit: int) -> None:
    """The services first and then their members, so that each sums to what it was given."""
    exact = {s.name: {member: t.total / unit for member, t in s.tallies.items()} for s in services}
    totals = to_minor_units({name: sum(each.values(), Fraction()) for name, each in exact.items()})
    for service in services:
        for member, whole in to_minor_units(exact[service.name], totals[service.name]).items():
            service.tallies[member].reach("Rounded", service.rules.rule, whole * unit)


def _release_co_operating_houses(
    books: Books, fund: DefaultFund, rules: SizingRules, event: FundDetermined
) -> None:
    """E5. One that was determined as a member before gets its contribution back."""
    rule = rules.co_operating_houses_rule or rules.rule
    for service, members in sorted(fund.services.items()):
        for house in sorted(members.keys() & set(event.co_operating) - fund.defaulters):
            if members[house].determined:
                set_contribution(books, fund, service, house, 0, rule=rule, due_on=event.due_on)


def _set_contributions(books: Books, fund: DefaultFund, event: FundDetermined) -> None:
    is_first = not fund.amount
    for service, working in event.services.items():
        rule = books.rulebook.service(service).contribution_rule
        # Readmitted Defaulters go last, or the others' turns would take them off the roll again.
        for member in sorted(working.members, key=event.readmitted.__contains__):
            set_contribution(
                books,
                fund,
                service,
                member,
                working.members[member].contribution,
                rule=rule,
                due_on=event.due_on,
                fund_amount=event.amount,
                newcomer=not (is_first or working.members[member].previous),
            )
        withhold_cover(books, fund, service)
        warn_of_earlier_defaults(books, fund, service)
        note_determination(books, fund, service)
