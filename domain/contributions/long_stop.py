"""Repaying what was paid in fifty years ago (Rule 16(a)(v))."""

from collections import Counter
from datetime import date
from typing import ClassVar, Literal

from domain.contributions.cover import held_once_settled
from domain.contributions.interest import holders
from domain.core.command import Command
from domain.core.errors import Refusal
from domain.core.ledger import parts_of
from domain.core.times import months_after
from domain.core.values import Id
from domain.model.books import Books
from domain.model.fund.call_book import CallBook
from domain.model.fund.contributions import CallsSettled, ContributionsExpired
from domain.model.fund.conversion import Conversion
from domain.model.fund.returns import ContributionsCredited
from domain.model.tenure import Tenure


class RepayExpiredContributions(Command):
    """Promise back what non-defaulters paid in fifty years ago or more, and is still held."""

    reads_log: ClassVar[bool] = True

    type: Literal["repay_expired_contributions"]
    service: Id

    def decide(self, books: Books) -> None:
        fund, years = books.fund_of(self.service), books.rulebook.repayable_after_years
        if years is None:
            message = f"edition {books.rulebook.edition} sets no term for a contribution"
            raise Refusal("not_applicable", message)
        paid_by = months_after(books.today, -12 * years.value)
        newer = _paid_since(books, self.service, paid_by, fund.currency)
        book, tenure, expired = CallBook(fund, books.today), books.get(Tenure, self.service), {}
        for member in sorted(fund.services[self.service].keys() - fund.defaulters):
            # The oldest money is taken to be the first repaid or applied.
            calls = fund.services[self.service][member].calls.values()
            called = sum(max(0, call.outstanding) for call in calls if call.paid_into == "funded")
            held = held_once_settled(fund, self.service, member) - called
            if (amount := held - max(newer[member], tenure.cover_of(member))) > 0:
                expired[member] = amount
                book.make(
                    self.service, member, -amount, pot="funded", reason="expired", rule=years.rule
                )
        if not expired:
            message = f"nothing that is held in {self.service} was paid in by {paid_by}"
            raise Refusal("nothing_to_return", message, years.rule)
        event = ContributionsExpired(
            fund=fund.name,
            service=self.service,
            currency=fund.currency,
            paid_by=paid_by,
            expired=expired,
            calls=book.calls,
            postings=book.postings,
            rule=years.rule,
        )
        books.emit(fund, event)


def _paid_since(books: Books, service: str, day: date, currency: str) -> Counter[str]:
    """Each member's new funded money after a day, in whichever fund then had the service."""
    paid: Counter[str] = Counter()
    for fund in holders(books, service):
        for change in books.sources.changes(fund.id, fund.version):
            if books.local.day(change.timestamp) <= day:
                break
            if isinstance(change.event, CallsSettled | ContributionsCredited):
                for posting in change.event.postings:
                    match parts_of(posting.target):
                        case ["fund", _, its_service, member, "funded"] if its_service == service:
                            convert = Conversion(books, posting.currency, currency)
                            paid[member] += convert(posting.amount)
    return paid
