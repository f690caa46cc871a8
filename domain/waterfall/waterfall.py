"""One pass of a default down its waterfall, and the events by which a loss is met."""

from dataclasses import dataclass

from domain.core.errors import Inconsistent
from domain.core.ledger import Posting
from domain.model.auctions.state import DefaultManagement
from domain.model.books import Books
from domain.model.default.attribution import LossMet
from domain.model.default.state import Application, DefaultEvent, Loss
from domain.model.fund.state import DefaultFund
from domain.rulebook.model import Rulebook


@dataclass(frozen=True)
class Waterfall:
    books: Books
    default: DefaultEvent
    # Earlier Defaulters whose leftover contributions are to be used (Rule 22).
    first_defaulters: frozenset[str] = frozenset()

    @property
    def rulebook(self) -> Rulebook:
        return self.books.rulebook_of(self.default)

    @property
    def process(self) -> DefaultManagement:
        return self.books.get(DefaultManagement, self.default.name)

    def fund(self, name: str) -> DefaultFund:
        return self.books.fund_in(self.default, name)

    def meet(
        self, loss: Loss, application: Application, postings: tuple[Posting, ...] = ()
    ) -> None:
        if not (0 < application.amount <= loss.outstanding):
            raise Inconsistent("a share is out of bounds")
        event = LossMet(
            default=self.default.name,
            fund=loss.fund,
            currency=self.default.funds[loss.fund],
            loss=loss.number,
            application=application,
            outstanding=loss.outstanding - application.amount,
            postings=postings,
            rule=application.rule,
        )
        self.books.emit(self.default, event)
