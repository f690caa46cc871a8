"""What every layer has."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, Protocol

from domain.core import ledger
from domain.core.ledger import LayerName, Posting
from domain.model.books import Books
from domain.model.default.state import Application, DefaultEvent, Loss, Source
from domain.model.fund.resources import ResourceRestored
from domain.model.fund.state import DefaultFund, FundEvent
from domain.waterfall.facts import Holding
from domain.waterfall.sheet import Sheet


class Stage(Protocol):
    """One step of the order of recourse."""

    @property
    def layers(self) -> Sequence["Layer"]: ...

    def meet(self, sheet: Sheet) -> None:
        """Meet what it can of what the earlier stages have left."""


@dataclass(frozen=True)
class Movement:
    """A payment towards one loss that is to be posted or, if `back`, given back."""

    books: Books
    default: DefaultEvent
    loss: Loss
    paid: Application
    back: bool

    @property
    def currency(self) -> str:
        return self.default.funds[self.loss.fund]

    def postings(self, account: str, source: Source | None = None) -> tuple[Posting, ...]:
        amount, sign = self.paid.amount, -1 if self.back else 1
        given, given_in = (source.amount, source.currency) if source else (amount, self.currency)
        applied = ledger.applied(self.default.name, self.loss.fund, self.paid.name)
        return ledger.exchange(
            sign * given, given_in, account, sign * amount, self.currency, applied
        )

    def holder(self, name: str) -> DefaultFund:
        return self.books.fund_in(self.default, name)

    def through(self, fund: str, event: FundEvent) -> tuple[Posting, ...]:
        """Let the fund that holds the money post it, which leaves the default nothing to post."""
        self.books.emit(self.holder(fund), event)
        return ()

    def restore(self, fund: str, postings: tuple[Posting, ...], rule: str) -> tuple[Posting, ...]:
        source = self.paid.source
        event = ResourceRestored(
            fund=fund,
            default=self.default.name,
            loss=self.loss.number,
            layer=self.paid.layer,
            currency=source.currency if source else self.currency,
            amount=source.amount if source else self.paid.amount,
            postings=postings,
            rule=rule,
        )
        return self.through(fund, event)


class Layer:
    """A layer reads the books once, when it is made. From then on it holds plain figures."""

    label: ClassVar[str]
    name: ClassVar[LayerName]
    # Whose money it is, where a payment names no source.
    owner: ClassVar[str] = "house"
    # Whether an annex divides it between the portfolios by their risks.
    is_initial: ClassVar[bool] = False

    rule: str | None
    holdings: Sequence[Holding]

    @property
    def layers(self) -> Sequence["Layer"]:
        return [self]

    def spare(self) -> Sequence[Holding]:
        """The holdings whose unused money counts among a fund's Available Resources."""
        return self.holdings

    def wanted(self, owed: int) -> int:
        """How much it will try to meet, of what its losses still lack."""
        return owed

    @classmethod
    def post(cls, movement: Movement, rule: str) -> tuple[Posting, ...]:
        """The postings for the default's own event. `rule` is cited for giving money back."""
        source = movement.paid.source
        account = source.account if source else ledger.outside(movement.currency, cls.owner)
        return movement.postings(account, source)
