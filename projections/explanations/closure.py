"""Voluntary payments, and a member's final net sum when a service closes (F11, CS6, R12, E12)."""

from domain.core.errors import Inconsistent
from domain.model.closure import (
    FinalAccountTaken,
    NetSumsRedetermined,
    NetSumsSettled,
    ShortfallRedetermined,
)
from domain.model.fund.returns import CallsBroughtIntoAccount, ContributionsBroughtIntoAccount
from domain.model.voluntary import (
    VoluntaryPaymentRecorded,
    VoluntaryPaymentsInvited,
    VoluntaryPaymentsReleased,
)
from projections.explanations.context import Context, Reasoning, Step, cite, sum_of, tell
from projections.explanations.shares import share_of

_WEIGHTS = {
    "reduce_claims": "its claim on the account",
    "by_contribution": "its contribution as determined",
    "by_margin": "its margin at the default",
}


@tell.register
def _offered(event: VoluntaryPaymentRecorded, context: Context) -> Reasoning:
    invited = context.last(VoluntaryPaymentsInvited, default=event.default, fund=event.fund)
    shortfall = invited.data.shortfall if invited else None
    return "Its payment was accepted", [cite(invited, "Members were invited to meet", shortfall)]


@tell.register
def _released(event: VoluntaryPaymentsReleased, context: Context) -> Reasoning:
    return "What no loss used was released", [
        Step("Credited to its contribution", event.credited.get(context.member, 0)),
        Step("Paid back", event.returned.get(context.member, 0)),
    ]


@tell.register
def _calls(event: CallsBroughtIntoAccount, context: Context) -> Reasoning:
    says = "At the closure, its unpaid unfunded calls went to its final account, and others lapsed"
    return says, [Step("Charged to the account", event.charged.get(context.member, 0))]


@tell.register
def _contributions(event: ContributionsBroughtIntoAccount, context: Context) -> Reasoning:
    return "At the closure, what was left of its contributions went to its final account", []


@tell.register
def _final(event: FinalAccountTaken, context: Context) -> Reasoning:
    own = event.accounts[context.member]
    shares = {member: each.share_of_shortfall for member, each in event.accounts.items()}
    sharing = []
    if own.share_of_shortfall:
        weight = _WEIGHTS[event.method]
        sharing = share_of(context, shares, event.weights, weight, event.limits)
        if context.may_total(member for member, share in shares.items() if share):
            sharing.insert(0, Step("The shortfall", event.shortfall))
    parts = [
        Step("Due to it on its contracts", own.close_out),
        Step("Its margin held in cash", own.cash_margin),
        Step("Less its share of the shortfall", -own.share_of_shortfall, steps=sharing),
        Step("Less margin and contributions that cannot be repaid", -own.collateral_lost),
    ]
    parts = [each for each in parts if each.amount]
    total = Step("Brought into the account", context.amount, working=sum_of(parts), steps=parts)
    return f"The final account was taken as of {event.day}", [total]


@tell.register
def _settled(event: NetSumsSettled, context: Context) -> Reasoning:
    return "It paid" if context.amount > 0 else "It was paid", []


@tell.register
def _redetermined(event: NetSumsRedetermined, context: Context) -> Reasoning:
    if event.member == context.member:
        return "What it will not pay was written off", []
    final = context.last(FinalAccountTaken, fund=event.fund)
    if not final:
        raise Inconsistent("the closure has no final account")
    gone = {x.data.member for x in context.earlier(NetSumsRedetermined, fund=event.fund)}
    weights = {m: x for m, x in final.data.weights.items() if m not in {*gone, event.member}}
    steps = [Step(f"Written off for {event.member}", event.written_off), Step("Costs", event.costs)]
    steps += share_of(context, event.shares, weights, _WEIGHTS[final.data.method])
    own = [Step("Its share", event.shares[context.member])]
    return "It bears part of what another member will not pay", own if context.discreet else steps


@tell.register
def _afresh(event: ShortfallRedetermined, context: Context) -> Reasoning:
    how = "failed" if event.shortfall > event.was else "arrived"
    steps = [Step("The shortfall was", event.was), Step("It is now", event.shortfall)]
    return f"A resource {how}, so the shortfall was shared afresh", [
        *(steps if context.may_total(event.weights) else ()),
        Step("The change in its share", event.changes[context.member]),
    ]
