"""Stages 15(e) and 15(g): the other members' contributions, within Rules 21 and 22."""

from collections import Counter
from collections.abc import Collection, Mapping
from fractions import Fraction
from functools import partial

from domain.core import ledger
from domain.core.ledger import Pot
from domain.model.books import Books
from domain.model.default.payments import Payer
from domain.model.default.state import DefaultEvent
from domain.model.fund.call_limits import Room, capped_period, still_callable, times
from domain.model.fund.state import DefaultFund, Indemnity
from domain.model.member import Member
from domain.rulebook.model import Membership
from domain.waterfall.facts import Gate, Holding
from domain.waterfall.layers.layer import Layer

_NONE = Indemnity(0, 0)


class Contributions(Layer):
    """One pot of one service, or the part of it that joint members or sole members hold."""

    def __init__(self, indemnities: "Indemnities", rule: str, members: Membership) -> None:
        self.rule = rule
        self.by_member = indemnities.of(members)
        self.holdings = list(self.by_member.values())


class Funded(Contributions):
    name = "funded"
    label = "funded contributions"


class Unfunded(Contributions):
    name = "unfunded"
    label = "unfunded contributions"


class Indemnities:
    """What each member of a service stands to lose to a default, from one pot."""

    def __init__(
        self,
        books: Books,
        default: DefaultEvent,
        service: str,
        pot: Pot,
        first_defaulters: Collection[str],
    ) -> None:
        rulebook = books.rulebook_of(default)
        fund = books.peek_fund_in(default, rulebook.fund_of(service))
        its = fund.defaults.get(default.name)
        indemnities = its.indemnities[service] if its else {}
        reader = _Reader(books, default, fund, service, pot)
        named = {x for x in first_defaulters if x in fund.services[service]}
        self._holdings = {
            member: reader.holding(member, indemnities.get(member, _NONE), member in named)
            for member in sorted({*indemnities, *named} - {default.member})
        }
        self._standing = partial(fund.standing, default=default.name)

    def of(self, members: Membership) -> Mapping[str, Holding]:
        if members == "any":
            return self._holdings
        return {m: x for m, x in self._holdings.items() if self._standing(m) == members}


