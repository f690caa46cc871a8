"""The most that one member can still be called for: for the defaults so far, and for any more."""

from copy import copy
from dataclasses import dataclass, field, replace

from domain.model.books import Books
from domain.model.fund.call_limits import capped_period, counted_periods, still_callable
from domain.model.fund.state import Contribution, DefaultFund, DefaultInFund, Indemnity
from domain.rulebook.unfunded import UnfundedRules


@dataclass(frozen=True)
class MostCallable:
    """None is no limit. The period is the one in which a default today would fall."""

    for_one_default: int | None = 0
    in_period: int | None = 0
    # For defaults of earlier periods, whose calls have not closed.
    for_earlier_periods: int | None = 0
    # What each default so far could call if no other did.
    by_default: dict[str, int | None] = field(default_factory=dict)


def most_callable(
    books: Books,
    fund: DefaultFund,
    service: str,
    member: str,
    rules: UnfundedRules | None,
    rules_by_default: dict[str, UnfundedRules],
) -> MostCallable:
    """Every call is supposed at its limit, the largest first, until the rules allow no more.

    `rules` are for further defaults. Each default so far has those of its own edition.
    """
    calls = _Supposing(books, fund, service, member)
    waiting = {name: (calls.fund.defaults[name], its) for name, its in rules_by_default.items()}
    by_default = {name: x for name, its in waiting.items() if (x := calls.room(*its)) != 0}
    further = calls.room(calls.further_default(), rules) if rules else 0
    rooms = [further, *by_default.values()]
    for_one = None if None in rooms else max(x or 0 for x in rooms)
    if for_one is None or (further and rules and not (rules.is_counted or rules.period_limit)):
        return MostCallable(for_one, None, 0, by_default)

    made: list[tuple[DefaultInFund, int]] = []
    while True:
        offers = [*waiting.items(), *([("", (calls.further_default(), rules))] if rules else [])]
        amounts = [calls.room(*its) or 0 for _, its in offers]
        if not any(amounts):
            break
        name, (default, its_rules) = offers[amounts.index(amount := max(amounts))]
        if waiting.pop(name, None) is None and not its_rules.is_counted:
            # With no limit on their number, further defaults can call all that the period has left.
            amount = calls.left_in_period(default, its_rules)
        calls.make(default, amount)
        made.append((default, amount))
    period = calls.present_period(rules, [default for default, _ in made])
    in_period = sum(x for default, x in made if any(default is each for each in period))
    return MostCallable(for_one, in_period, sum(x for _, x in made) - in_period, by_default)


class _Supposing:
    """Calls on one member, made on a copy of its fund."""

    def __init__(self, books: Books, fund: DefaultFund, service: str, member: str) -> None:
        self._books, self._service, self._member = books, service, member
        self.fund = copy(fund)
        self.fund.defaults = {name: self._its_part(x) for name, x in fund.defaults.items()}

    def _its_part(self, default: DefaultInFund) -> DefaultInFund:
        its = default.indemnities.get(self._service, {}).get(self._member)
        indemnities = {self._service: {self._member: its.copy()} if its else {}}
        return replace(
            default, indemnities=indemnities, first_called_on=dict(default.first_called_on)
        )

    def further_default(self) -> DefaultInFund:
        its = self.fund.services[self._service].get(self._member, Contribution())
        sizing = self._books.rulebook.sizing.get(self.fund.name)
        joiner = its.joiner and not (
            sizing and sizing.services[self._service].joining_is_a_determination
        )
        liable = {self._member: Indemnity(its.determined, 0, joiner=joiner)}
        indemnities = {self._service: liable if its.counted else {}}
        return DefaultInFund("", self._books.today, 0, indemnities, fund_amount=self.fund.amount)

    def room(self, default: DefaultInFund, rules: UnfundedRules) -> int | None:
        rooms = still_callable(self._books, self.fund, default, self._service, rules)
        return its.most if (its := rooms.get(self._member)) and its.base else 0

    def left_in_period(self, default: DefaultInFund, rules: UnfundedRules) -> int:
        rooms = still_callable(self._books, self.fund, default, self._service, rules)
        return rooms[self._member].in_period or 0

    def make(self, default: DefaultInFund, amount: int) -> None:
        if not default.member:
            # No real default's id ends with a space.
            self.fund.defaults[f"{len(self.fund.defaults)} "] = default
        default.first_called_on.setdefault(self._service, self._books.today)
        default.indemnities[self._service][self._member].called += amount

    def present_period(
        self, rules: UnfundedRules | None, called: list[DefaultInFund]
    ) -> list[DefaultInFund]:
        place = self.fund, self.further_default(), self._service
        if rules and rules.is_counted:
            return counted_periods(*place, rules, self._books.today)[-1][1]
        period = capped_period(self._books, *place, rules) if rules else None
        return list(period.defaults) if period else called
