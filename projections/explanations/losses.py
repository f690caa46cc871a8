"""A default's losses, and what the Defaulter's side has met of them (Rule 15)."""

from domain.core.ledger import DEFAULTERS_SIDE
from domain.core.money import readable
from domain.model.default.attribution import LossMet
from domain.model.default.close_out import DefaultNoticeIssued, LossRecorded
from domain.model.default.state import Application
from domain.model.fund.indemnities import DefaulterContributionSetOff
from domain.waterfall.order import label_of
from projections.explanations.context import Context, Reasoning, Step, cite, tell


def notice(context: Context, default: str) -> Step | None:
    record = context.last(DefaultNoticeIssued, default=default)
    if record is None:
        return None
    event = record.data
    says = f"{event.member} was declared in default on {event.day}, on ground {event.ground}"
    return cite(record, f"{says} of edition {event.edition}")


def origin(paid: Application, fund: str) -> str:
    name = label_of(paid.name)
    if paid.layer in DEFAULTERS_SIDE and paid.source and paid.source.fund != fund:
        return f"{name} spare in {paid.source.fund}"
    return f"{name} in {paid.service}" if paid.service else name


def less(paid: Application, fund: str, currency: str, position: int | None = None) -> Step:
    exchanged = _exchanged(paid, currency)
    working = exchanged and f"-({exchanged})"
    return Step(f"Less {origin(paid, fund)}", -paid.amount, paid.rule, working, position)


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
    return f"Loss {event.loss} was met by {origin(paid, event.fund)}", [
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
