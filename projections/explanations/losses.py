"""How a loss came down the waterfall to a member's contribution (Rules 15 and 21)."""

from collections.abc import Iterator

from domain.core.money import readable
from domain.model.default.attribution import LossMet, LossReopened
from domain.model.default.certificates import Rule19CertificateIssued
from domain.model.default.close_out import DefaultNoticeIssued, LossRecorded, LossRevised
from domain.model.default.state import Application
from domain.model.fund.indemnities import ContributionsApplied, DefaulterContributionSetOff
from domain.record import Record
from projections.explanations.auctions import auction_share
from projections.explanations.context import Context, Reasoning, Step, cite, sum_of, tell
from projections.explanations.figures import DEFAULTERS_OWN
from projections.explanations.shares import share_of

_LAYERS = {
    "margin_cover": "Margin Cover",
    "defaulter_contribution": "the Defaulter's contribution",
    "agent_resource": "the Agent Members' resources",
    "capped_amount": "the Capped Amount",
    "funded": "funded contributions",
    "unfunded": "unfunded contributions",
    "voluntary": "voluntary payments",
}


def notice(context: Context, default: str) -> Step | None:
    record = context.last(DefaultNoticeIssued, default=default)
    if record is None:
        return None
    event = record.data
    says = f"{event.member} was declared in default on {event.day}, on ground {event.ground}"
    return cite(record, f"{says} of edition {event.edition}")


@tell.register
def _applied(event: ContributionsApplied, context: Context) -> Reasoning:
    where = f"loss {event.loss} of {event.default}"
    if context.figure.name == "due":
        return f"A repayment was withdrawn, as the money had met {where}", []
    says = f"Its {event.pot} {event.service} contribution met part of {where}"
    if context.figure.name != "borne":
        return says, []
    certificate = context.last(Rule19CertificateIssued, default=event.default)
    taken = Step("Taken from all the members under this rule", sum(event.shares.values()))
    held = f"its {event.pot} contribution then held"
    return says, [
        notice(context, event.default),
        left_to_meet(context, event.default, event.loss),
        cite(certificate, "A certificate opened the way to the members' contributions"),
        taken if context.may_total(event.shares) else None,
        *(auction_share(event, context) or share_of(context, event.shares, event.weights, held)),
    ]


def left_to_meet(context: Context, default: str, number: int) -> Step | None:
    """A loss, less all that had met it before the event in hand."""
    recorded = context.last(LossRecorded, default=default, number=number)
    after = context.next(LossMet, default=default, loss=number)
    if recorded is None or after is None:
        return None
    loss, left = recorded.data, after.data.outstanding + after.data.application.amount
    says = f"Loss {number}: {loss.kind} loss in {loss.service}"
    steps = list(_since_recorded(context, default, number))
    if context.discreet:
        # An Auction Loss is much the winning bid, and what met it first is another's balance.
        says += ", after the Defaulter's resources and any that are one other member's"
        amount = left - sum(step.amount or 0 for step in steps)
    else:
        says, amount = f"{says}, on the {loss.account} account", loss.amount
    steps.insert(0, Step(says, amount, loss.rule, position=recorded.position))
    return Step("Left to meet at this stage", left, working=sum_of(steps), steps=steps)


def _since_recorded(context: Context, default: str, number: int) -> Iterator[Step]:
    def may_tell(paid: Application) -> bool:
        is_the_defaulters = context.discreet and paid.layer in DEFAULTERS_OWN
        return not is_the_defaulters and context.may_total(paid.shares)

    of_loss = {"default": default, "loss": number}
    yield from (
        _less(x) for x in context.earlier(LossMet, **of_loss) if may_tell(x.data.application)
    )
    for record in context.earlier(LossRevised, **of_loss):
        change = record.data.amount - record.data.was
        yield Step("Revised by", change, record.data.rule, position=record.position)
    if undone := [
        x for x in context.earlier(LossReopened, **of_loss) if may_tell(x.data.application)
    ]:
        amount = sum(record.data.application.amount for record in undone)
        says = "Payments towards it that have since been undone"
        yield Step(says, amount, position=undone[-1].position)


def _less(record: Record[LossMet]) -> Step:
    paid = record.data.application
    exchanged = _exchanged(paid, record.data.currency)
    working = exchanged and f"-({exchanged})"
    return Step(f"Less {_origin(record.data)}", -paid.amount, paid.rule, working, record.position)


def _origin(event: LossMet) -> str:
    paid = event.application
    name = _LAYERS.get(paid.layer, paid.layer.replace("_", " "))
    if paid.layer in DEFAULTERS_OWN and paid.source and paid.source.fund != event.fund:
        return f"{name} spare in {paid.source.fund}"
    return f"{name} in {paid.service}" if paid.service else name


def _exchanged(paid: Application, currency: str) -> str | None:
    source = paid.source
    if source is None or source.rate is None:
        return None
    operator = "/" if source.base == currency else "x"
    return f"{source.currency} {readable(source.amount)} {operator} {source.rate}"


@tell.register
def _recorded(event: LossRecorded, context: Context) -> Reasoning:
    says = f"Loss {event.number}: {event.kind} loss in {event.service}"
    return f"{says}, on the {event.account} account", [notice(context, event.default)]


@tell.register
def _met(event: LossMet, context: Context) -> Reasoning:
    paid = event.application
    return f"Loss {event.loss} was met by {_origin(event)}", [
        Step("Left to meet before", event.outstanding + paid.amount),
        Step("Applied", paid.amount, paid.rule, _exchanged(paid, event.currency)),
        Step("Left to meet after", event.outstanding),
    ]


@tell.register
def _set_off(event: DefaulterContributionSetOff, context: Context) -> Reasoning:
    where = f"loss {event.loss} of {event.default}"
    if context.figure.name == "due":
        return f"A repayment was withdrawn, as the money was set off against {where}", []
    met = context.next(LossMet, default=event.default, loss=event.loss)
    steps = _met(met.data, context)[1] if met and context.figure.name == "net_sum" else []
    return f"Its {event.pot} {event.service} contribution was set off against {where}", steps
