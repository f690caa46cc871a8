"""What becomes of an insurance claim (Rules 15(f) and 15(g)): it is paid, or it fails."""

from typing import Literal

from pydantic import Field

from domain.core import ledger
from domain.core.errors import Refusal
from domain.core.ledger import LAST_RESORTS
from domain.core.money import readable
from domain.core.values import PositiveAmount
from domain.model.books import Books
from domain.model.closure import is_closed
from domain.model.default.certificates import InsuranceFailed
from domain.model.default.state import DefaultEvent
from domain.model.in_fund import InFund
from domain.model.recoveries import InsurancePaid, Recoveries
from domain.waterfall.facts import Gate
from domain.waterfall.true_up import true_up_only


class InsuranceCommand(InFund):
    amount: PositiveAmount | None = Field(None, description="All that is unpaid, unless given")

    def settled(self, books: Books, default: DefaultEvent) -> tuple[int, int]:
        """The amount, and what the insurer owes after it."""
        paid = books.get(Recoveries, self.default, self.fund).insurance_paid
        unpaid = max(0, default.applied(self.fund, "insurance") - paid)
        amount = self.amount or unpaid
        if not 0 < amount <= unpaid:
            raise Refusal(
                "exceeds_claim",
                f"the insurer owes {default.funds[self.fund]} {readable(unpaid)} "
                f"for {self.default} on the claims certified and attributed so far",
                books.rulebook_of(default).rules.insurance,
            )
        return amount, unpaid - amount


class RecordInsurancePayment(InsuranceCommand):
    """Record an insurer's payment of a claim."""

    type: Literal["record_insurance_payment"]

    def decide(self, books: Books) -> None:
        default = self.its_default(books)
        amount, unpaid = self.settled(books, default)
        currency = default.funds[self.fund]
        event = InsurancePaid(
            default=self.default,
            fund=self.fund,
            currency=currency,
            amount=amount,
            unpaid=unpaid,
            # The claim was drawn from the second account when it was applied.
            postings=ledger.move(
                amount,
                currency,
                ledger.outside(currency, "insurer", "paid"),
                ledger.outside(currency, "insurer"),
            ),
            rule=books.rulebook_of(default).rules.insurance,
        )
        books.emit(books.get(Recoveries, self.default, self.fund), event)


class RecordInsuranceFailure(InsuranceCommand):
    """Record that an insurer will not pay. The loss reopens, for `attribute_losses` to meet."""

    type: Literal["record_insurance_failure"]

    def decide(self, books: Books) -> None:
        default = self.its_default(books)
        amount, unpaid = self.settled(books, default)
        rule = books.rulebook_of(default).rules.insurance
        event = InsuranceFailed(
            default=self.default,
            fund=self.fund,
            currency=default.funds[self.fund],
            amount=amount,
            unpaid=unpaid,
            claimable=default.applied(self.fund, "insurance") - amount,
            rule=rule,
        )
        books.emit(default, event)
        if is_closed(books, default, self.fund):
            true_up_only(
                books, [default], self.fund, ("insurance", *LAST_RESORTS), Gate.CERTIFICATE
            )
        else:
            true_up_only(books, [default], self.fund, ("insurance",), Gate.SHUT)
