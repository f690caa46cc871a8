"""Cash that settles calls: one member's payment or repayment, or a whole service's."""

from collections.abc import Iterable
from contextlib import suppress
from typing import Literal

from domain.contributions.unposted import fallen_due
from domain.core.command import Command
from domain.core.errors import Refusal
from domain.core.money import readable
from domain.core.tallies import minus, plus, positive
from domain.core.values import Id, PositiveAmount
from domain.defaults.debts import still_owed
from domain.model.books import Books
from domain.model.default.state import DefaultEvent
from domain.model.determinations import sizing_rules
from domain.model.fund.call_book import CallBook
from domain.model.fund.contributions import CallsSettled
from domain.model.fund.state import Call, DefaultFund
from domain.model.payees import is_net_sum_open, keep_from_agents
from domain.model.pinned import pinned_payments
from domain.model.sponsorship import through_agents
from domain.model.tenure import Tenure


def settle(
    books: Books, fund: DefaultFund, service: str, payments: Iterable[tuple[Call, int]]
) -> None:
    book = CallBook(fund, books.today)
    paid: dict[str, int] = {}
    for call, amount in pinned_payments(books, fund, service, payments):
        book.settle(call, amount)
        paid[call.member] = paid.get(call.member, 0) + amount
    agents, postings = {}, book.postings
    for member, amount in paid.items():
        parts, passed_on = through_agents(books, service, member, amount, fund.currency)
        if parts:
            agents[member], postings = parts, postings + passed_on
    rules = sorted({call.rule for call in book.calls if call.rule})
    event = CallsSettled(
        fund=fund.name,
        service=service,
        currency=fund.currency,
        paid=paid,
        agents=agents,
        calls=book.calls,
        postings=postings,
        rule=", ".join(rules) or books.rulebook.service(service).contribution_rule,
    )
    books.emit(fund, event)
    if agents:
        repaid = plus(*(positive(minus({}, parts)) for parts in agents.values()))
        reason = "a Sponsored Member's contribution"
        keep_from_agents(books, fund.name, fund.currency, repaid, reason)


def without_what_is_due(
    books: Books, fund: DefaultFund, service: str, payments: list[tuple[Call, int]], *, cut: bool
) -> list[tuple[Call, int]]:
    """Rule 16(a) repays nothing that is due under Rule 21. Unless `cut`, it is all or nothing."""
    # A correction holds cash as it moved.
    if books.pinned or not any(amount < 0 for _, amount in payments):
        return payments
    due = fallen_due(books, fund, service)
    free = {(m, pot): fund.held(service, m, pot) - x for (m, pot), x in due.items()}
    allowed, short = [], set()
    for call, amount in payments:
        key = call.member, call.pot
        if amount < 0 and call.paid_into and key in free:
            part = min(-amount, max(0, free[key]))
            short |= {call.member} if part < -amount else set()
            free[key], amount = free[key] - part, -part
        allowed += [(call, amount)] if amount else []
    if short:
        message = (
            f"a certified loss has first call on what is owed to {', '.join(sorted(short))} in "
            f"{service}; give attribute_losses first"
        )
        if not cut:
            raise Refusal("loss_uncovered", message, books.rulebook.rules.indemnity)
        books.warn("repayment_kept_back", message)
    return allowed


def _oldest_first(calls: Iterable[Call], amount: int) -> tuple[list[tuple[Call, int]], int]:
    """What a sum settles of each call, and what is left of it."""
    parts = []
    for call in calls:
        if part := min(amount, abs(call.outstanding)):
            parts.append((call, part if call.outstanding > 0 else -part))
            amount -= part
    return parts, amount


def _is_paid_up(books: Books, default: DefaultEvent) -> bool:
    """Only then can a Defaulter be paid what a correction has left owing to it."""
    return not is_net_sum_open(default) and not still_owed(books, default)


class MembersCash(Command):
    service: Id
    member: Id
    amount: PositiveAmount

    def calls(self, books: Books, fund: DefaultFund) -> list[Call]:
        """A member that has left the service may still owe, or be owed."""
        member, members = books.member(self.member), fund.services[self.service]
        if self.member not in members:
            member.require_service(self.service)
        return list(members[self.member].calls.values())

    def decide_again(self, books: Books) -> None:
        # The cash has moved, whether or not it turns out to have been due.
        with suppress(Refusal):
            self.decide(books)


class RecordPayment(MembersCash):
    """Record a member's payment, which settles its oldest calls first and postponed ones last."""

    type: Literal["record_payment"]

    def decide(self, books: Books) -> None:
        fund = books.fund_of(self.service)
        calls = [call for call in self.calls(books, fund) if call.outstanding > 0]
        calls.sort(key=lambda call: call.waits_on(books.today))
        payments, left = _oldest_first(calls, self.amount)
        if left:
            hint = "; see record_repayment" if not calls and self.calls(books, fund) else ""
            raise Refusal(
                "payment_exceeds_due",
                f"{self.member} owes {fund.currency} {readable(self.amount - left)} in "
                f"{self.service}, which is less than {readable(self.amount)}{hint}",
            )
        settle(books, fund, self.service, payments)


class RecordRepayment(MembersCash):
    """Record a repayment to one member, which settles the oldest sums promised to it first."""

    type: Literal["record_repayment"]

    def decide(self, books: Books) -> None:
        fund = books.fund_of(self.service)
        owed = [call for call in self.calls(books, fund) if call.outstanding < 0]
        default = books.member(self.member).default
        if default and not _is_paid_up(books, books.peek(DefaultEvent, default)):
            raise Refusal(
                "already_in_default",
                f"what {self.member} is owed goes into its net sum in {default}",
                books.rulebook.accounts.paragraphs.net_sums,
            )
        postponed = [call for call in owed if call.waits_on(books.today)]
        payments, left = _oldest_first((x for x in owed if x not in postponed), self.amount)
        due = f"{fund.currency} {readable(self.amount - left)}"
        if left and postponed:
            raise Refusal(
                "repayment_postponed",
                f"only {due} can be repaid to {self.member} before {postponed[0].due_on}",
                sizing_rules(books.rulebook, fund.name).leaving.uncertified_losses,
            )
        if left:
            raise Refusal(
                "payment_exceeds_due",
                f"{self.member} is owed {due} in {self.service}, which is less than "
                f"{readable(self.amount)}",
            )
        payments = without_what_is_due(books, fund, self.service, payments, cut=False)
        settle(books, fund, self.service, payments)


class SettleCalls(Command):
    """Settle all that is due to and from a service's non-defaulters, unless it is postponed."""

    type: Literal["settle_calls"]
    service: Id

    def decide(self, books: Books) -> None:
        fund = books.fund_of(self.service)
        defaulters, tenure = fund.defaulters, books.peek(Tenure, self.service)
        payments = [
            (call, call.outstanding)
            for member, contribution in sorted(fund.services[self.service].items())
            if member not in defaulters
            for call in contribution.calls.values()
            if not call.waits_on(books.today) and not tenure.excuses(call, fund)
        ]
        payments = without_what_is_due(books, fund, self.service, payments, cut=True)
        settle(books, fund, self.service, payments)
