"""Making, withdrawing and settling calls: each gives calls and postings for an event to carry."""

from collections.abc import Iterable
from typing import Literal

from domain.core.command import Command
from domain.core.errors import Refusal
from domain.core.money import readable
from domain.core.values import Id, PositiveAmount
from domain.model.books import Books
from domain.model.fund.call_book import CallBook
from domain.model.fund.contributions import CallsSettled
from domain.model.fund.state import Call, DefaultFund


def settle(
    books: Books, fund: DefaultFund, service: str, payments: Iterable[tuple[Call, int]]
) -> None:
    book = CallBook(fund, books.today)
    paid: dict[str, int] = {}
    for call, amount in payments:
        book.settle(call, amount)
        paid[call.member] = paid.get(call.member, 0) + amount
    rules = sorted({call.rule for call in book.calls if call.rule})
    event = CallsSettled(
        fund=fund.name,
        service=service,
        currency=fund.currency,
        paid=paid,
        calls=book.calls,
        postings=book.postings,
        rule=", ".join(rules) or books.rulebook.service(service).contribution_rule,
    )
    books.emit(fund, event)


class RecordPayment(Command):
    """Record a member's payment, which settles its oldest calls first."""

    type: Literal["record_payment"]
    service: Id
    member: Id
    amount: PositiveAmount

    def decide(self, books: Books) -> None:
        fund = books.fund_of(self.service)
        books.member(self.member).require_service(self.service)
        payments, left = [], self.amount
        for call in fund.services[self.service][self.member].calls.values():
            if (part := min(left, call.outstanding)) > 0:
                payments.append((call, part))
                left -= part
        if left:
            raise Refusal(
                "payment_exceeds_due",
                f"{self.member} owes {fund.currency} {readable(self.amount - left)} in "
                f"{self.service}, which is less than {readable(self.amount)}",
            )
        settle(books, fund, self.service, payments)


class SettleCalls(Command):
    """Settle everything due to and from a service's non-defaulters."""

    type: Literal["settle_calls"]
    service: Id

    def decide(self, books: Books) -> None:
        fund = books.fund_of(self.service)
        defaulters = fund.defaulters
        payments = [
            (call, call.outstanding)
            for member, contribution in sorted(fund.services[self.service].items())
            if member not in defaulters
            for call in contribution.calls.values()
        ]
        settle(books, fund, self.service, payments)
