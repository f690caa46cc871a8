"""What came back to a member: recoveries, reversals and returns (Rule 28, F12, CS8, R13, E11)."""

from collections.abc import Iterator
from typing import Any

from domain.model.default.attribution import LossReopened
from domain.model.default.certificates import InsuranceFailed
from domain.model.default.close_out import LossRevised, MarginCoverRecorded
from domain.model.fund.resources import ResourceRestored
from domain.model.fund.returns import (
    CallSetOff,
    ContributionsCredited,
    DefaulterContributionRepaid,
    RecoveryCalledBack,
    RecoverySetOff,
    UnfundedReturned,
)
from domain.model.recoveries import RecoveryApplied, RecoveryTakenBack
from domain.record import Record
from domain.waterfall.recoveries import NOT_MEMBERS
from projections.explanations.context import Context, Reasoning, Step, cite, tell
from projections.explanations.shares import proportion


@tell.register
def _recovered(event: RecoveryApplied, context: Context) -> Reasoning:
    received = None
    if event.received is not None and event.rate:
        rate = f"{event.rate.rate} {event.rate.quote} to one {event.rate.base}"
        received = Step(
            f"This fund's part as received, in {event.received_in}, at {rate}", event.received
        )
    return f"A recovery from the Defaulter in {event.default} repaid it", [
        received,
        Step("The recovery, net of costs", event.amount),
        Step("What the clearing house gave up of earlier ones", -event.retained)
        if event.retained < 0
        else None,
        *_tiers(event, context),
    ]


def _tiers(event: RecoveryApplied, context: Context) -> Iterator[Step]:
    for stake, repaid in event.repaid.items():
        name, lacking = stake.replace("_", " "), event.outstanding[stake]
        amount, total = sum(repaid.values()), sum(lacking.values())
        share = 0 if stake in NOT_MEMBERS else repaid.get(context.member, 0)
        if stake not in NOT_MEMBERS and not context.may_total(lacking):
            if share:
                own = Step("What it still lacked", lacking[context.member])
                yield Step(f"Its share for {name}", share, steps=[own])
            continue
        steps = []
        if share:
            own_loss = lacking[context.member]
            steps = [
                Step("What it still lacked", own_loss),
                Step("What they all still lacked", total),
                proportion("Its share", share, amount, own_loss, total),
            ]
        yield Step(f"Repaid for {name}", amount, steps=steps)


@tell.register
def _taken_back(event: RecoveryTakenBack, context: Context) -> Reasoning:
    return "It had more of the recoveries than is now its share, so the excess was shared afresh", [
        cause_of(context, event.default),
        *(
            Step(f"The excess for {stake.replace('_', ' ')}", amounts[context.member])
            for stake, amounts in event.excess.items()
            if context.member in amounts and stake not in NOT_MEMBERS
        ),
    ]


@tell.register
def _set_off(event: RecoverySetOff, context: Context) -> Reasoning:
    says = "A restored contribution was set off against a recovery already paid for it"
    return says, [Step("Set off in all", event.amounts.get(context.member, 0))]


def cause_of(context: Context, default: str) -> Step | None:
    """The last change to a default's losses or resources, which is what a reversal follows."""
    kinds = (LossRevised, MarginCoverRecorded, InsuranceFailed)
    changes: list[Record[Any]] = [x for kind in kinds if (x := context.last(kind, default=default))]
    # A revision is recorded after the reversals that make room for it.
    revised = context.next(LossRevised, default=default)
    changes += [revised] if revised and revised.commandid == context.record.commandid else []
    record = max(changes, key=lambda each: each.position, default=None)
    match event := record.data if record else None:
        case LossRevised():
            return cite(record, f"Loss {event.loss} was revised by", event.amount - event.was)
        case InsuranceFailed():
            return cite(record, "An insurer had failed to pay", event.amount)
        case MarginCoverRecorded():
            says = "More Margin Cover, or a gain, had come in"
            return cite(record, says, None if context.discreet else event.amount)
    return None


@tell.register
def _revised(event: LossRevised, context: Context) -> Reasoning:
    says = f"Loss {event.loss} was revised" + (f": {event.reason}" if event.reason else "")
    return says, [Step("It was", event.was), Step("It is now", event.amount)]


@tell.register
def _undone(event: LossReopened | ResourceRestored, context: Context) -> Reasoning:
    says = f"What had been applied to loss {event.loss} of {event.default} came back"
    return says, [cause_of(context, event.default)]


@tell.register
def _unused(event: UnfundedReturned, context: Context) -> Reasoning:
    return f"Unfunded Contributions that {event.default} did not need were released", [
        Step(says, amounts[context.member])
        for says, amounts in (
            ("Paid in and not used, and now owed to it", event.returned),
            ("Called and not paid, and now withdrawn", event.withdrawn),
        )
        if context.member in amounts
    ]


@tell.register
def _credited(event: ContributionsCredited, context: Context) -> Reasoning:
    return f"Money that it paid for {event.default}, and was not used, now counts here", []


@tell.register
def _repaid(event: DefaulterContributionRepaid, context: Context) -> Reasoning:
    if context.figure.name == "due":
        return f"Its calls lapsed when the surplus of {event.default} was returned", []
    return f"What {event.default} left of its contribution was paid back", []


@tell.register
def _called_back(event: RecoveryCalledBack, context: Context) -> Reasoning:
    says = "It owes back a recovery that is no longer its share"
    if context.amount < 0:
        says = "More of the recoveries is its share after all, so it owes less back"
    return says, [cause_of(context, event.default)]


@tell.register
def _call_set_off(event: CallSetOff, context: Context) -> Reasoning:
    says = f"Its unpaid call in {event.service} was paid from what {event.default} held of its own"
    return says, [Step("Set off", event.amount)]
