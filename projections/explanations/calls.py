"""Why a member was called, and what has settled each call (F8, S8, L8, R9, E9)."""

from collections.abc import Iterator
from fractions import Fraction

from domain.core.money import readable, round_half_up
from domain.model.fund.calls import SupplementaryCallMade, UnfundedCallMade
from domain.model.fund.contributions import CallsSettled, RepaymentsChanged
from domain.model.fund.state import Call, CallsChanged
from domain.model.tenure import CoverSet
from domain.model.words import percent
from projections.explanations.context import Context, Reasoning, Step, cite, tell
from projections.explanations.lazy import naming
from projections.explanations.losses import notice
from projections.explanations.shares import proportion, share_of


def own_calls(event: CallsChanged, context: Context) -> list[Call]:
    whose = (context.member, context.figure.service)
    calls = naming(event, "calls", context.member)
    return [call for call in calls if (call.member, call.service) == whose]


def deadline(event: CallsChanged, context: Context) -> Step | None:
    days = [call.due_on for call in own_calls(event, context) if call.outstanding and call.due_on]
    return Step(f"Due on {days[-1]}") if days else None


@tell.register
def _unfunded(event: UnfundedCallMade, context: Context) -> Reasoning:
    if event.amount is not None:
        return _share_of_sum(event, context)
    called = proportion_called(event, context)
    earlier = [
        Step("Less an earlier call for this default", -call.amount, position=record.position)
        for record in context.earlier(UnfundedCallMade, default=event.default)
        for call in own_calls(record.data, context)
    ]
    allowed = context.amount - sum(step.amount or 0 for step in earlier)
    return f"An Unfunded Contribution was called for {event.default}", [
        notice(context, event.default),
        *called,
        Step(f"Held to the limit for {_limit(event, context)}", allowed)
        if allowed != called[-1].amount
        else None,
        *earlier,
        Step("Called", context.amount, event.rule),
        deadline(event, context),
    ]


def _limit(event: UnfundedCallMade, context: Context) -> str:
    left = (event.left_in_period or {}).get(context.member)
    return "the period" if left == event.called[context.member] else "one default"


def _share_of_sum(event: UnfundedCallMade, context: Context) -> Reasoning:
    left, weight = event.left_in_period or {}, "its contribution as determined before the default"
    return f"An Unfunded Contribution was called for {event.default}", [
        notice(context, event.default),
        Step("The sum called", event.amount) if context.may_total(event.called) else None,
        Step("Left of its limit for the period", left[context.member]) if left else None,
        *share_of(context, event.called, event.determined, weight, left),
        Step("Called", context.amount, event.rule),
        deadline(event, context),
    ]


def proportion_called(event: UnfundedCallMade, context: Context) -> list[Step]:
    share, determined = Fraction(event.share), event.determined[context.member]
    in_all = round_half_up(share * determined)
    return [
        Step(f"The proportion called is {percent(share)}", steps=list(_reduction(event, context))),
        Step("Its contribution as determined before the default", determined),
        Step("That proportion of it", in_all, working=f"{readable(determined)} x {share}"),
    ]


def _reduction(event: UnfundedCallMade, context: Context) -> Iterator[Step]:
    fall = event.reduction
    working = None
    if not context.discreet:
        yield Step("The Defaulters' contributions, used or not", fall.defaulters)
        yield Step("The others' funded contributions applied", fall.applied)
        is_their_sum = sum(event.determined.values()) + fall.defaulters == fall.determined
        whole = "All contributions to" if is_their_sum else "The total that is measured in"
        yield Step(f"{whole} {event.service}, as determined", fall.determined)
        lost = f"{readable(fall.defaulters)} + {readable(fall.applied)}"
        working = f"({lost}) / {readable(fall.determined)}"
    yield Step(f"The contributions have fallen by {percent(fall.share())}", working=working)
    if event.expected_reduction:
        yield Step(f"A fall of {percent(Fraction(event.expected_reduction))} was expected")


@tell.register
def _supplementary(event: SupplementaryCallMade, context: Context) -> Reasoning:
    own = event.determined[str(context.figure.service)][context.member]
    total = sum(sum(each.values()) for each in event.determined.values())
    called = sum(call.amount for call in event.calls)
    steps = [Step("The Fund Floor", event.floor), Step("Its contribution as determined", own)]
    if context.may_total(member for each in event.determined.values() for member in each):
        steps += [
            Step("The fund's value after the default", event.value),
            Step("Called from all the members", called),
            Step("All their contributions, as determined", total),
            proportion("Its share", context.amount, called, own, total),
        ]
    says = f"A Supplementary Contribution was called after {event.default}"
    return says, [notice(context, event.default), *steps, deadline(event, context)]


@tell.register
def _settled(event: CallsSettled, context: Context) -> Reasoning:
    steps = []
    for call in own_calls(event, context):
        if context.figure.name in ("due", call.pot):
            # A call takes its number from the event that makes it.
            made = (
                record
                for record in context.backwards(CallsChanged)
                if record.subjectversion == call.number and own_calls(record.data, context)
            )
            kind = "call" if call.amount > 0 else "repayment"
            says = f"The {call.reason} {kind} of {call.made_on}"
            left = (
                f", of which {readable(abs(call.outstanding))} is left" if call.outstanding else ""
            )
            steps.append(cite(next(made, None), says + left, call.amount))
    paid_in = (context.amount < 0) == (context.figure.name == "due")
    return "It paid" if paid_in else "It was repaid", steps


@tell.register
def _withheld(event: RepaymentsChanged, context: Context) -> Reasoning:
    latest = {x.data.default: x for x in context.earlier(CoverSet, service=event.service)}
    steps = [
        cite(record, f"Cover to be kept for {default}", record.data.cover.get(context.member, 0))
        for default, record in latest.items()
    ]
    done = "kept back as cover" if context.amount > 0 else "released from cover"
    return f"A repayment was {done} for losses not yet certified", steps
