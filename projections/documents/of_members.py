"""What is sent to a member: notices of calls and of losses (Rule 23), and its statement."""

from collections.abc import Iterator, Sequence
from typing import Any

from domain.core.money import readable
from domain.core.times import london_day
from domain.model.distribution.days import ChargesLevied
from domain.model.fund.indemnities import ContributionsApplied
from domain.model.fund.state import Call, CallsChanged
from domain.model.fund.transfers import ServiceTransferred
from domain.record import Record
from projections.documents.document import Kind, Listed, Row, Schedule, reference
from projections.explanations.context import Step, rule_name
from projections.explanations.explanation import Figure

SOURCES = (CallsChanged, ChargesLevied)
_TITLES = {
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


def _new_calls(record: Record[Any]) -> list[Call]:
    """A call takes its number from the event that makes it."""
    event = record.data
    if not isinstance(event, CallsChanged) or isinstance(event, ServiceTransferred):
        return []
    return [call for call in event.calls if call.number == record.subjectversion]


def content(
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


def statement(figures: Sequence[Figure]) -> list[Schedule]:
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
                            str(london_day(x.time)),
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
