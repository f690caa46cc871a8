"""Why a member was called, and what has settled each call (F8, S8, L8, R9, E9)."""

from collections.abc import Iterator
from fractions import Fraction

from domain.contributions.unfunded import percent
from domain.core.money import round_half_up, spoken
from domain.model.fund.calls import SupplementaryCallMade, UnfundedCallMade
from domain.model.fund.contributions import CallsSettled, RepaymentsChanged
from domain.model.fund.state import Call, CallsChanged
from domain.model.tenure import CoverSet
from projections.explanations.losses import notice
from projections.explanations.scene import Scene, Step, Telling, cite, tell
from projections.explanations.shares import proportion


def own_calls(event: CallsChanged, scene: Scene) -> list[Call]:
    whose = (scene.member, scene.figure.service)
    return [call for call in event.calls if (call.member, call.service) == whose]


def deadline(event: CallsChanged, scene: Scene) -> Step | None:
    days = [call.due_on for call in own_calls(event, scene) if call.outstanding and call.due_on]
    return Step(f"Due on {days[-1]}") if days else None


@tell.register
def _unfunded(event: UnfundedCallMade, scene: Scene) -> Telling:
    called = proportion_called(event, scene)
    earlier = [
        Step("Less an earlier call for this default", -call.amount, position=record.position)
        for record in scene.earlier(UnfundedCallMade, default=event.default)
        for call in own_calls(record.data, scene)
    ]
    allowed = scene.amount - sum(step.amount or 0 for step in earlier)
    return f"An Unfunded Contribution was called for {event.default}", [
        notice(scene, event.default),
        *called,
        Step("Held to the limit for one default", allowed)
        if allowed != called[-1].amount
        else None,
        *earlier,
        Step("Called", scene.amount, event.rule),
        deadline(event, scene),
    ]


def proportion_called(event: UnfundedCallMade, scene: Scene) -> list[Step]:
    share, determined = Fraction(event.share), event.determined[scene.member]
    in_all = round_half_up(share * determined)
    return [
        Step(f"The proportion called is {percent(share)}", steps=list(_reduction(event, scene))),
        Step("Its contribution as determined before the default", determined),
        Step("That proportion of it", in_all, working=f"{spoken(determined)} x {share}"),
    ]


def _reduction(event: UnfundedCallMade, scene: Scene) -> Iterator[Step]:
    fall = event.reduction
    working = None
    if not scene.discreet:
        yield Step("The Defaulters' contributions, used or not", fall.defaulters)
        yield Step("The others' funded contributions applied", fall.applied)
        yield Step(f"All contributions to {event.service}, as determined", fall.determined)
        working = (
            f"({spoken(fall.defaulters)} + {spoken(fall.applied)}) / {spoken(fall.determined)}"
        )
    yield Step(f"The contributions have fallen by {percent(fall.share())}", working=working)
    if event.expected_reduction:
        yield Step(f"A fall of {percent(Fraction(event.expected_reduction))} was expected")


@tell.register
def _supplementary(event: SupplementaryCallMade, scene: Scene) -> Telling:
    own = event.determined[str(scene.figure.service)][scene.member]
    total = sum(sum(each.values()) for each in event.determined.values())
    called = sum(call.amount for call in event.calls)
    steps = [Step("The Fund Floor", event.floor), Step("Its contribution as determined", own)]
    if scene.may_total(member for each in event.determined.values() for member in each):
        steps += [
            Step("The fund's value after the default", event.value),
            Step("Called from all the members", called),
            Step("All their contributions, as determined", total),
            proportion("Its share", scene.amount, called, own, total),
        ]
    says = f"A Supplementary Contribution was called after {event.default}"
    return says, [notice(scene, event.default), *steps, deadline(event, scene)]


@tell.register
def _settled(event: CallsSettled, scene: Scene) -> Telling:
    steps = []
    for call in own_calls(event, scene):
        if scene.figure.name in ("due", call.pot):
            # A call takes its number from the event that makes it.
            made = (
                record
                for record in scene.backwards(CallsChanged)
                if record.subjectversion == call.number and own_calls(record.data, scene)
            )
            kind = "call" if call.amount > 0 else "repayment"
            says = f"The {call.reason} {kind} of {call.made_on}"
            left = f", of which {spoken(abs(call.outstanding))} is left" if call.outstanding else ""
            steps.append(cite(next(made, None), says + left, call.amount))
    paid_in = (scene.amount < 0) == (scene.figure.name == "due")
    return "It paid" if paid_in else "It was repaid", steps


@tell.register
def _withheld(event: RepaymentsChanged, scene: Scene) -> Telling:
    latest = {x.data.default: x for x in scene.earlier(CoverSet, service=event.service)}
    steps = [
        cite(record, f"Cover to be kept for {default}", record.data.cover.get(scene.member, 0))
        for default, record in latest.items()
    ]
    done = "kept back as cover" if scene.amount > 0 else "released from cover"
    return f"A repayment was {done} for losses not yet certified", steps
