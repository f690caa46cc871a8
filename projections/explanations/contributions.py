"""How a contribution was determined, from the two largest stress losses down to the member."""

from collections.abc import Iterator

from domain.core.money import readable
from domain.model.combined_loss import CombinedLoss
from domain.model.determinations import FundDetermined, MemberWorking
from domain.model.fund.contributions import ContributionSet
from domain.record import Record
from projections.explanations.calls import deadline, own_calls
from projections.explanations.context import Context, Reasoning, Step, sum_of, tell

_MEASURES = {
    "largest_loss": "Its largest stress loss",
    "end_of_day": "Its average end-of-day margin",
    "peak": "Its average peak margin",
    "volume": "Its average daily volume",
    "tolerance_use": "Its average peak use of tolerance",
}
# The other steps in sizing a fund can be as little as one member's stress loss or margin.
_OF_ALL_MEMBERS = ("Fund Amount", "Tolerance Amount", "Raised to", "Held to", "Part for")


@tell.register
def _set(event: ContributionSet, context: Context) -> Reasoning:
    if context.figure.name == "due":
        return _difference(event, context)
    record = context.last(FundDetermined, fund=event.fund)
    if record is None or record.commandid != context.record.commandid:
        return f"It was set at {readable(event.amount)}, with no determination of the fund", []
    service = record.data.services[event.service]
    own = service.members[context.member]
    parts = [Step(step.name, step.amount, step.rule) for step in own.steps]
    first, last = service.look_back
    weight = f"Its weight is {own.weight}" if context.may_total(service.members) else "Its weight"
    return f"It was determined at {readable(event.amount)}", [
        _fund_amount(record, context),
        Step(f"The amount for {event.service}", service.amount, position=record.position),
        Step(
            weight if own.weight else "It was not weighed",
            position=record.position,
            steps=list(_measures(record.data, event.service, own, context, f"{first} to {last}")),
        ),
        Step("Its contribution", own.contribution, event.rule, sum_of(parts), steps=parts),
        Step("Less its contribution before", -own.previous) if own.previous else None,
    ]


def _fund_amount(record: Record[FundDetermined], context: Context) -> Step:
    event = record.data
    steps = [
        Step(step.name, step.amount, step.rule)
        for step in event.steps
        if not context.discreet or step.name.startswith(_OF_ALL_MEMBERS)
    ]
    if not context.discreet:
        behind = [
            _combined("The two largest losses", event.combined_loss),
            _combined("The same, without members that pay DFAM", event.without_dfam_members),
            *(_combined(f"The same in {x}", s.combined_loss) for x, s in event.services.items()),
        ]
        steps = [*filter(None, behind), *steps]
    period = ", from stress tests of {} to {}".format(*event.look_back) if event.look_back else ""
    says = f"The {event.fund} fund, under edition {event.edition}{period}"
    return Step(says, event.amount, event.rule, position=record.position, steps=steps)


def _combined(says: str, loss: CombinedLoss | None) -> Step | None:
    if loss is None:
        return None
    steps = [Step(member, amount) for member, amount in loss.members.items()]
    return Step(f"{says}: {loss.day}, scenario {loss.scenario}", loss.value, steps=steps)


def _measures(
    event: FundDetermined, service: str, own: MemberWorking, context: Context, period: str
) -> Iterator[Step]:
    members = event.services[service].members
    weighed = {name: each for name, each in members.items() if each.weight is not None}
    for name, amount in own.measures.items():
        when = "" if name == "tolerance_use" else f", {period}"
        yield Step(_MEASURES.get(name, name) + when, amount)
        if own.weight and context.may_total(
            m for m, each in weighed.items() if each.measures[name]
        ):
            total = sum(each.measures[name] for each in weighed.values())
            yield Step(f"The same, summed over the {len(weighed)} weighed", total)


def _difference(event: ContributionSet, context: Context) -> Reasoning:
    calls = own_calls(event, context)
    called = sum(call.outstanding for call in calls)
    held, withdrawn = event.amount - called, context.amount - called
    says = "The difference from its contribution fell due" + (" to it" if called < 0 else "")
    return says, [
        Step("Its contribution", event.amount, event.rule),
        Step("Its funded contribution then held", held),
        Step("The difference", called, working=f"{readable(event.amount)} - {readable(held)}"),
        Step("Earlier calls that this replaces", withdrawn) if withdrawn else None,
        deadline(event, context),
    ]
