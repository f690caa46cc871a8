"""What has come in for a default after its loss was met."""

from collections.abc import Iterable
from dataclasses import field
from typing import ClassVar

from domain.core.aggregate import Aggregate
from domain.core.money import Money
from domain.core.quotation import Quotation
from domain.core.tallies import minus, plus
from domain.model.books import Books
from domain.model.default.certificates import InsuranceSettled
from domain.model.default.state import DefaultStep
from domain.rulebook.recoveries import Stake


class Recoveries(Aggregate):
    """The recoveries and insurance payments for one default in one fund."""

    kind: ClassVar[str] = "recoveries"

    repaid: dict[Stake, dict[str, Money]] = field(default_factory=dict)
    retained: Money = 0
    # What came in before a default listed its receipts, as the first release did not.
    unlisted: Money = 0
    insurance_paid: Money = 0


def repaid(books: Books, defaults: Iterable[str], fund: str, stake: Stake) -> dict[str, int]:
    """What recoveries have given each party back of one kind of stake."""
    return plus(*(books.peek(Recoveries, name, fund).repaid.get(stake, {}) for name in defaults))


class RecoveryApplied(DefaultStep, topic="recovery_applied.v1"):
    """A recovery has repaid those who bore the loss. The clearing house keeps `retained`.

    Recoveries are a running total, so `retained` is negative when the house gives up what it kept.
    """

    fund: str
    currency: str
    amount: Money
    # What each party still lacked beforehand.
    outstanding: dict[Stake, dict[str, Money]]
    repaid: dict[Stake, dict[str, Money]]
    retained: Money
    # For a recovery shared between funds: this fund's part as received, and the rate.
    received: Money | None = None
    received_in: str | None = None
    rate: Quotation | None = None
    # The fund's part of all the recoveries so far.
    in_all: Money | None = None

    def apply(self, recoveries: Recoveries) -> None:
        recoveries.unlisted += self.amount if self.in_all is None else 0
        for stake, amounts in self.repaid.items():
            recoveries.repaid[stake] = plus(recoveries.repaid.get(stake, {}), amounts)
        recoveries.retained += self.retained


class RecoveryTakenBack(DefaultStep, topic="recovery_taken_back.v1"):
    """Parties have had more of the recoveries than is now theirs. It is to be shared afresh."""

    fund: str
    currency: str
    excess: dict[Stake, dict[str, Money]]
    # The fund's part of all the recoveries so far.
    in_all: Money | None = None

    def apply(self, recoveries: Recoveries) -> None:
        for stake, amounts in self.excess.items():
            recoveries.unlisted -= sum(amounts.values()) if self.in_all is None else 0
            recoveries.repaid[stake] = minus(recoveries.repaid[stake], amounts)


class InsurancePaid(InsuranceSettled, topic="insurance_paid.v1"):
    """An insurer has paid a claim that was applied to a loss."""

    def apply(self, recoveries: Recoveries) -> None:
        recoveries.insurance_paid += self.amount
