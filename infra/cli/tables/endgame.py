"""Deadlines, loss distribution, closure and recoveries, for people."""

from collections.abc import Iterator
from datetime import date
from fractions import Fraction

from rich.text import Text

from domain.core.money import readable
from domain.core.times import LocalTime
from domain.model.words import percent
from infra.cli.tables.layout import Cell, say, show_lines, show_table
from infra.cli.tables.state import layer_name
from projections.closure import ClosureRow, VoluntaryRow
from projections.deadlines import Deadline
from projections.distribution import BallotRow, DayRow, DistributionRow
from projections.explanations.context import rule_name
from projections.recoveries import LossRow, RecoveryHistory


def show_deadlines(due: list[Deadline], today: date, local: LocalTime) -> None:
    if not due:
        say("Nothing is due.")
        return
    say(f"Deadlines on {today}", "bold")
    for each in due:
        say()
        show_lines(_when(each, local), *_about(each))
    if late := sorted({str(each.member) for each in due if each.overdue and each.if_missed}):
        say()
        ground = "A missed payment is a ground of default (issue_default_notice)"
        show_lines(f"{ground}: {', '.join(late)}.")


def _when(due: Deadline, local: LocalTime) -> Text:
    when = local.readable(due.until) if due.until else str(due.due_on or "No fixed day")
    who = due.member or due.party or "clearing house"
    return Text.assemble(
        (f"{when} OVERDUE", "bold red") if due.overdue else (when, "bold"),
        f"  {who} to {due.payee}" if due.payee else f"  {who}",
        f"  {due.currency} {readable(due.amount)}" if due.amount else "",
        ("  optional" if due.optional else "", "dim"),
    )


def _about(due: Deadline) -> Iterator[str]:
    yield due.what + (f" ({rule_name(due.rule)})" if due.rule else "")
    if due.command:
        fields = (f"{name}: {x}" for name, x in due.fields.items() if isinstance(x, str))
        yield f"{due.command} {{{', '.join(fields)}}}" + "".join(f", or {x}" for x in due.others)
    elif due.default:
        yield f"In the default {due.default}"
    if due.blocked:
        yield f"Not yet: {due.blocked}"


def show_losses(default: str, losses: list[LossRow]) -> None:
    if not losses:
        say(f"No loss is recorded in {default}.")
        return
    rows: list[list[Cell]] = [
        [
            *(str(x.number), x.service, x.account, x.kind, x.currency),
            *(x.first_recorded, x.amount, x.outstanding),
        ]
        for x in losses
    ]
    headings = ["No.", "Service", "Account", "Kind", "Currency", "Recorded", "Now", "Uncovered"]
    show_table(f"Losses in {default}", headings, rows)


def show_distributions(default: str, distributions: list[DistributionRow]) -> None:
    if not distributions:
        say(f"{default} has had no loss distribution.")
    for row in distributions:
        say(f"Loss distribution in {row.fund} ({row.currency}), Rule {row.rule}", "bold")
        dates = {"Started": row.started_on, "Cut-off": row.cut_off, "Ended": row.ended_on}
        say(" ".join(f"{name} {day}." for name, day in dates.items() if day) + "\n")
        if row.days:
            headings = ["Day", "Paid out", "Costs", "Resources", "Raised before", "Uncovered"]
            show_table("", [*headings, "Haircut", "Raised"], map(_day, row.days))
        limit = "Trigger Amount" if row.limit_effect == "trigger" else "Cap Amount"
        columns = (row.paid, row.unpaid, row.counted, row.limits)
        show_table(
            "",
            ["Member", "Paid", "Unpaid", "Counted", limit],
            ([x, *(each.get(x, 0) for each in columns)] for x in sorted({*row.limits, *row.paid})),
        )
        if row.ballots:
            headings = ["Ballot", "Rule", "Cut-off", "For", "Against", "Eligible", "Result"]
            show_table("", headings, map(_ballot, row.ballots))


def _day(row: DayRow) -> list[Cell]:
    terms, gains = row.terms, row.cash_gains
    return [
        str(row.day),
        terms.paid_out,
        terms.transfer_cost + terms.exchange_loss,
        terms.resources,
        terms.distributed,
        row.uncovered_loss,
        percent(Fraction(min(row.uncovered_loss, gains), gains)) if gains else None,
        sum(row.members.values()),
    ]


def _ballot(row: BallotRow) -> list[Cell]:
    in_favour = sum(row.votes.values())
    votes = (in_favour, len(row.votes) - in_favour, len(row.limits))
    if row.count:
        votes = (row.count.in_favour, row.count.against, row.count.eligible)
    result = {None: "not counted", True: "carried", False: f"lost: {row.why_lost}"}[row.carried]
    return [str(row.number), row.rule, str(row.cut_off or ""), *map(str, votes), result]


def show_closures(default: str, voluntary: list[VoluntaryRow], closures: list[ClosureRow]) -> None:
    if not voluntary and not closures:
        say(f"{default} has led to no voluntary payments and no closure.")
    for each in voluntary:
        columns = (each.accepted, each.declined, each.released)
        members = sorted({*each.awaited, *each.accepted, *each.declined})
        show_table(
            f"Voluntary payments in {each.fund} ({each.currency}), Rule {each.rule}: "
            f"{readable(each.shortfall)} invited by {each.due_on}",
            ["Member", "Accepted", "Declined", "Not used"],
            ([member, *(column.get(member, 0) for column in columns)] for member in members),
        )
    for row in closures:
        title = f"Closure of {row.fund} ({row.currency}), Rule {row.rule}, as of {row.close_out_on}"
        if row.closed_on is None:
            say(f"{title}: the final account is not yet taken.")
            continue
        figures = {
            member: (
                its.close_out,
                its.distribution_repaid - its.unpaid_calls,
                -its.share_of_shortfall,
                its.amount - its.claim,
                its.amount,
                row.redetermined.get(member, 0),
                row.unsettled.get(member, 0),
            )
            for member, its in row.accounts.items()
        }
        headings = ["Member", "Close-out", "Haircuts, calls", "Shortfall", "Collateral", "Net sum"]
        show_table(
            f"{title} (a negative sum is owed by the member)",
            [*headings, "Re-determined", "Unsettled"],
            [(member, *each) for member, each in figures.items()],
            ("Total", *map(sum, zip(*figures.values(), strict=True))),
        )


def show_recoveries(default: str, afterwards: RecoveryHistory) -> None:
    rows: list[list[Cell]] = []
    for each in afterwards.recoveries:
        start: list[Cell] = [str(each.position), str(each.day), each.fund, each.rule]
        for stake, amounts in each.repaid.items():
            rows += [[*start, layer_name(stake), x, each.currency, amounts[x]] for x in amounts]
        if each.retained:
            rows.append([*start, "Retained", "house", each.currency, each.retained])
    if rows:
        headings = ["Position", "Day", "Fund", "Rule", "For", "To", "Currency", "Amount"]
        show_table(f"Recoveries in {default}", headings, rows)
    else:
        say(f"Nothing has been recovered in {default}.")
    if afterwards.insurance:
        claims = ((fund, each.paid, each.failed) for fund, each in afterwards.insurance.items())
        show_table("Insurance", ["Fund", "Paid", "Failed"], claims)
