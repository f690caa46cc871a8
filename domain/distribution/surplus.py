"""Giving back haircuts, charges and liquidity amounts that no loss has needed."""

from collections.abc import Callable, Mapping

from domain.core import ledger
from domain.core.errors import Refusal
from domain.core.ledger import Posting
from domain.core.money import readable, share_within
from domain.core.tallies import minus
from domain.distribution.process import Process
from domain.model.distribution.events import DistributionReturned, LiquidityReturned
from domain.model.distribution.state import pool, taken
from domain.recoveries.returns import credit_to_contributions


def give_back(
    process: Process,
    amounts: Mapping[str, int],
    rule: str,
    payee: Callable[[str], str] | None = None,
    *,
    withdraw: bool = False,
) -> None:
    """Refund from the pool, to each member or else to the account that `payee` names for it."""
    heading = process.heading
    postings = tuple(
        posting
        for member, amount in amounts.items()
        for posting in taken(
            **heading, member=member, amount=-amount, source=payee and payee(member)
        )
    )
    event = DistributionReturned(
        **heading,
        returned=dict(amounts),
        withdrawn=dict(process.period.owed) if withdraw else {},
        postings=postings,
        rule=rule,
    )
    process.emit(event)


def return_liquidity(process: Process, default: str, spent: int) -> None:
    fund, paid = process.fund, process.period.liquidity_paid
    rule = (process.rules.liquidity_amounts or process.rules.method).rule
    if spent > (raised := sum(paid.values())):
        message = f"only {readable(raised)} was paid in liquidity amounts"
        raise Refusal("more_than_paid", message, rule)
    shares = share_within(raised - spent, paid)
    source = pool(process.period.defaults[0], fund.name, "liquidity")
    credited = credit_to_contributions(
        process.books, fund, default, shares, source, rule, up_to_determined=True
    )
    returned = minus(shares, credited)
    currency = fund.currency
    postings: list[Posting] = []
    postings += ledger.move(spent, currency, source, ledger.outside(currency, "market"))
    for member, amount in returned.items():
        target = ledger.outside(currency, "member", member)
        postings += ledger.move(amount, currency, source, target)
    event = LiquidityReturned(
        **process.heading,
        spent=spent,
        credited=credited,
        returned=returned,
        postings=tuple(postings),
        rule=rule,
    )
    process.emit(event)
