"""How a loss came down the waterfall to a member's contribution, and back (Rules 15 and 21)."""

from collections.abc import Iterator, Sequence

from domain.core.ledger import DEFAULTERS_SIDE
from domain.model.default.attribution import LossMet, LossReopened
from domain.model.default.certificates import Rule19CertificateIssued
from domain.model.default.close_out import LossRecorded, LossRevised
from domain.model.default.payments import Working
from domain.model.default.state import Application
from domain.model.fund.indemnities import ContributionsApplied, ContributionsRestored, SharesChanged
from projections.explanations.auctions import auction_share
from projections.explanations.context import Context, Reasoning, Step, cite, sum_of, tell
from projections.explanations.losses import less, notice
from projections.explanations.recoveries import cause_of
from projections.explanations.shares import proportion, share_of

_WEIGHT = {
    "funded": "its contribution as determined, less what earlier losses took",
    "unfunded": "its unfunded contribution as called, less what earlier losses took",
}
_CALLABLE = "its calls, whether paid, unpaid or still possible, less what earlier losses took"


def _where(event: SharesChanged) -> str:
    losses = (
        f"losses {event.loss} to {event.last_loss}" if event.last_loss else f"loss {event.loss}"
    )
    return f"{losses} of {event.default}"


@tell.register
def _applied(event: ContributionsApplied, context: Context) -> Reasoning:
    if context.figure.name == "due":
        return f"A repayment was withdrawn, as the money had met {_where(event)}", []
    says = f"Its {event.pot} {event.service} contribution met part of {_where(event)}"
    if context.figure.name != "borne":
        return says, []
    certificate = context.last(Rule19CertificateIssued, default=event.default)
    opened = cite(certificate, "A certificate opened the way to the members' contributions")
    if event.working:
        left, *shared = _as_recorded(event, event.working, context)
        return says, [notice(context, event.default), left, opened, *shared]
    left = left_to_meet(context, event.default, event.loss)
    shared = _shared(event, f"its {event.pot} contribution then held", context)
    return says, [notice(context, event.default), left, opened, *shared]


@tell.register
def _restored(event: ContributionsRestored, context: Context) -> Reasoning:
    if context.figure.name == "due":
        return (
            f"What came back from {_where(event)} had since been replaced, so it is owed to it",
            [],
        )
    says = f"Its {event.pot} {event.service} contribution came back from {_where(event)}"
    if context.figure.name != "borne":
        return says, []
    cause = cause_of(context, event.default)
    if event.borne is None:
        return says, [cause, *_given_back(event, context)]
    if event.working is None:
        return says, [cause, *_against_the_ledger(event, context.member, None)]
    return says, [cause, *_as_recorded(event, event.working, context)]


def _as_recorded(
    event: ContributionsApplied | ContributionsRestored, working: Working, context: Context
) -> list[Step | None]:
    """The allocation's own working: the run of losses, what met it first, and the shares."""
    first = context.last(LossRecorded, default=event.default, number=working.first_loss)
    if first is None:
        return [None]
    loss = first.data
    says = f"Loss {loss.number}: {loss.kind} loss in {loss.service}"
    if working.losses > 1:
        says = f"{working.losses} like losses, from loss {loss.number}"
    elif not context.discreet:
        says += f", on the {loss.account} account"
    told = [each for each in working.met_before if _may_tell(each, context)]
    left = working.lost - sum(each.amount for each in working.met_before)
    if context.discreet:
        says += _DISCREETLY
    steps = [
        Step(says, left + sum(each.amount for each in told), loss.rule, position=first.position),
        *(
            less(each, loss.fund, event.currency, _met_at(each, first.data, context))
            for each in told
        ),
    ]
    whole = ContributionsApplied.model_construct(
        rule=event.under if isinstance(event, ContributionsRestored) else event.rule,
        default=event.default,
        loss=working.first_loss,
        service=event.service,
        pot=event.pot,
        currency=event.currency,
        shares=working.shares,
        weights=event.weights,
        aip_amounts=event.aip_amounts,
    )
    share = working.shares.get(context.member, 0)
    if working.runs > 1 or not share:
        shared: Sequence[Step | None] = [
            Step("Its share of these and any later like losses", share)
        ]
    else:
        is_awaited = working.counts_calls and event.pot == "unfunded"
        shared = _shared(whole, _CALLABLE if is_awaited else _WEIGHT[event.pot], context)
        if working.left_to_others and not context.discreet:
            says = "Less the part of this tier's other sources, pro rata to what each has left"
            shared = [Step(says, -working.left_to_others), *shared]
    return [
        Step("Left to meet at this stage", left, working=sum_of(steps), steps=steps),
        *shared,
        *_against_the_ledger(event, context.member, share),
    ]


