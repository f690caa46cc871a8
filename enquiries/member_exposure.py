"""What a member stands to lose from now on, and the rule behind each figure."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date, datetime
from functools import cache

from domain.core.money import Money
from domain.distribution.limits import opening_limit
from domain.distribution.process import Process, contributions
from domain.model.books import Books
from domain.model.closure import ServiceClosure
from domain.model.default.state import DefaultEvent
from domain.model.distribution.state import LossDistribution
from domain.model.fund.conversion import Conversion
from domain.model.fund.exposure import MostCallable, most_callable
from domain.model.fund.state import DefaultFund
from domain.model.fund.transfers import RetiredFund
from domain.model.sources import Sources
from domain.rulebook.succession import successor
from domain.rulebook.unfunded import UnfundedRules
from enquiries.past import Past

_TAKEN = {
    "gains_haircut": "Gains can be cut",
    "cash_charge": "Charges can be made",
    "loss_charge": "Charges can be made",
}
_LIMITED = {
    "trigger": "until a member passes its limit, and that day counts in full",
    "cap": "up to the limit",
    "stop": "while every member stays below its limit",
}
_AT_CLOSURE = {
    "reduce_claims": "What is owed on the member's contracts can be cut, to nothing at worst.",
    "by_contribution": "Any shortfall is shared by contribution, without limit.",
    "by_margin": "Any shortfall is shared by initial margin, up to all of that margin.",
}


@dataclass(frozen=True)
class InDistribution:
    """One limit serves all of a member's services in a fund."""

    method: str
    effect: str
    # Whether one is under way. If not, the limit is that with which one would start.
    running: bool
    limit: Money
    used: Money
    left: Money
    # Charged, and not yet paid.
    unpaid: Money
    terms: str
    rule: str


@dataclass(frozen=True)
class AtClosure:
    method: str
    # Null until the fund is found to lack resources.
    close_out_on: date | None
    borne: Money
    terms: str
    rule: str


@dataclass(frozen=True)
class ServiceExposure:
    """A callable sum is what can still be called. It is null where the rules set no limit."""

    fund: str
    currency: str
    determined: Money
    funded: Money
    unfunded: Money
    called_unpaid: Money
    callable_for_one_default: Money | None
    callable_in_period: Money | None
    # For defaults of earlier periods whose calls have not closed. It is on top of the period's.
    callable_for_earlier_periods: Money | None
    # For each default so far, if no other called.
    callable_by_default: dict[str, Money | None]
    # What limits the calls of a period, in words.
    period: str | None
    loss_distribution: InDistribution | None
    closure: AtClosure | None
    # By the name of the figure.
    rules: dict[str, str]


@dataclass(frozen=True)
class Total:
    """Before any ballot, closure or new determination. Null where the rules set no limit."""

    held: Money
    called_unpaid: Money
    callable: Money | None
    loss_distribution: Money
    in_all: Money | None


@dataclass(frozen=True)
class Exposure:
    member: str
    position: int
    # The day from which the figures run.
    day: date
    # Its own default, after which it is called for no other.
    default: str | None
    services: dict[str, ServiceExposure]
    # By currency.
    totals: dict[str, Total]


def exposure(then: Past, sources: Sources, member: str, now: datetime) -> Exposure:
    row = then.member(member)
    books = Books(cache(then.aggregate), sources, then.moment(now))
    services = {
        service: _InFund(books, fund, member).exposure(service)
        for fund in (books.peek(DefaultFund, name) for name in books.rulebook.funds)
        for service, members in fund.services.items()
        if member in members
    }
    # A service that it has left is shown for as long as anything is at stake in it.
    services = {
        name: x for name, x in services.items() if name in row.services or _total([x]).in_all != 0
    }
    totals = {
        currency: _total([x for x in services.values() if x.currency == currency])
        for currency in sorted({x.currency for x in services.values()})
    }
    return Exposure(member, then.head.position, books.today, row.default, services, totals)


def _total(services: list[ServiceExposure]) -> Total:
    by_fund = {x.fund: x.loss_distribution for x in services if x.loss_distribution}.values()
    held = sum(x.funded + x.unfunded for x in services)
    unpaid = sum(x.called_unpaid for x in services) + sum(x.unpaid for x in by_fund)
    calls = _sum(
        y for x in services for y in (x.callable_in_period, x.callable_for_earlier_periods)
    )
    distribution = sum(x.left for x in by_fund)
    return Total(held, unpaid, calls, distribution, _sum([held, unpaid, calls, distribution]))


def _sum(amounts: Iterable[int | None]) -> int | None:
    listed = list(amounts)
    return None if None in listed else sum(filter(None, listed))


