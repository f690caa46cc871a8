"""What is sent to a member: notices of calls and of losses (Rule 23), and its statement."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from domain.core.money import readable
from domain.core.tallies import tally
from domain.core.times import LocalTime
from domain.model.distribution.days import ChargesLevied
from domain.model.fund.indemnities import ContributionsApplied
from domain.model.fund.state import Call, CallsChanged
from domain.model.fund.transfers import ServiceTransferred
from domain.record import Record
from projections.documents.document import Kind, Listed, Row, Schedule, reference
from projections.explanations.context import Step, rule_name
from projections.explanations.explanation import Figure

T = TypeVar("T")

SOURCES = (CallsChanged, ChargesLevied)
KINDS: tuple[Kind, ...] = ("call-notice", "loss-notice")
_TITLES = {
    "recovery": "Call to Repay a Recovery",
    "contribution": "Call for a Contribution",
    "unfunded": "Call for an Unfunded Contribution",
    "supplementary": "Call for a Supplementary Contribution",
}
_WORKED = {"determined": "the contribution", "due": "the sum due"}


def headings(record: Record[Any]) -> Iterator[Listed]:
    event = record.data
    titles: dict[tuple[Kind, str], str] = {}
    for call in _new_calls(record):
        title = _TITLES.get(call.reason, "Call") if call.amount > 0 else "Notice of Repayment"
        titles.setdefault(("call-notice", call.member), title)
    if isinstance(event, ChargesLevied):
        charged = sorted({*event.charges, *event.liquidity})
        titles |= {("call-notice", x): "Call for a Loss Distribution Charge" for x in charged}
    if isinstance(event, ContributionsApplied):
        titles |= {("loss-notice", x): "Notice of a Contribution Applied" for x in event.shares}
    for (kind, member), title in titles.items():
        name, default = reference(kind, record.position, member), vars(event).get("default")
        yield Listed(name, kind, title, record.time, record.position, member, default)


def combined(headings: Iterable[Listed]) -> list[Listed]:
    """One command's notices, as one of each kind for each member."""
    found = map(as_one, alike(headings, lambda each: each))
    return sorted(found, key=lambda each: each.position)


def alike(items: Iterable[T], heading_of: Callable[[T], Listed]) -> Iterable[list[T]]:
    groups: dict[object, list[T]] = {}
    for item in items:
        each = heading_of(item)
        key = (each.kind, each.member, each.default) if each.kind in KINDS else each.reference
        groups.setdefault(key, []).append(item)
    return groups.values()


def as_one(notices: Sequence[Listed]) -> Listed:
    first, last = notices[0], notices[-1]
    if first is last:
        return last
    name = reference(last.kind, f"{first.position}to{last.position}", last.member)
    title = last.title if len({each.title for each in notices}) == 1 else "Notice of Sums Due"
    return replace(last, reference=name, title=title, first=first.position)


def _new_calls(record: Record[Any]) -> list[Call]:
    """A call takes its number from the event that makes it."""
    event = record.data
    if not isinstance(event, CallsChanged) or isinstance(event, ServiceTransferred):
        return []
    return [call for call in event.calls if call.number == record.subjectversion]


def content(
    heading: Listed, records: Iterable[Record[Any]], figures: Sequence[Figure]
) -> tuple[list[str], list[Schedule]]:
    """`records` hold the notice's events, and may hold others."""
    about = heading.kind, heading.member, heading.default
    own = [x for x in records if any((y.kind, y.member, y.default) == about for y in headings(x))]
    told = [_told(heading, record, figures) for record in own]
    paragraphs = [each for its, _ in told for each in its]
    if heading.kind == "loss-notice" and len(own) > 1:
        totals = tally((x.data.currency, x.data.shares[heading.member]) for x in own)
        sums = " and ".join(f"{currency} {readable(x)}" for currency, x in totals.items())
        paragraphs.insert(0, f"In all, {sums} has been applied, as follows.")
    return paragraphs, [each for _, its in told for each in its]


def _told(
    heading: Listed, record: Record[Any], figures: Sequence[Figure]
) -> tuple[list[str], list[Schedule]]:
    event, member = record.data, heading.member
    under = f", under {rule_name(event.rule)}" if event.rule else ""
    if heading.kind == "loss-notice":
        name = "borne"
        paragraphs = [
            f"{event.currency} {readable(event.shares[member])} fell due from {member} on its "
            f"indemnity for the default {event.default}{under}. It has been met from the "
            f"{event.pot} contribution of {member} to {event.service}."
        ]
    elif isinstance(event, ChargesLevied):
        amount = event.charges.get(member, 0) + event.liquidity.get(member, 0)
        name = "charges" if member in event.charges else "liquidity"
        paragraphs = [
            f"{member} is to pay {event.currency} {readable(amount)} for {event.day}, towards the "
            f"loss in the {event.fund} fund from the default {event.default}{under}."
        ]
    else:
        name = "due"
        currency = next(posting.currency for posting in event.postings)
        paragraphs = [_call(x, currency) for x in _new_calls(record) if x.member == member]
    workings = [
        Schedule(
            f"How {_WORKED.get(figure.name, 'it')} was worked out ({figure.currency})",
            ["Step", "Rule", "Event", "Amount"],
            1,
            list(_working(movement.steps)),
        )
        for figure in reversed(figures)
        if figure.name in (name, "determined")
        for movement in figure.movements
        if movement.position == record.position and movement.steps
    ]
    return paragraphs, workings


def _call(call: Call, currency: str) -> str:
    who = f"{call.member} is to pay" if call.amount > 0 else f"{call.member} is to be repaid"
    when = f", by {call.due_on}" if call.due_on else ""
    why = f" for the default {call.default}" if call.default else ""
    under = f", under {rule_name(call.rule)}" if call.rule else ""
    return (
        f"{who} {currency} {readable(abs(call.amount))}{when}. It concerns its {call.pot} "
        f"contribution to {call.service}{why}{under}."
    )


def _working(steps: Sequence[Step], depth: int = 0) -> Iterator[Row]:
    for step in steps:
        says = f"{step.says} = {step.working}" if step.working else step.says
        amount = "" if step.amount is None else readable(step.amount)
        yield Row([says, step.rule or "", str(step.position or ""), amount], depth)
        yield from _working(step.steps, depth + 1)


def statement(figures: Sequence[Figure], local: LocalTime) -> list[Schedule]:
    balances = [Row([x.title, x.currency, readable(x.amount)]) for x in figures]
    return [
        Schedule("Balances", ["Figure", "Currency", "Amount"], 1, balances),
        *(
            Schedule(
                f"{figure.title} ({figure.currency})",
                ["Movement", "Day", "Rule", "Event", "Amount", "Balance"],
                2,
                [
                    Row(
                        [
                            x.says,
                            str(local.day(x.time)),
                            x.rule or "",
                            str(x.position),
                            readable(x.amount),
                            readable(x.balance),
                        ]
                    )
                    for x in figure.movements
                ],
            )
            for figure in figures
        ),
    ]
