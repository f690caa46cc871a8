"""The deadlines of a loss distribution, of voluntary payments, and of a closure."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from projections.closure import CLOSURES, VOLUNTARY
from projections.deadlines import Deadline, payment, source
from projections.defaults import DEFAULTS, waterfall
from projections.distribution import DISTRIBUTIONS, DistributionRow
from projections.funds import FUNDS, MEMBERS
from projections.views import Views


@source
def _distributions(views: Views) -> Iterator[Deadline]:
    for _, row in views.scan(DISTRIBUTIONS):
        due = Deadline(what="", rule=row.rule, default=row.defaults[0], fund=row.fund)
        for member, amount in row.unpaid.items():
            charge = replace(
                due,
                what="Pay Loss Distribution Charges",
                due_on=row.owed_since[member],
                currency=row.currency,
                amount=amount,
                command="record_charge_payment",
            )
            yield payment(views, member, charge)
        if _is_running(views, row):
            yield from _while_running(views, row, due)


def _is_running(views: Views, row: DistributionRow) -> bool:
    """Haircuts end with the management of their defaults. Charges go on until the loss is met."""
    is_charge = row.method != "gains_haircut"
    return not row.ended_on and any(
        row.fund not in its.completed_on
        or (is_charge and waterfall(views, name, row.fund, row.currency).uncovered)
        for name in row.defaults
        if (its := views.get(DEFAULTS, name))
    )


def _is_non_defaulter(views: Views, member: str) -> bool:
    return bool((its := views.get(MEMBERS, member)) and not its.default)


def _while_running(views: Views, row: DistributionRow, due: Deadline) -> Iterator[Deadline]:
    ending = replace(due, command="open_ballot", others=("end_loss_distribution",))
    if row.cut_off:
        what = "Loss Distribution Cut-Off Date: the last day to propose a later one"
        yield replace(ending, what=what, due_on=row.cut_off, optional=True)
    ballot = row.ballots[-1] if row.ballots and row.ballots[-1].carried is None else None
    if ballot:
        in_ballot = replace(due, rule=ballot.rule, due_on=ballot.closes_on)
        yield replace(in_ballot, what=f"Count ballot {ballot.number}", command="close_ballot")
        for member in sorted(ballot.limits.keys() - ballot.votes.keys()):
            if _is_non_defaulter(views, member):
                what = f"Vote in ballot {ballot.number}"
                yield replace(
                    in_ballot, what=what, member=member, command="cast_vote", optional=True
                )
    elif row.limit_reached:
        what = f"Propose higher limits: one was reached on {row.limit_reached[0]}"
        yield replace(ending, what=what, rule=row.limit_reached[1])


@source
def _closures(views: Views) -> Iterator[Deadline]:
    for _, invited in views.scan(VOLUNTARY):
        if (closure := views.get(CLOSURES, invited.fund)) and closure.closed_on:
            continue
        for member in (x for x in invited.awaited if _is_non_defaulter(views, x)):
            yield Deadline(
                what="Make a voluntary payment",
                rule=invited.rule,
                due_on=invited.due_on,
                member=member,
                default=invited.default,
                fund=invited.fund,
                command="record_voluntary_payment",
                optional=True,
            )
    for _, row in views.scan(CLOSURES):
        day: date = row.closed_on or max(row.close_out_on, row.account_from or date.min)
        due = Deadline(what="", rule=row.rule, due_on=day, default=row.default, fund=row.fund)
        if row.closed_on is None:
            fund = views.get(FUNDS, row.fund)
            accounts = [
                {"member": name, "close_out": None}
                for name, its in views.scan(MEMBERS)
                if fund and not its.default and set(its.services) & set(fund.services)
            ]
            what, fields = "Close out every contract", {"accounts": accounts}
            yield replace(due, what=what, command="close_service", fields=fields)
        for member, amount in row.unsettled.items():
            command = "pay_closure_instalment" if amount > 0 else "record_closure_payment"
            net_sum = replace(
                due,
                what="Pay the final net sum",
                currency=row.currency,
                amount=-amount,
                command=command,
            )
            yield payment(views, member, net_sum)