class _InFund:
    def __init__(self, books: Books, fund: DefaultFund, member: str) -> None:
        self._books, self._fund, self._member = books, fund, member
        self._closure = books.peek(ServiceClosure, fund.name)
        self._is_liable = not self._closure.defaults and member not in fund.defaulters

    def exposure(self, service: str) -> ServiceExposure:
        fund, member, rules = self._fund, self._member, self._books.rulebook.service(service)
        its = fund.services[service][member]
        most = self._callable(service, rules.unfunded)
        earlier = dict(self._callable_in_closed_funds(service))
        return ServiceExposure(
            fund=fund.name,
            currency=fund.currency,
            determined=its.determined,
            funded=fund.held(service, member, "funded"),
            unfunded=fund.held(service, member, "unfunded"),
            called_unpaid=sum(max(0, call.outstanding) for call in its.calls.values()),
            callable_for_one_default=_largest([most.for_one_default, *earlier.values()]),
            callable_in_period=most.in_period,
            callable_for_earlier_periods=_sum([most.for_earlier_periods, *earlier.values()]),
            callable_by_default=earlier | most.by_default,
            period=_period(rules.unfunded),
            loss_distribution=self._in_distribution(),
            closure=self._at_closure(),
            rules={"funded": rules.contribution_rule, **_cited(rules.unfunded)},
        )

    def _callable(self, service: str, rules: UnfundedRules | None) -> MostCallable:
        if not self._is_liable:
            return MostCallable()
        by_default = self._rules_by_default(self._fund, service)
        return most_callable(self._books, self._fund, service, self._member, rules, by_default)

    def _rules_by_default(self, fund: DefaultFund, service: str) -> dict[str, UnfundedRules]:
        books, found = self._books, {}
        for name in fund.defaults:
            # A large default is slow to load, and is needed only to tell its edition.
            default = books.peek(DefaultEvent, name) if books.house.rulebooks[1:] else None
            rulebook = books.rulebook_of(default) if default else books.rulebook
            if (its := rulebook.services.get(service)) and its.unfunded:
                found[name] = its.unfunded
        return found

    def _callable_in_closed_funds(self, service: str) -> Iterator[tuple[str, int | None]]:
        """A default can still call, though a later edition has replaced its fund."""
        books, editions = self._books, self._books.house.rulebooks
        for adoption, edition in enumerate(editions[:-1] if self._is_liable else (), 1):
            for old in edition.services:
                name = edition.fund_of(old)
                retired = books.peek(RetiredFund, str(adoption), name)
                if successor(old, editions[adoption - 1 :]) != service:
                    continue
                onward = Conversion(books, retired.currency, self._fund.currency)
                for default, rules in self._rules_by_default(retired, old).items():
                    fund = books.peek_fund_in(books.peek(DefaultEvent, default), name)
                    most = most_callable(books, fund, old, self._member, None, {default: rules})
                    yield from ((x, onward.if_any(y)) for x, y in most.by_default.items())

    def _in_distribution(self) -> InDistribution | None:
        books, fund, member = self._books, self._fund, self._member
        periods = books.peek(LossDistribution, fund.name).periods
        # To ask one whether it runs would load its default, which can be large.
        unended = (x for x in periods if x.ended_on is None and x.defaults[0] in fund.defaults)
        processes = (Process(books, fund, x) for x in unended)
        running = next((x for x in processes if x.runs_on(books.today)), None)
        rules = running.rules if running else books.rulebook.loss_distribution.get(fund.name)
        if rules is None:
            return None
        limit = used = 0
        # It ends once the fund is found to lack resources.
        if self._is_liable and not self._closure.exists:
            if running:
                limit, used = running.limit(member), running.period.counted.get(member, 0)
            elif bases := self._bases():
                limit = opening_limit(rules.limit, max(bases), books.unit(fund.currency))
        method, effect = rules.method.value, rules.limit.effect.value
        return InDistribution(
            method=method,
            effect=effect,
            running=running is not None,
            limit=limit,
            used=used,
            left=max(0, limit - used),
            unpaid=sum(x.owed.get(member, 0) + x.liquidity_owed.get(member, 0) for x in periods),
            terms=f"{_TAKEN[method]} {_LIMITED[effect]}. Only a ballot can take it further.",
            rule=rules.limit.effect.rule,
        )

    def _bases(self) -> list[int]:
        """Its contribution to the fund for a further default, and for each that is still open."""
        fund, member = self._fund, self._member
        places = [members[member] for members in fund.services.values() if member in members]
        staying = [its.determined for its in places if not its.has_left(self._books.today)]
        still_open = (name for name, its in fund.defaults.items() if not its.completed_on)
        earlier = [x[member] for name in still_open if member in (x := contributions(fund, name))]
        return [*earlier, *([sum(staying)] if staying else [])]

    def _at_closure(self) -> AtClosure | None:
        if (rules := self._books.rulebook.closure.get(self._fund.name)) is None:
            return None
        method, closure = rules.method.value, self._closure
        borne = closure.borne.get(self._member, 0)
        return AtClosure(
            method, closure.close_out_on, borne, _AT_CLOSURE[method], rules.method.rule
        )


def _largest(amounts: list[int | None]) -> int | None:
    return None if None in amounts else max(amount or 0 for amount in amounts)


def _cited(rules: UnfundedRules | None) -> dict[str, str]:
    if rules is None:
        return {}
    in_period = (x.rule for x in (rules.defaults_in_period, rules.period_limit) if x)
    return {
        "unfunded": rules.rule,
        "callable_for_one_default": (rules.limit or rules.period_limit or rules).rule,
        "callable_in_period": ", ".join(dict.fromkeys(in_period)) or rules.rule,
    }


def _period(rules: UnfundedRules | None) -> str | None:
    terms = []
    if rules and rules.is_counted and rules.defaults_in_period and rules.period_months:
        terms.append(
            f"{rules.defaults_in_period.value} defaults in {rules.period_months.value} months"
        )
    if rules and (limit := rules.period_limit):
        days = (
            f"{limit.business_days} business days" if limit.business_days else f"{limit.days} days"
        )
        more = ", which a further default extends" if limit.extends else ""
        terms.append(f"{limit.value} times the contribution in {days}{more}")
    return "; ".join(terms) or None
