"""A default that outlives its fund: the liabilities stay as they were, and the money has moved.

The rules are given a stand-in for the closed fund, which shows what its successors hold now in the
old currency. An event on it is recorded on the retired fund, and its money and calls on them.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from domain.core import ledger
from domain.core.event import Event
from domain.core.ledger import POTS, Posting, parts_of, path
from domain.model.books import Books
from domain.model.default.state import DefaultEvent
from domain.model.fund.conversion import Conversion, in_transit, joined, payee, within
from domain.model.fund.state import Call, CallsChanged, Contribution, DefaultFund, DefaultInFund
from domain.model.fund.transfers import EarlierDefaultPosted, RetiredFund
from domain.rulebook.succession import closed_by, successor


@dataclass(frozen=True)
class Successor:
    """Where one of a closed fund's services is now."""

    fund: DefaultFund
    service: str
    onward: Conversion
    back: Conversion

    @property
    def members(self) -> dict[str, Contribution]:
        return self.fund.services[self.service]


class RunOff:
    def __init__(self, books: Books, default: DefaultEvent, retired: RetiredFund) -> None:
        self._books, self._default, self._retired = books, default, retired
        self._successors: dict[str, Successor] = {}
        for service in retired.services:
            if name := successor(service, books.house.rulebooks[retired.adoption - 1 :]):
                fund = books.fund_of(name)
                onward = Conversion(books, retired.currency, fund.currency)
                back = Conversion(books, fund.currency, retired.currency)
                self._successors[service] = Successor(fund, name, onward, back)
        self._stand_in = DefaultFund.restore(DefaultFund.id_of(retired.name))
        self._seen: list[int] = []

    @property
    def fund(self) -> DefaultFund:
        """The stand-in. It is always the same object, brought up to date."""
        self._refresh()
        return self._stand_in

    def _refresh(self) -> None:
        versions = [
            self._retired.version,
            *(each.fund.version for each in self._successors.values()),
        ]
        if versions != self._seen:
            self._seen = versions
            retired = self._retired
            fresh = DefaultFund.restore(
                self._stand_in.id,
                # So that a new call's number is that of no call which a successor has.
                max(versions),
                currency=retired.currency,
                amount=retired.amount,
                capped_settings=retired.capped_settings,
                balances=dict(self._balances()),
                services={service: self._members(service) for service in retired.services},
                defaults=self._later_defaults() | retired.defaults,
            )
            vars(self._stand_in).update(vars(fresh))

    def stands_in(self, aggregate: object) -> bool:
        return aggregate is self._stand_in

    def _balances(self) -> Iterator[tuple[str, int]]:
        for at, (service, its) in enumerate(self._successors.items()):
            for account, amount in its.fund.balances.items():
                _, _, first, *rest = parts_of(account)
                if first == its.service:
                    yield path("fund", self._retired.name, service, *rest), its.back(amount)
                elif at == 0 and first not in its.fund.services:
                    yield path("fund", self._retired.name, first, *rest), its.back(amount)

    def _members(self, service: str) -> dict[str, Contribution]:
        members, its = dict(self._retired.services[service]), self._successors.get(service)
        if its is None:
            return members
        for name, then in members.items():
            now = its.members[name]
            members[name] = replace(
                then,
                applied_before=max(0, then.applied - its.back(now.applied - now.applied_before)),
                calls={number: its.back.call(x, service) for number, x in now.calls.items()},
                leaves_on=now.leaves_on,
                repaid=then.repaid or its.back.if_any(now.repaid),
            )
        return members

    def _later_defaults(self) -> dict[str, DefaultInFund]:
        later: dict[str, DefaultInFund] = {}
        for service, its in self._successors.items():
            for name, default in its.fund.defaults.items():
                if name not in self._retired.defaults:
                    restated = its.back.default(default, its.service, self._retired, service)
                    later[name] = joined(restated, later.get(name))
        return later

    def emit(self, event: Event) -> None:
        before = dict(self.fund.balances)
        applied = {
            (service, member): each.applied
            for service, members in self._retired.services.items()
            for member, each in members.items()
        }
        changes: Counter[str] = Counter()
        postings = []
        for posting in event.postings:
            changes[posting.source] -= posting.amount
            changes[posting.target] += posting.amount
            source, target = self._outside(posting.source), self._outside(posting.target)
            if source != target:
                postings.append(replace(posting, source=source, target=target))
        calls = event.calls if isinstance(event, CallsChanged) else ()
        without_money = {"postings": tuple(postings)} | ({"calls": ()} if calls else {})
        self._books.emit(self._retired, event.model_copy(update=without_money))

        for service, its in self._successors.items():
            moved = {
                account: (change, before.get(account, 0))
                for account, change in sorted(changes.items())
                if change and self._service_of(account) == service
            }
            drawn = {
                member: its.onward(each.applied - applied[service, member])
                for member, each in self._retired.services[service].items()
                if each.applied != applied[service, member]
            }
            its_calls = [call for call in calls if call.service == service]
            self._post(its, moved, its_calls, drawn, event.rule)
        self._refresh()

    def _service_of(self, account: str) -> str | None:
        """The service whose successor holds one of the closed fund's accounts."""
        match parts_of(account):
            case ["fund", _, service, *_] if service in self._retired.services:
                return service if service in self._successors else None
            case ["fund", *_]:
                return next(iter(self._successors), None)
        return None

    def _outside(self, account: str) -> str:
        if not account.startswith("fund/"):
            return account
        place = in_transit if self._service_of(account) else payee
        return place(account, self._retired.currency)

    def _post(
        self,
        its: Successor,
        moved: dict[str, tuple[int, int]],
        calls: list[Call],
        drawn: dict[str, int],
        rule: str | None,
    ) -> None:
        """`moved` gives each account's change, and what it held before, in the old currency."""
        fund, old_currency = its.fund, self._retired.currency
        given: dict[str, tuple[str, int]] = {}
        received: Counter[str] = Counter()
        for account, (change, held) in moved.items():
            _, _, first, *rest = parts_of(account)
            is_members = first in self._retired.services
            now = path("fund", fund.name, its.service if is_members else first, *rest)
            given[now] = in_transit(account, old_currency), change
            if not (is_members and rest[-1] == "due"):
                # Taking all of it in one currency must leave nothing in the other.
                floor = -fund.balance(now)
                received[now] = floor if change == -held else max(floor, its.onward(change))
        changed = list(self._calls(its, calls, received))
        for call in changed:
            was = its.members[call.member].calls.get(call.number)
            due = ledger.due(fund.name, its.service, call.member)
            received[due] += call.outstanding - (was.outstanding if was else 0)
        postings: list[Posting] = []
        for now in sorted({*given, *received}):
            source, change = given.get(now, ("", 0))
            postings += ledger.exchange(
                change, old_currency, source, received[now], fund.currency, now
            )
        standing = self._standing(fund)
        if postings or changed or drawn or standing:
            event = EarlierDefaultPosted(
                fund=fund.name,
                default=self._default.name,
                service=its.service,
                currency=fund.currency,
                from_fund=self._retired.name,
                from_currency=old_currency,
                rate=its.onward.quoted,
                applied=drawn,
                standing=standing,
                calls=tuple(changed),
                postings=tuple(postings),
                rule=rule,
            )
            self._books.emit(fund, event)

    @staticmethod
    def _calls(its: Successor, calls: Iterable[Call], received: Counter[str]) -> Iterator[Call]:
        """The successor's calls that change, in its own currency and with its own numbers."""
        new: dict[str, dict[int, Call]] = {}
        for call in calls:
            is_new = call.number not in its.members[call.member].calls
            number = its.fund.version + 1 if is_new else call.number
            onward = its.onward.call(call, its.service).model_copy(update={"number": number})
            new.setdefault(call.member, {})[number] = onward
        for member, each in its.members.items():
            pots = {x: ledger.contribution(its.fund.name, its.service, member, x) for x in POTS}
            held = {pot: its.fund.balance(name) + received[name] for pot, name in pots.items()}
            for call in within((each.calls | new.get(member, {})).values(), held):
                was = each.calls.get(call.number)
                if call.outstanding != (was.outstanding if was else 0):
                    yield call

    def _standing(self, fund: DefaultFund) -> DefaultInFund | None:
        """The default as a successor should now know it, if that has changed."""
        books, default, standing = self._books, self._default, None
        for retired in filter(None, (retired_fund(books, default, x) for x in default.funds)):
            convert = Conversion(books, retired.currency, fund.currency)
            for service in retired.services:
                name = successor(service, books.house.rulebooks[default.adoption :])
                if name and name in fund.services:
                    its_own = convert.default(retired.defaults[default.name], service, fund, name)
                    standing = joined(its_own, standing)
        known = fund.defaults.get(default.name)
        return standing if known and standing != known else None


def retired_fund(books: Books, default: DefaultEvent, name: str) -> RetiredFund | None:
    """What is left of one of a default's funds, if a later edition has closed it."""
    if name not in books.funds_behind(default):
        return None
    adoption = closed_by(name, books.house.rulebooks, default.adoption)
    return None if adoption is None else books.get(RetiredFund, str(adoption), name)