def _met_at(paid: Application, loss: LossRecorded, context: Context) -> int | None:
    """The last event by which a layer met the first loss of a run, if it met that one."""
    like = paid.name, paid.rule, paid.service
    for record in context.backwards(LossMet, default=loss.default, loss=loss.number):
        its = record.data.application
        if (its.name, its.rule, its.service) == like:
            return record.position
    return None


def _against_the_ledger(event: SharesChanged, member: str, share: int | None) -> Iterator[Step]:
    """From its whole share to what this event moved, unless the two are the same."""
    bears = (event.borne or {}).get(member, 0)
    moved = event.shares[member] * (-1 if isinstance(event, ContributionsRestored) else 1)
    if share is not None and share != bears:
        yield Step("Less what gains reimburse", bears - share)
    if moved != bears:
        yield Step("What it now bears under this rule", bears)
        yield Step("Less what stood against it, apart from this", moved - bears)


def _shared(event: ContributionsApplied, weight: str, context: Context) -> list[Step | None]:
    taken = Step("Taken from all the members under this rule", sum(event.shares.values()))
    return [
        taken if context.may_total(event.shares) else None,
        *(auction_share(event, context) or share_of(context, event.shares, event.weights, weight)),
    ]


# An Auction Loss is much the winning bid, and what met it first is another's balance.
_DISCREETLY = ", after the Defaulter's resources and any that are one other member's"


def _may_tell(paid: Application, context: Context) -> bool:
    is_the_defaulters = context.discreet and paid.layer in DEFAULTERS_SIDE
    return not is_the_defaulters and context.may_total(paid.shares)


# An event with no working, as the first release's are, is explained from those around it.


def left_to_meet(context: Context, default: str, number: int) -> Step | None:
    recorded = context.last(LossRecorded, default=default, number=number)
    after = context.next(LossMet, default=default, loss=number)
    if recorded is None or after is None:
        return None
    loss, left = recorded.data, after.data.outstanding + after.data.application.amount
    says = f"Loss {number}: {loss.kind} loss in {loss.service}"
    steps = list(_since_recorded(context, default, number))
    if context.discreet:
        says, amount = says + _DISCREETLY, left - sum(step.amount or 0 for step in steps)
    else:
        says, amount = f"{says}, on the {loss.account} account", loss.amount
    steps.insert(0, Step(says, amount, loss.rule, position=recorded.position))
    return Step("Left to meet at this stage", left, working=sum_of(steps), steps=steps)


def _since_recorded(context: Context, default: str, number: int) -> Iterator[Step]:
    of_loss = {"default": default, "loss": number}
    for met in context.earlier(LossMet, **of_loss):
        if _may_tell(met.data.application, context):
            yield less(met.data.application, met.data.fund, met.data.currency, met.position)
    for record in context.earlier(LossRevised, **of_loss):
        change = record.data.amount - record.data.was
        yield Step("Revised by", change, record.data.rule, position=record.position)
    reopened = context.earlier(LossReopened, **of_loss)
    if undone := [x for x in reopened if _may_tell(x.data.application, context)]:
        amount = sum(record.data.application.amount for record in undone)
        says = "Payments towards it that have since been undone"
        yield Step(says, amount, position=undone[-1].position)


def _given_back(event: ContributionsRestored, context: Context) -> Iterator[Step | None]:
    its = {"default": event.default, "loss": event.loss, "service": event.service, "pot": event.pot}
    member = context.member
    borne = [x for x in context.earlier(ContributionsApplied, **its) if member in x.data.shares]
    yield from (cite(each, "It had borne", each.data.shares[member]) for each in borne)
    share, amount = event.shares[member], sum(event.shares.values())
    if borne and context.may_total(event.shares) and context.may_total(borne[-1].data.shares):
        shares = borne[-1].data.shares
        worked = proportion("Its share", share, amount, shares[member], sum(shares.values()))
        yield from (Step("Given back to them all", amount), worked if worked.working else None)
