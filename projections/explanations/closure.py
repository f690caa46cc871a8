"""Voluntary payments, and a member's final net sum when a service closes (F11, CS6, R12, E12)."""

from domain.model.closure import FinalAccountTaken, NetSumsRedetermined, NetSumsSettled
from domain.model.fund.returns import CallsBroughtIntoAccount, ContributionsBroughtIntoAccount
from domain.model.voluntary import (
    VoluntaryPaymentRecorded,
    VoluntaryPaymentsInvited,
    VoluntaryPaymentsReleased,
)
from projections.explanations.scene import Scene, Step, Telling, cite, sum_of, tell
from projections.explanations.shares import share_of

_WEIGHTS = {
    "reduce_claims": "its claim on the account",
    "by_contribution": "its contribution as determined",
    "by_margin": "its margin at the default",
}


@tell.register
def _offered(event: VoluntaryPaymentRecorded, scene: Scene) -> Telling:
    invited = scene.last(VoluntaryPaymentsInvited, default=event.default, fund=event.fund)
    shortfall = invited.data.shortfall if invited else None
    return "Its payment was accepted", [cite(invited, "Members were invited to meet", shortfall)]


@tell.register
def _released(event: VoluntaryPaymentsReleased, scene: Scene) -> Telling:
    return "What no loss used was released", [
        Step("Credited to its contribution", event.credited.get(scene.member, 0)),
        Step("Paid back", event.returned.get(scene.member, 0)),
    ]


@tell.register
def _calls(event: CallsBroughtIntoAccount, scene: Scene) -> Telling:
    says = "At the closure, its unpaid unfunded calls went to its final account, and others lapsed"
    return says, [Step("Charged to the account", event.charged.get(scene.member, 0))]


@tell.register
def _contributions(event: ContributionsBroughtIntoAccount, scene: Scene) -> Telling:
    return "At the closure, what was left of its contributions went to its final account", []


@tell.register
def _final(event: FinalAccountTaken, scene: Scene) -> Telling:
    own = event.accounts[scene.member]
    shares = {member: each.share_of_shortfall for member, each in event.accounts.items()}
    sharing = []
    if own.share_of_shortfall:
        weight = _WEIGHTS[event.method]
        sharing = share_of(scene, shares, event.weights, weight, event.limits)
        if scene.may_total(member for member, share in shares.items() if share):
            sharing.insert(0, Step("The shortfall", event.shortfall))
    parts = [
        Step("Due to it on its contracts", own.close_out),
        Step("Its margin held in cash", own.cash_margin),
        Step("Less its share of the shortfall", -own.share_of_shortfall, steps=sharing),
        Step("Less margin and contributions that cannot be repaid", -own.collateral_lost),
    ]
    parts = [each for each in parts if each.amount]
    total = Step("Brought into the account", scene.amount, working=sum_of(parts), steps=parts)
    return f"The final account was taken as of {event.day}", [total]


@tell.register
def _settled(event: NetSumsSettled, scene: Scene) -> Telling:
    return "It paid" if scene.amount > 0 else "It was paid", []


@tell.register
def _redetermined(event: NetSumsRedetermined, scene: Scene) -> Telling:
    if event.member == scene.member:
        return "What it will not pay was written off", []
    final = scene.last(FinalAccountTaken, fund=event.fund)
    assert final
    gone = {x.data.member for x in scene.earlier(NetSumsRedetermined, fund=event.fund)}
    weights = {m: x for m, x in final.data.weights.items() if m not in {*gone, event.member}}
    steps = [Step(f"Written off for {event.member}", event.written_off), Step("Costs", event.costs)]
    steps += share_of(scene, event.shares, weights, _WEIGHTS[final.data.method])
    own = [Step("Its share", event.shares[scene.member])]
    return "It bears part of what another member will not pay", own if scene.discreet else steps
