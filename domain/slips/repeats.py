"""A sum that adds to a total, keyed a second time."""

from datetime import timedelta

from domain.core.money import readable
from domain.defaults.close_out import RecordLoss
from domain.model.books import Books
from domain.model.default.state import DefaultEvent
from domain.model.recoveries import Recoveries
from domain.recoveries.recovery import RecordRecovery
from domain.slips.checks import before

# Equal dividends from an estate come months apart.
LATELY = timedelta(days=14)


@before(RecordLoss)
def _loss(command: RecordLoss, books: Books) -> None:
    default = books.peek(DefaultEvent, command.default)
    # Two equal losses that are given together are taken to be meant.
    if not (command.amount and default.losses) or default.modified_on == books.at:
        return
    last = default.losses[-1]
    if (last.service, last.account, last.amount) == (
        command.service,
        command.account,
        command.amount,
    ):
        message = f"the last loss, number {last.number}, was also {readable(last.amount)}"
        books.warn("same_again", f"{message}, and this one adds to it")


@before(RecordRecovery)
def _recovery(command: RecordRecovery, books: Books) -> None:
    default = books.peek(DefaultEvent, command.default)
    if not (command.amount and default.receipts):
        return
    last = default.receipts[-1]
    currency = command.currency or default.funds.get(command.fund or "")
    shared_at = max(books.peek(Recoveries, default.name, x).modified_on for x in default.funds)
    if (last.amount, last.currency) == (command.amount, currency) and books.at - shared_at < LATELY:
        message = f"the last recovery was also {readable(last.amount)}"
        books.warn("same_again", f"{message}, and this one adds to it")
