"""Taking imagined defaults down one fund's waterfall, by the allocation that a real one has."""

import pickle
from collections.abc import Sequence
from contextlib import suppress
from copy import copy, deepcopy
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import partial
from itertools import product
from typing import Any

from consumers.log.replay import Point
from domain.contributions.payments import SettleCalls, settle
from domain.contributions.unfunded import CallUnfunded
from domain.core.aggregate import Aggregate, blank
from domain.core.command import Command
from domain.core.errors import Refusal
from domain.core.ledger import DEFAULTERS_SIDE
from domain.defaults.close_out import RecordLoss
from domain.defaults.notice import IssueDefaultNotice
from domain.model.books import Books
from domain.model.default.state import DefaultEvent
from domain.model.fund.call_limits import still_callable
from domain.model.fund.calls import UnfundedCallMade
from domain.model.fund.indemnities import DefaultManagementCompleted
from domain.model.fund.state import DefaultFund
from domain.model.member import Member
from domain.model.sandbox import Sandbox
from domain.model.sources import Sources
from domain.rulebook.tiers import tiers_of
from domain.waterfall.allocate import allocate
from domain.waterfall.difference import Difference
from domain.waterfall.facts import Gate
from domain.waterfall.gather import as_it_would_fall, gather, overlapping
from domain.waterfall.layers.capped_amount import capped_amount_left
from domain.waterfall.layers.defaulter_contribution import DefaulterContribution
from enquiries.past import Past
from enquiries.rehearsals.falls import Fall, Result, result_of
from enquiries.rehearsals.scenarios import Losses

# More than any fund's resources.
BOUNDLESS = 10**20


@dataclass(frozen=True)
class Stage:
    """Where and when the defaults happen. If `settled`, all that is due is first paid."""

    point: Point
    fund: str
    at: datetime
    settled: bool


