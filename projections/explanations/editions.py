"""What a change of edition did to a member's contributions and calls."""

from domain.core.quotation import Quotation
from domain.model.fund.calls import UnfundedCallMade
from domain.model.fund.state import FundEvent
from domain.model.fund.transfers import (
    EarlierDefaultPosted,
    FundClosed,
    RetiredFund,
    ServiceTransferred,
)
from projections.explanations.calls import deadline, proportion_called
from projections.explanations.context import Context, Reasoning, Step, cite, name_of, tell


@tell.register
def _closed(event: FundClosed, context: Context) -> Reasoning:
    says = f"Edition {event.edition} closed the {event.fund} fund"
    if context.figure.service and event.heirs.get(context.figure.service) is None:
        repaid = Step("Repaid to it in all", event.repaid.get(context.member, 0))
        return f"{says}, and ended the service", [repaid]
    return f"{says}, and this passed to its successor", []


@tell.register
def _transferred(event: ServiceTransferred, context: Context) -> Reasoning:
    closed = context.last(FundClosed, fund=event.from_fund)
    return f"The {event.fund} fund took it over from {event.from_service}", [
        cite(closed, f"The {event.from_fund} fund, in {event.from_currency}, had closed"),
        _rate(event.rate),
    ]


@tell.register
def _run_off(event: EarlierDefaultPosted, context: Context) -> Reasoning:
    steps: list[Step | None] = []
    retired = (x for x in context.backwards(FundEvent) if _is_retired(x.subject))
    if record := next(retired, None):
        cause, inside = record.data, []
        if isinstance(cause, UnfundedCallMade) and context.member in cause.determined:
            inside = proportion_called(cause, context)
        says = f"In that fund, in {event.from_currency}: {name_of(record).replace('_', ' ')}"
        steps.append(Step(says, None, cause.rule, position=record.position, steps=inside))
    says = f"It moved for {event.default}, a default in the earlier {event.from_fund} fund"
    due_on = deadline(event, context) if context.figure.name == "due" else None
    return says, [*steps, _rate(event.rate), due_on]


def _is_retired(subject: str) -> bool:
    return subject.startswith(f"{RetiredFund.kind}/")


def _rate(rate: Quotation | None) -> Step | None:
    return Step(f"Converted at {rate.rate} {rate.quote} to one {rate.base}") if rate else None
