"""The results of closing out a Defaulter: cover realised and losses, for each account."""

from typing import Literal

from pydantic import Field

from domain.core import ledger
from domain.core.command import Command
from domain.core.errors import Refusal
from domain.core.ledger import HOUSE_ACCOUNT
from domain.core.values import Amount, Id
from domain.model.books import Books
from domain.model.default.close_out import LossRecorded, MarginCoverRecorded
from domain.model.default.state import DefaultEvent
from domain.model.segregation import require_account, require_not_ported
from domain.rulebook.model import LossKind


class CloseOutCommand(Command):
    default: Id
    service: Id
    amount: Amount
    account: Id = HOUSE_ACCOUNT


class RecordMarginCover(CloseOutCommand):
    """Add to the Margin Cover realised for an account."""

    type: Literal["record_margin_cover"]

    def decide(self, books: Books) -> None:
        default = books.default(self.default)
        record_margin_cover(books, default, self.service, self.amount, self.account)


def record_margin_cover(
    books: Books, default: DefaultEvent, service: str, amount: int, account: str = HOUSE_ACCOUNT
) -> None:
    rulebook = books.rulebook_of(default)
    rulebook.service(service)
    fund = default.fund_of(service)
    require_account(books, default, fund, account)
    currency = default.funds[fund]
    event = MarginCoverRecorded(
        default=default.name,
        fund=fund,
        service=service,
        account=account,
        currency=currency,
        amount=amount,
        postings=ledger.move(
            amount,
            currency,
            ledger.outside(currency, "member", default.member),
            ledger.margin_cover(default.name, fund, account),
        ),
        rule=rulebook.rules.margin_cover,
    )
    books.emit(default, event)


class RecordLoss(CloseOutCommand):
    """Record a loss on an account. It is then certified and attributed."""

    type: Literal["record_loss"]
    kind: LossKind | None = Field(None, description="Else the service's usual kind")

    def decide(self, books: Books) -> None:
        default = books.default(self.default)
        record_loss(books, default, self.service, self.amount, self.account, self.kind)


def record_loss(
    books: Books,
    default: DefaultEvent,
    service: str,
    amount: int,
    account: str = HOUSE_ACCOUNT,
    kind: LossKind | None = None,
    portfolio: str | None = None,
) -> None:
    rulebook = books.rulebook_of(default)
    kinds = rulebook.service(service).loss_kinds
    if kind and kind not in kinds:
        raise Refusal("wrong_loss_kind", f"a loss in {service} is {' or '.join(kinds)}, not {kind}")
    fund = default.fund_of(service)
    require_account(books, default, fund, account)
    require_not_ported(books, default, account)
    currency = default.funds[fund]
    event = LossRecorded(
        default=default.name,
        fund=fund,
        service=service,
        account=account,
        currency=currency,
        amount=amount,
        number=len(default.losses) + 1,
        kind=kind or kinds[0],
        portfolio=portfolio,
        postings=ledger.move(
            amount, currency, ledger.outside(currency, "market"), ledger.loss(default.name, fund)
        ),
        rule=rulebook.rules.loss,
    )
    books.emit(default, event)
