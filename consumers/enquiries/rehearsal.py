"""Taking imagined defaults down one fund's waterfall, by the commands that a real one would use."""

import pickle
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from copy import copy, deepcopy
from dataclasses import dataclass
from datetime import datetime
from functools import cache, partial
from typing import Any

from consumers.enquiries.past import Past
from consumers.enquiries.scenarios import Losses
from consumers.log.replay import Point
from domain.contributions.payments import SettleCalls, settle
from domain.contributions.unfunded import CallUnfunded
from domain.core.aggregate import Aggregate, blank
from domain.core.command import Command
from domain.core.errors import Refusal
from domain.core.ledger import LAYERS
from domain.defaults.attribution import AttributeLosses, CertifyDefaultLoss
from domain.defaults.certificates import IssueRule19Certificate
from domain.defaults.close_out import RecordLoss
from domain.defaults.notice import IssueDefaultNotice
from domain.model.books import Books
from domain.model.default.state import DefaultEvent
from domain.model.fund.calls import UnfundedCallMade
from domain.model.fund.state import Call, DefaultFund
from domain.model.member import Member
from domain.model.sandbox import Sandbox
from domain.model.sources import Sources
from domain.waterfall.layers.capped_amount import capped_amount_left

# More than any Defaulter's own resources.
_BOUNDLESS = 10**20


@dataclass(frozen=True)
class Result:
    applied: dict[str, int]
    uncovered: int
    # By survivor.
    borne: Counter[str]
    called: Counter[str]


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
        self._original = cache(then.aggregate)
        self._copies: dict[str, bytes] = {}
        self._sandbox = Sandbox(self._fresh, sources)
        rulebook = self.books.rulebook
        self._services = tuple(rulebook.fund(stage.fund).services)
        self._ground = rulebook.grounds.value[0]
        if stage.settled:
            self._settle_first()

    @property
    def books(self) -> Books:
        return self._sandbox.books(self._at)

    @property
    def fund(self) -> DefaultFund:
        return self.books.peek(DefaultFund, self._name)

    def members(self) -> dict[str, list[str]]:
        """Those that could default, each with its services in the fund."""
        books, names = self.books, set().union(*self.fund.services.values())
        members = (books.peek(Member, name) for name in sorted(names))
        return {x.name: list(x.services) for x in members if x.services and x.default is None}

    def _settle_first(self) -> None:
        """From here on, start with every call and repayment made."""
        for service in self._services:
            self._give(SettleCalls, service=service)
        self._copies[self.fund.id] = pickle.dumps(self.fund)
        self._sandbox.reset()

    def own_resources(self, member: str, service: str) -> tuple[int, int]:
        """What the Defaulter's side would meet, and any Capped Amount for its default alone."""
        [default] = self._default({member: {service: _BOUNDLESS}})
        met = _BOUNDLESS - sum(loss.outstanding for loss in default.losses)
        is_its_own = self.books.rulebook_of(default).shared_capped_amount is not None
        capped = capped_amount_left(self.books, default, self._name) if is_its_own else 0
        self._sandbox.reset()
        return met, capped

    def run(self, losses: Losses) -> Result:
        """The largest calls that the rules allow are made, and are paid if they are needed."""
        defaults = self._default(losses)
        self._attribute(defaults)
        calls = [call for default in defaults for call in self._call(default.name)]
        if calls and any(default.open_losses() for default in defaults):
            self._sandbox.decide(partial(self._pay, calls), self._at)
            self._attribute(defaults)
        result = _result(defaults, calls)
        self._sandbox.reset()
        return result

    def _default(self, losses: Losses) -> list[DefaultEvent]:
        # No real default can have such an id, since an id has no space at its end.
        names = {member: f"drill of {member} " for member in losses}
        # Every notice comes first, so that no Defaulter bears another's loss.
        for member, name in names.items():
            self._give(IssueDefaultNotice, default=name, member=member, ground=self._ground)
        for member, name in names.items():
            for service, amount in losses[member].items():
                if amount:
                    self._give(RecordLoss, default=name, service=service, amount=amount)
            self._give(CertifyDefaultLoss, default=name)
        return [self.books.peek(DefaultEvent, name) for name in names.values()]

    def _attribute(self, defaults: Sequence[DefaultEvent]) -> None:
        for default in defaults:
            if default.open_losses():
                self._give(IssueRule19Certificate, default=default.name)
                self._give(AttributeLosses, default=default.name)

    def _call(self, default: str) -> list[Call]:
        calls: list[Call] = []
        for service in self._services:
            with suppress(Refusal):
                for event in self._give(CallUnfunded, default=default, service=service):
                    calls += event.calls if isinstance(event, UnfundedCallMade) else ()
        return calls

    def _pay(self, calls: Sequence[Call], books: Books) -> None:
        for service in self._services:
            if payments := [(call, call.amount) for call in calls if call.service == service]:
                settle(books, books.get(DefaultFund, self._name), service, payments)

    def _give(self, kind: type[Command], **fields: Any) -> list[object]:
        command = kind.model_construct(**fields)
        return [change.event for change in self._sandbox.decide(command.decide, self._at)]

    def _fresh(self, id: str) -> Aggregate:
        if id.partition("/")[0] not in (DefaultFund.kind, Member.kind):
            original = self._original(id)
            return deepcopy(original) if original.exists else blank(id)
        # These are copied for every trial, and a pickle is the quickest copy.
        if id not in self._copies:
            aggregate = copy(self._original(id))
            if isinstance(aggregate, Member):
                aggregate.services = [x for x in self._services if x in aggregate.services]
            self._copies[id] = pickle.dumps(aggregate)
        fresh: Aggregate = pickle.loads(self._copies[id])
        return fresh


def _result(defaults: Sequence[DefaultEvent], calls: Sequence[Call]) -> Result:
    losses = [loss for default in defaults for loss in default.losses]
    applied: Counter[str] = Counter()
    borne: Counter[str] = Counter()
    called: Counter[str] = Counter()
    for default in defaults:
        for tally, totals in ((applied, default.met), (borne, default.borne)):
            for each in totals.values():
                tally.update(each)
    for call in calls:
        called[call.member] += call.amount
    in_order = {layer: applied[layer] for layer in (*LAYERS, *applied) if applied[layer]}
    return Result(in_order, sum(loss.outstanding for loss in losses), borne, called)
