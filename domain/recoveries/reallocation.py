"""Sharing recoveries afresh once the loss that they repaid has shrunk."""

from collections.abc import Mapping

from domain.closure.voluntary import pay_back_voluntary
from domain.core import ledger
from domain.core.ledger import POTS, Posting
from domain.core.money import share_within
from domain.core.tallies import minus, positive
from domain.distribution.process import Process
from domain.distribution.surplus import give_back
from domain.model.books import Books
from domain.model.default.state import DefaultEvent
from domain.model.fund.call_book import CallBook
from domain.model.fund.returns import RecoverySetOff
from domain.model.fund.state import DefaultFund
from domain.model.recoveries import Recoveries, RecoveryTakenBack
from domain.recoveries.recovery import apply_recovery, order_of, repayments, total_of
from domain.recoveries.stakes import stakes


def reallocate(books: Books, default: DefaultEvent) -> None:
    """After a reversal, see that nobody has both its money back and a recovery for it.

    The excess is set off against what the reversal restored, and passes down the order.
    """
    for fund, currency in default.funds.items():
        recoveries = books.get(Recoveries, default.name, fund)
        if not recoveries.repaid:
            continue
        lost, (_, rule) = stakes(books, default, fund), order_of(books, default, fund)
        excess = {
            stake: amounts
            for stake, back in recoveries.repaid.items()
            if (amounts := positive(minus(back, lost.get(stake, {}))))
        }
        # A haircut that is still held stays a stake for as long as a loss may need it.
        haircuts, process = (
            excess.pop("loss_distribution", {}),
            Process.find(books, default.name, fund),
        )
        if process and process.is_settled and (back := share_within(process.held, haircuts)):
            excess["loss_distribution"] = back
            give_back(process, back, rule)
        if not excess:
            continue
        if "voluntary" in excess:
            pay_back_voluntary(books, default, fund, excess["voluntary"], rule)
        if "contributions" in excess:
            _set_off(books, default, books.fund_in(default, fund), excess["contributions"], rule)
        taken_back = RecoveryTakenBack(
            default=default.name,
            fund=fund,
            currency=currency,
            excess=excess,
            postings=tuple(repayments(default, fund, excess, sign=-1)),
            rule=rule,
        )
        books.emit(recoveries, taken_back)
        apply_recovery(books, default, fund, total_of(excess))


def _set_off(
    books: Books, default: DefaultEvent, fund: DefaultFund, amounts: Mapping[str, int], rule: str
) -> None:
    book = CallBook(fund, books.today)
    postings: list[Posting] = []
    for member, left in amounts.items():
        payee = ledger.outside(fund.currency, "member", member)
        for pot in reversed(POTS):
            for service in fund.services:
                held = fund.held(service, member, pot)
                if part := min(left, held):
                    left -= part
                    account = ledger.contribution(fund.name, service, member, pot)
                    postings += ledger.move(part, fund.currency, account, payee)
                    book.repay_at_most(service, member, pot, held - part)
    event = RecoverySetOff(
        fund=fund.name,
        default=default.name,
        currency=fund.currency,
        amounts=dict(amounts),
        calls=book.calls,
        postings=(*postings, *book.postings),
        rule=rule,
    )
    books.emit(fund, event)
