"""Haircutting one day's gains, and refunding earlier haircuts (F9(b), CS4(b))."""

from datetime import date

from domain.core.tallies import plus, tally
from domain.distribution import haircuts
from domain.distribution.haircuts import MarginAccount
from domain.distribution.process import Process
from domain.model.distribution.days import Adjustment, GainsHaircut
from domain.model.distribution.standing import AccountToDate
from domain.model.distribution.state import taken


def haircut_gains(process: Process, day: date, flows: dict[MarginAccount, int], loss: int) -> None:
    period, rule = process.period, process.rules.method.rule
    accounts = _live_accounts(process, day)
    amounts = haircuts.adjustments(accounts, loss, process.unit)
    gains = haircuts.cash_gains(accounts)
    by_member = tally((member, amount) for (member, _), amount in amounts.items())
    if process.rules.limit.effect.value == "trigger":
        # A Trigger Event counts the Cash Gainer adjustments, and not a Cash Loser's refund.
        counted = plus(period.counted, tally((account[0], amounts[account]) for account in gains))
    else:
        counted = plus(period.counted, by_member)
        if reached := process.at_limit(day, counted):
            raise process.limit_refusal(reached[0], "would have paid", counted[reached[0]])

    event = GainsHaircut(
        **process.heading,
        day=day,
        uncovered_loss=loss,
        cash_gains=sum(gains.values()),
        adjustments=tuple(
            Adjustment(
                member=account[0],
                account=account[1],
                cumulative_gains=accounts[account].gains,
                amount=amount,
                paid=flows.get(account, 0) - amount,
            )
            for account, amount in sorted(amounts.items())
            if amount or account in flows
        ),
        counted=counted,
        postings=tuple(
            posting
            # Payments first, so that the pool is never overdrawn by a refund.
            for member in sorted(by_member, key=lambda member: by_member[member] < 0)
            for posting in taken(**process.heading, member=member, amount=by_member[member])
        ),
        rule=rule,
    )
    process.emit(event)


def _live_accounts(process: Process, day: date) -> dict[MarginAccount, AccountToDate]:
    gone = process.gone_by(day)
    return {
        (member, name): each
        for member, accounts in process.period.accounts.items()
        if member not in gone
        for name, each in accounts.items()
    }
