"""Monthly DFAM, from its call to its repayment (R6). It is margin, and no part of a fund."""

from contextlib import suppress
from dataclasses import replace
from typing import Literal

from domain.core.command import Command
from domain.core.errors import Refusal
from domain.core.ledger import Posting
from domain.core.money import readable
from domain.core.values import Id, PositiveAmount
from domain.defaults.close_out import record_margin_cover
from domain.model.books import Books
from domain.model.business_days import BusinessDays
from domain.model.determinations import FundDetermined
from domain.model.dfam import Dfam, DfamBook, DfamCalled, DfamPaid, DfamRealised, DfamRepaid
from domain.model.fund.state import DefaultFund
from domain.model.in_fund import InFund
from domain.rulebook.sizing import SizingRules


def call_dfam(
    books: Books, fund: DefaultFund, rules: SizingRules, determined: FundDetermined
) -> None:
    """After a determination. What is still unpaid from the last one lapses."""
    repaid = rules.cover_two and rules.cover_two.additional_margin_repaid
    book, calendar = books.get(DfamBook, fund.name), BusinessDays(books)
    rule, days = (repaid.rule, repaid.value) if repaid else (rules.rule, 0)
    sums = [
        replace(each, unpaid=0, repay_on=calendar.after(books.today, days))
        for each in book.sums
        if each.repay_on is None and each.member not in fund.defaulters
    ]
    sums += [
        Dfam(
            number=book.version + 1,
            fund=fund.name,
            member=member,
            currency=fund.currency,
            rule=rule,
            determined_on=books.today,
            due_on=determined.due_on,
            unpaid=amount,
        )
        for member, amount in determined.dfam.items()
    ]
    if sums:
        holidays = calendar.holidays_met
        books.emit(book, DfamCalled(fund=fund.name, sums=tuple(sums), holidays=holidays, rule=rule))


def _book(books: Books, fund: str) -> DfamBook:
    book = books.get(DfamBook, fund)
    if not book.exists:
        books.rulebook.fund(fund)
    return book


def _paid_out(sums: list[Dfam]) -> tuple[tuple[Dfam, ...], tuple[Posting, ...]]:
    return (
        tuple(replace(each, unpaid=0, held=0) for each in sums),
        tuple(posting for each in sums for posting in each.paid_in(-each.held)),
    )


class RecordDfamPayment(Command):
    """Record a member's payment of its Monthly DFAM, wholly or in part."""

    type: Literal["record_dfam_payment"]
    fund: Id
    member: Id
    amount: PositiveAmount

    def decide(self, books: Books) -> None:
        book = _book(books, self.fund)
        books.member(self.member)
        owed = next((x for x in book.sums if x.member == self.member and x.unpaid), None)
        if owed is None or self.amount > owed.unpaid:
            raise Refusal(
                "payment_exceeds_due",
                f"{self.member} owes {readable(owed.unpaid if owed else 0)} of Monthly DFAM in "
                f"{self.fund}, which is less than {readable(self.amount)}",
            )
        paid = replace(owed, unpaid=owed.unpaid - self.amount, held=owed.held + self.amount)
        postings = owed.paid_in(self.amount)
        books.emit(book, DfamPaid(fund=self.fund, sums=(paid,), postings=postings, rule=owed.rule))

    def decide_again(self, books: Books) -> None:
        unpaid = (x.unpaid for x in _book(books, self.fund).sums if x.member == self.member)
        if amount := min(self.amount, next(filter(None, unpaid), 0)):
            self.model_copy(update={"amount": amount}).decide(books)


class RepayDfam(Command):
    """Repay the non-defaulters all the Monthly DFAM whose day for repayment has come."""

    type: Literal["repay_dfam"]
    fund: Id

    def decide(self, books: Books) -> None:
        book = _book(books, self.fund)
        held = [x for x in book.sums if x.held and not books.member(x.member).default]
        if not (due := [x for x in held if x.repay_on and x.repay_on <= books.today]):
            first = min((each.repay_on for each in held if each.repay_on), default=None)
            when = f" before {first}" if first else " until the next determination" if held else ""
            raise Refusal("no_dfam", f"no Monthly DFAM is repayable in {self.fund}{when}")
        sums, postings = _paid_out(due)
        books.emit(book, DfamRepaid(fund=self.fund, sums=sums, postings=postings, rule=due[0].rule))

    def decide_again(self, books: Books) -> None:
        with suppress(Refusal):
            self.decide(books)


class RealiseDfam(InFund):
    """Add the Monthly DFAM held from a Defaulter to its house account's Margin Cover."""

    type: Literal["realise_dfam"]

    def decide(self, books: Books) -> None:
        default, book = self.its_default(books), _book(books, self.fund)
        its_own = [
            each
            for each in book.sums
            if (each.member, each.currency) == (default.member, default.funds[self.fund])
        ]
        if not its_own:
            raise Refusal("no_dfam", f"{default.member} has no Monthly DFAM in {self.fund}")
        sums, postings = _paid_out(its_own)
        event = DfamRealised(
            fund=self.fund,
            default=self.default,
            sums=sums,
            postings=postings,
            rule=books.rulebook_of(default).rules.margin_cover,
        )
        books.emit(book, event)
        service = min(name for name, fund in default.services.items() if fund == self.fund)
        record_margin_cover(books, default, service, sum(each.held for each in its_own))
