"""Giving members back the voluntary payments, haircuts and charges that no loss needs."""

from collections.abc import Callable, Mapping

from domain.core import ledger
from domain.core.tallies import minus
from domain.model.books import Books
from domain.model.default.state import DefaultEvent
from domain.model.distribution.events import DistributionReturned
from domain.model.distribution.state import LossDistribution, Period, pool, taken
from domain.model.payees import pass_on
from domain.model.voluntary import VoluntaryPayments, VoluntaryPaymentsReleased


def give_back(
    books: Books,
    period: Period,
    fund: str,
    currency: str,
    amounts: Mapping[str, int],
    rule: str,
    payee: Callable[[str], str] | None = None,
    *,
    withdraw: bool = False,
    but: Mapping[str, int] | None = None,
) -> None:
    """Refund from the pool, to each member or else to the account that `payee` names for it.

    To `withdraw` is to cancel the unpaid charges, all `but` some.
    """
    first = period.defaults[0]
    event = DistributionReturned(
        default=first,
        fund=fund,
        currency=currency,
        returned=dict(amounts),
        withdrawn=minus(period.owed, but or {}) if withdraw else {},
        postings=tuple(
            posting
            for member, amount in amounts.items()
            for posting in taken(first, fund, currency, member, -amount, payee and payee(member))
        ),
        rule=rule,
    )
    books.emit(books.get(LossDistribution, fund), event)
    if payee is None:
        pass_on(books, fund, currency, amounts, f"a refund from the loss distribution of {first}")


def pay_back_voluntary(
    books: Books,
    default: DefaultEvent,
    fund: str,
    returned: Mapping[str, int],
    rule: str | None,
    credited: Mapping[str, int] | None = None,
) -> None:
    currency, source = default.funds[fund], pool(default.name, fund, "voluntary")
    event = VoluntaryPaymentsReleased(
        default=default.name,
        fund=fund,
        currency=currency,
        credited=dict(credited or {}),
        returned=dict(returned),
        postings=tuple(
            posting
            for member, amount in returned.items()
            for posting in ledger.move(
                amount, currency, source, ledger.outside(currency, "member", member)
            )
        ),
        rule=rule,
    )
    books.emit(books.get(VoluntaryPayments, default.name, fund), event)
    pass_on(books, fund, currency, returned, f"a voluntary payment for {default.name}")