class Rehearsal:
    """The fund stands alone: a Defaulter's resources in other funds are taken to be spent there."""

    def __init__(self, then: Past, sources: Sources, stage: Stage) -> None:
        self.stage, self._name, self._at = stage, stage.fund, stage.at
        self._start = Sandbox(then.aggregate, sources)
        start = self._start.books(self._at)
        rulebook = start.rulebook
        self._ground = rulebook.grounds.value[0]
        self.unit = start.unit(rulebook.fund(stage.fund).currency)
        tiers = [x for kind in ("joint", "sole") for x in tiers_of(rulebook, stage.fund, kind)]
        named = [source for tier in tiers for source in tier.sources]
        shared = ["capped_amount"] if rulebook.shared_capped_amount else []
        # In the order in which they are first reached.
        self.layers = list(
            dict.fromkeys(
                [*DEFAULTERS_SIDE, *shared, *(str(x.pool or x.pot or x.layer) for x in named)]
            )
        )
        self._own_services = tuple(rulebook.fund(stage.fund).services)
        # A rulebook's own waterfall can draw on the services of other funds.
        services = (*self._own_services, *(x.service for x in named if x.service))
        self._funds = {service: rulebook.fund_of(service) for service in services}
        self._calls = {x: its for x in services if (its := rulebook.service(x).unfunded)}
        for service in self._funds if stage.settled else ():
            self._start.decide(SettleCalls.model_construct(service=service).decide, self._at)
        self._start.decide(self._finish_real_defaults, self._at)
        self._copies: dict[str, bytes] = {}
        self._own: dict[str, tuple[int, int]] = {}
        self._sandbox = Sandbox(self._fresh, sources)
        # Whether the Unfunded Contributions come last of all, and have nothing until called.
        self._needs_a_call = not rulebook.fund(stage.fund).waterfall and not any(
            account.endswith("/unfunded") for account in self.fund.balances
        )

    @property
    def books(self) -> Books:
        return self._sandbox.books(self._at)

    @property
    def fund(self) -> DefaultFund:
        return self.books.peek(DefaultFund, self._name)

    def members(self) -> dict[str, Member]:
        """Those that could default, each with only its services in the fund."""
        books, names = self.books, set().union(*self.fund.services.values())
        members = (books.peek(Member, name) for name in sorted(names))
        return {x.name: x for x in members if x.services and x.default is None}

    def own_resources(self, member: str) -> tuple[int, int]:
        """What the Defaulter's side would meet, and any Capped Amount for its default alone."""
        if member not in self._own:
            service = self.books.peek(Member, member).services[0]
            [default] = defaults = self._default({member: {service: BOUNDLESS}})
            [fall] = self._allocate(defaults, kept_to_own=[member])
            is_its_own = self.books.rulebook.shared_capped_amount is not None
            capped = capped_amount_left(self.books, default, self._name) if is_its_own else 0
            self._own[member] = BOUNDLESS - fall.uncovered, capped
            self._sandbox.reset()
        return self._own[member]

    def run(self, losses: Losses) -> Result:
        return result_of(*self.falls(losses), self.layers)

    def falls(self, losses: Losses) -> tuple[list[Fall], list[UnfundedCallMade]]:
        """The largest calls that the rules allow are made, and are paid if they are needed."""
        small = [x for x, its in losses.items() if sum(its.values()) <= self.own_resources(x)[0]]
        try:
            defaults = self._default(losses)
            # Reading a layer takes time, so those that cannot yet pay are left out at first.
            falls = self._allocate(defaults, kept_to_own=small, before_calls=self._needs_a_call)
            if any(fall.uncovered for fall in falls if fall.default.member in small):
                falls = self._allocate(defaults, before_calls=self._needs_a_call)
            calls = self._call(falls)
            if any(fall.uncovered for fall in falls):
                self._sandbox.decide(partial(self._pay, calls), self._at)
                falls = self._allocate(defaults)
            return falls, calls
        finally:
            self._sandbox.reset()

    def _finish_real_defaults(self, books: Books) -> None:
        """One that is still open has first call on the fund, so every trial starts after it."""
        names = dict.fromkeys(x for fund in books.funds_so_far() for x in fund.defaults)
        defaults = [books.peek(DefaultEvent, name) for name in names]
        defaults = [x for x in defaults if (books.completed_on(x) or books.today) >= books.today]
        if unmet := [default for default in defaults if default.open_losses()]:
            sheets = as_it_would_fall(books, *unmet)
            _post(books, [Fall(each, *sheets[each.name]) for each in overlapping(books, *unmet)])
        for default in defaults:
            for fund in default.funds:
                eve = books.today - timedelta(days=1)
                done = DefaultManagementCompleted(
                    fund=fund, default=default.name, at=books.at, day=eve, rule=None
                )
                books.emit(books.fund_in(default, fund), done)

    def _default(self, losses: Losses) -> list[DefaultEvent]:
        # No real default can have such an id, since an id has no space at its end.
        names = {member: f"drill of {member} " for member in losses}
        # Every notice comes first, so that no Defaulter bears another's loss.
        for member, name in names.items():
            self._give(IssueDefaultNotice, default=name, member=member, ground=self._ground)
        for member, name in names.items():
            for service, amount in losses[member].items():
                if whole := amount + -amount % self.unit:
                    self._give(RecordLoss, default=name, service=service, amount=whole)
        return [self.books.peek(DefaultEvent, name) for name in names.values()]

    def _allocate(
        self,
        defaults: Sequence[DefaultEvent],
        *,
        kept_to_own: Sequence[str] = (),
        before_calls: bool = False,
    ) -> list[Fall]:
        books, waterfalls = self.books, []
        for each in defaults:
            reach = Gate.DEFAULT_LOSS if each.member in kept_to_own else Gate.CERTIFICATE
            amounts = {loss.number: loss.amount for loss in each.losses}
            waterfalls.append(
                gather(books, each, reach, amounts=amounts, before_calls=before_calls)
            )
        for stage in (stage for each in waterfalls for stage in each.stages):
            if isinstance(stage, DefaulterContribution):
                stage.holdings = [x for x in stage.holdings if x.fund == self._name]
        sheets = allocate(waterfalls)
        return [Fall(x, its, sheets[x.name]) for x, its in zip(defaults, waterfalls, strict=True)]

    def _call(self, falls: Sequence[Fall]) -> list[UnfundedCallMade]:
        """Only so many defaults can be called for, so those that lack most go first."""
        # Posting takes time, and where no call will be paid it is enough to know their sums.
        in_full = any(x.uncovered for x in falls) or any(
            x.period_limit for x in self._calls.values()
        )
        if in_full:
            self._sandbox.decide(lambda books: _post(books, falls), self._at)
        made = []
        for fall, service in product(sorted(falls, key=lambda x: -x.uncovered), self._calls):
            if command := self._largest_call(fall, service):
                unposted = sum(each.funded(service) for each in falls)
                decision = command.decide if in_full else partial(_size, command, unposted)
                with suppress(Refusal):
                    made += self._sandbox.decide(decision, self._at)
        return [x.event for x in made if isinstance(x.event, UnfundedCallMade)]

    def _largest_call(self, fall: Fall, service: str) -> CallUnfunded | None:
        """With no trigger, a call names its sum, and is made only for a loss that remains."""
        books, rules, name, amount = self.books, self._calls[service], fall.default.name, None
        fund = books.peek(DefaultFund, self._funds[service])
        if name not in fund.defaults or not fund.services[service]:
            return None
        if rules.trigger is None:
            rooms = still_callable(books, fund, fund.defaults[name], service, rules).values()
            amount = (
                sum(x.most or 0 for x in rooms if x.base) if rules.is_capped else fall.uncovered
            )
            if not (amount and fall.uncovered):
                return None
        return CallUnfunded.model_construct(default=name, service=service, amount=amount)

    def _pay(self, notices: Sequence[UnfundedCallMade], books: Books) -> None:
        for service, fund in self._funds.items():
            calls = (call for each in notices if each.service == service for call in each.calls)
            if payments := [(call, call.amount) for call in calls]:
                settle(books, books.get(DefaultFund, fund), service, payments)

    def _give(self, kind: type[Command], **fields: Any) -> None:
        self._sandbox.decide(kind.model_construct(**fields).decide, self._at)

    def _fresh(self, id: str) -> Aggregate:
        if id.partition("/")[0] not in (DefaultFund.kind, Member.kind):
            original = self._start.load(id)
            copied = deepcopy(original) if original.exists else blank(id)
            if isinstance(copied, DefaultEvent):
                # The real defaults have been finished, so no trial allocates them again.
                copied.certified, copied.certificate_stands = False, False
                copied.under_certificate = []
            return copied
        # These are copied for every trial, and a pickle is the quickest copy.
        if id not in self._copies:
            aggregate = copy(self._start.load(id))
            if isinstance(aggregate, Member):
                aggregate.services = [x for x in self._own_services if x in aggregate.services]
            elif isinstance(aggregate, DefaultFund) and aggregate.name not in self._funds.values():
                aggregate.services = {service: {} for service in aggregate.services}
            self._copies[id] = pickle.dumps(aggregate)
        fresh: Aggregate = pickle.loads(self._copies[id])
        return fresh


def _post(books: Books, falls: Sequence[Fall]) -> None:
    difference = Difference(books, [(fall.default, fall.sheet) for fall in falls])
    difference.take_back()
    difference.pay()


def _size(command: CallUnfunded, unposted: int, books: Books) -> None:
    books.emit(*command.notice(books, unposted))