class _Reader:
    def __init__(
        self, books: Books, default: DefaultEvent, fund: DefaultFund, service: str, pot: Pot
    ) -> None:
        self._books, self._default, self._fund = books, default, fund
        self._service, self._pot, self._defaulters = service, pot, fund.defaulters
        self._rules = books.rulebook_of(default).service(service).unfunded
        self._its = its = fund.defaults.get(default.name)
        self._unit, self._lost = books.unit(fund.currency), sum(x.amount for x in default.losses)
        self._name = fund.name
        self._multiple = self._rules and self._rules.limit and Fraction(self._rules.limit.value)
        self._rooms: Mapping[str, Room] = {}
        self._period = None
        self._has_tiers = any(x.waterfall for x in books.rulebook_of(default).funds.values())
        if its and (rules := self._rules):
            self._period = capped_period(books, fund, its, service, rules)
            # Under Rule 15, the house's tail waits for a call only until the completion.
            if pot == "unfunded" and (self._has_tiers or not its.completed_on):
                self._rooms = still_callable(books, fund, its, service, rules, less_funded=False)
        # By member: what this default and the later ones have taken, and what the earlier have.
        self._since: Counter[str] = Counter()
        self._before: Counter[str] = Counter()
        # By member: what has been called up to this default's completion.
        self._called: Counter[str] = Counter()
        # By member: what earlier defaults that this overlaps have taken beyond their own calls.
        self._lent: Counter[str] = Counter()
        self._first_defaulters: set[str] = set()
        tally = self._before
        for other in fund.defaults.values():
            tally = self._since if other is its else tally
            is_in_time = its and its.completed_on and other.noticed_on <= its.completed_on
            is_ahead = False
            if its and tally is self._before:
                self._first_defaulters.add(other.member)
                is_ahead = not other.completed_on or its.noticed_on <= other.completed_on
            for member, each in other.indemnities.get(service, {}).items():
                if each.borne or each.called:
                    tally[member] += each.borne.get(pot, 0)
                    self._called[member] += each.called if is_in_time else 0
                    if is_ahead:
                        self._lent[member] += max(0, each.borne.get(pot, 0) - each.called)

    def holding(self, member: str, its: Indemnity, is_named: bool) -> Holding:
        fund, service, pot = self._fund, self._service, self._pot
        account = ledger.contribution(self._name, service, member, pot)
        is_funded = pot == "funded" and not is_named
        holding = Holding(
            pot,
            Payer(pot, service, member),
            self._name,
            fund.currency,
            Gate.CERTIFICATE,
            limit=its.funded_limit if is_funded else None,
            replenished=its.replenished if is_funded else 0,
            weight=its.determined + its.supplementary - its.replenished if is_funded else None,
            worn=self._worn(member, its) if is_funded else 0,
            stock=account,
            held=fund.balance(account),
            member=member,
            service=service,
        )
        if is_named:
            return holding
        if not is_funded:
            holding = self._unfunded(holding, its)
        if self._period:
            holding = self._within_period(holding)
        return self._of_defaulter(holding, its) if member in self._defaulters else holding

    def _of_defaulter(self, holding: Holding, its: Indemnity) -> Holding:
        """It pays what had fallen due from it before its own notice, and no more."""
        member, service, pot = str(holding.member), self._service, self._pot
        its_default = self._books.peek(DefaultEvent, str(self._books.peek(Member, member).default))
        due = its_default.owed_to_earlier.get(self._default.name, {}).get(service, {}).get(pot, 0)
        # It keeps what has been taken since, under Rule 22, and not what was already displaced.
        then = its_default.had_borne.get(ledger.path(self._default.name, service, pot), 0)
        if (borne := its.borne.get(pot, 0)) > then:
            due = max(due, borne)
        holding = holding._replace(limit=max(due, holding.limit or 0), fell_due=due, unpaid=0)
        if member in self._first_defaulters or not its.determined:
            # Under Rule 22 it shares by its leftover.
            return holding._replace(limit=None, weight=None)
        # Where what can still be called counts, it counts as it did before the notice.
        return holding._replace(least_weight=holding.limit or 0) if self._has_tiers else holding

    def _within_period(self, holding: Holding) -> Holding:
        """A `period_limit` bounds what is borne too, since one default can use another's call."""
        period, member = self._period, str(holding.member)
        terms = self._rules and self._rules.period_limit
        if not (period and terms and member in period.limit):
            return holding
        if self._pot == "funded" and not terms.counts_funded:
            return holding
        borne = period.unfunded[member] + (period.funded[member] if terms.counts_funded else 0)
        return holding._replace(
            ceiling=ledger.path(str(period.first_day), self._service, member),
            headroom=period.limit[member] - borne,
            shares_ceiling=terms.counts_funded,
        )

    def _worn(self, member: str, its: Indemnity) -> int:
        applied = self._fund.services[self._service][member].applied
        # A change of edition can leave an old default out of the fund, though not what it took.
        earlier = max(self._before.get(member, 0), applied - self._since.get(member, 0))
        return earlier - its.applied_before

    def _unfunded(self, holding: Holding, its: Indemnity) -> Holding:
        member = str(holding.member)
        calls = self._fund.services[self._service][member].calls.values()
        unpaid = sum(max(0, x.outstanding) for x in calls if x.paid_into == "unfunded")
        room, rules = self._rooms.get(member), self._rules
        # Where the rules set no limit, the default's whole loss stands in for one.
        unlimited = self._lost if its.base else 0
        uncalled = 0 if room is None else unlimited if room.most is None else room.most
        limit = unlimited if rules else 0
        if self._period:
            limit = self._period.limit.get(member, 0)
        if self._multiple:
            limit = times(its.base, self._multiple, self._unit)
        if self._its and self._its.completed_on:
            # What is called for a default that comes after its completion is out of its reach.
            limit = min(limit, max(self._called[member] + uncalled, its.borne.get("unfunded", 0)))
        least = its.called - self._lent[member]
        holding = holding._replace(
            limit=limit, least_weight=least, unpaid=unpaid, uncalled=uncalled
        )
        if rules and not rules.is_capped:
            return holding._replace(weight=its.base, is_uncapped=True)
        return holding
