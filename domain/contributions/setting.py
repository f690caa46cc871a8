"""Setting a member's contribution (F5, S5, L5, R6, E7)."""

from collections.abc import Collection
from datetime import date
from typing import Literal

from pydantic import Field

from domain.contributions.payments import settle, without_what_is_due
from domain.core.command import Command
from domain.core.times import Day
from domain.core.values import Amount, Id, is_set
from domain.model.books import Books
from domain.model.closure import require_open
from domain.model.default.state import DefaultEvent
from domain.model.fund.call_book import CallBook
from domain.model.fund.contributions import ContributionSet
from domain.model.fund.state import Call, DefaultFund


def set_contribution(
    books: Books,
    fund: DefaultFund,
    service: str,
    member: str,
    amount: int,
    *,
    rule: str,
    due_on: date | None = None,
    fund_amount: int | None = None,
    joiner: bool = False,
    newcomer: bool = False,
    kept: Collection[Call] = (),
) -> None:
    """Emit a contribution. The fund's size is the sum of them all, unless it is given."""
    left_out = _determined_without(fund, service, member)
    if fund_amount is None:
        members = fund.services[service]
        fund_amount = amount - sum(members[each].determined for each in (member, *left_out))
        for members in fund.services.values():
            fund_amount += sum([each.determined for each in members.values() if each.counted])
    book = CallBook(fund, books.today)
    book.call_up_to(service, member, amount, rule, due_on, kept)
    event = ContributionSet(
        fund=fund.name,
        service=service,
        member=member,
        currency=fund.currency,
        amount=amount,
        fund_amount=fund_amount,
        left_out=left_out,
        day=book.today,
        joiner=joiner,
        newcomer=newcomer,
        joins_defaults=_defaults_joined(books, fund, service, member) if amount else (),
        calls=book.calls,
        postings=book.postings,
        rule=rule,
    )
    books.emit(fund, event)


def _defaults_joined(books: Books, fund: DefaultFund, service: str, member: str) -> tuple[str, ...]:
    """Rule 21(a): one that joins during a default is liable for what it joins with."""
    return tuple(
        name
        for name, default in fund.defaults.items()
        if default.completed_on is None
        and member not in default.indemnities[service]
        and not is_set(books.rulebook_of(books.peek(DefaultEvent, name)).indemnity_closes_at_notice)
    )


def _determined_without(fund: DefaultFund, service: str, member: str) -> tuple[str, ...]:
    """The Defaulters since whose notices `member` is the last survivor to be determined afresh."""
    members, defaulters = fund.services[service], fund.defaulters
    return tuple(
        default.member
        for default in fund.defaults.values()
        if default.member in members
        and default.member != member
        and members[default.member].counted
        and all(
            other.determined_at > max(default.noticed_at, members[default.member].determined_at)
            for name, other in members.items()
            if other.determined and other.counted and name != member and name not in defaulters
        )
    )


class SetContribution(Command):
    """Record a contribution that was determined elsewhere, as it is."""

    type: Literal["set_contribution"]
    service: Id
    member: Id
    amount: Amount
    paid: bool = Field(False, description="Else the difference from what is held falls due")
    due_on: Day | None = None

    def decide(self, books: Books) -> None:
        fund = books.fund_of(self.service)
        require_open(books, fund.name)
        rule = books.rulebook.service(self.service).contribution_rule
        member = books.member(self.member)
        member.require_service(self.service)
        member.require_not_in_default(rule)
        set_contribution(
            books, fund, self.service, self.member, self.amount, rule=rule, due_on=self.due_on
        )
        call = fund.services[self.service][self.member].calls.get(fund.version)
        if self.paid and call:
            whole = [(call, call.outstanding)]
            if payments := without_what_is_due(books, fund, self.service, whole, cut=True):
                settle(books, fund, self.service, payments)
