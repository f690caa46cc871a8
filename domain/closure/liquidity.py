"""Liquidity amounts in a final account. They are part of the charges (E10(c)(i), E12(c))."""

from domain.core import ledger
from domain.core.ledger import Posting
from domain.core.tallies import minus
from domain.distribution.process import Process
from domain.model.closure import net_sum
from domain.model.distribution.events import LiquidityReturned
from domain.model.distribution.state import pool
from domain.model.payees import pass_on


def bring_in_liquidity(process: Process, rule: str) -> dict[str, int]:
    """Returns what goes into each non-defaulter's account. What is not yet paid lapses."""
    period, fund, defaulters = process.period, process.fund, process.fund.defaulters
    if not (period.liquidity_paid or period.liquidity_owed):
        return {}
    paid, source = dict(period.liquidity_paid), pool(period.defaults[0], fund.name, "liquidity")
    theirs = {member: amount for member, amount in paid.items() if member in defaulters}
    postings: list[Posting] = []
    for member, amount in paid.items():
        outside = ledger.outside(fund.currency, "member", member)
        target = outside if member in theirs else net_sum(fund.name, member)
        postings += ledger.move(amount, fund.currency, source, target)
    event = LiquidityReturned(
        **process.heading, spent=0, credited={}, returned=paid, postings=tuple(postings), rule=rule
    )
    process.emit(event)
    pass_on(process.books, fund.name, fund.currency, theirs, "a liquidity amount")
    return minus(paid, theirs)
