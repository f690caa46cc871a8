"""A member's share of an Auction Loss, by how it bid."""

from domain.core.errors import Inconsistent
from domain.core.money import pro_rata, readable
from domain.model.auctions.events import AuctionClosed, AuctionOpened, AuctionStakesRevised
from domain.model.clearing_house import RulebookAdopted
from domain.model.default.close_out import DefaultNoticeIssued, LossRecorded
from domain.model.fund.indemnities import ContributionsApplied
from domain.record import Record
from domain.rulebook.auctions import AuctionRules
from projections.explanations.context import Context, Step, cite
from projections.explanations.shares import proportion, share_of

_CLASSES = {
    "non_bidders": "it made no bid that counts",
    "short_bidders": "it bid less than the winning price",
    "winners": "it won, or bid as much",
}


def auction_share(event: ContributionsApplied, context: Context) -> list[Step | None] | None:
    """None unless the loss is a portfolio's."""
    loss = context.last(LossRecorded, default=event.default, number=event.loss)
    if loss is None or loss.data.portfolio is None or loss.data.kind != "auction":
        return None
    closed = context.last(AuctionClosed, default=event.default, portfolio=loss.data.portfolio)
    steps = [_result(closed, context) if closed else None]
    rules = _rules(event, loss.data.fund, context)
    if context.member not in event.aip_amounts:
        paragraphs = (step for order in rules.orders.values() for step in order.steps)
        by_risk = any(
            x.rule == event.rule and x.borne_by == "losing_currencies" for x in paragraphs
        )
        weight = "its risk in the other losing currencies" if by_risk else "its contribution held"
        return [*steps, *share_of(context, event.shares, event.weights, weight)]

    if not closed:
        raise Inconsistent("the auction has no close")
    steps.append(_aip_amount(event, closed.data, context))
    if closed.data.classes.get(context.member) != "short_bidders":
        weight = "its AIP Amount"
    elif context.discreet:
        says = "Its share, by how far it bid below the winning price, which is another's bid"
        return [*steps, Step(says, event.shares[context.member])]
    elif rules.pools and rules.pools.short_bidders_excess.value == "by_bid":
        return [*steps, *_by_bid(event, context)]
    else:
        weight = "the winning price less its bid"
    return [*steps, *share_of(context, event.shares, event.weights, weight, event.aip_amounts)]


def _result(record: Record[AuctionClosed], context: Context) -> Step:
    event = record.data
    bid, its_class = event.bids.get(context.member), event.classes.get(context.member)
    refused = ", which was not accepted" if context.member in event.not_accepted else ""
    steps = [Step(f"Its bid{refused}", bid.price)] if bid else []
    if not context.discreet:
        steps.append(Step(f"The winning price, of {', '.join(event.winners)}", event.winning_price))
    says = f"Auction {event.auction} closed" + (f": {_CLASSES[its_class]}" if its_class else "")
    return Step(says, rule=event.rule, position=record.position, steps=steps)


def _aip_amount(event: ContributionsApplied, closed: AuctionClosed, context: Context) -> Step:
    its = {"default": event.default, "auction": closed.auction}
    revised, first = context.last(AuctionStakesRevised, **its), context.last(AuctionOpened, **its)
    opened = revised or first
    if not opened:
        raise Inconsistent("the auction has no opening")
    stake = opened.data.participants[context.member]
    risk = "" if stake.risk is None else f", from a risk of {readable(stake.risk)}"
    ratio = cite(opened, f"Its AIP Ratio is {stake.aip_ratio}{risk}; it stands as {stake.standing}")
    says = (
        "What its AIP Amount could still bear: that ratio of its contribution, within what it held"
    )
    return Step(says, event.aip_amounts[context.member], steps=[ratio] if ratio else [])


def _by_bid(event: ContributionsApplied, context: Context) -> list[Step | None]:
    """The older annexes: one round by distance, and then the excess by the size of each bid."""
    share, limit = event.shares[context.member], event.aip_amounts[context.member]
    own, total = event.weights[context.member], sum(event.weights.values())
    taken = sum(event.shares.values())
    first = pro_rata(taken, event.weights)[context.member]
    excess = share - min(first, limit)
    return [
        Step("Its weight: the winning price less its bid", own),
        Step("The weights of all the short bidders", total),
        proportion("Its portion", first, taken, own, total),
        Step("Held to its AIP Amount", limit) if first > limit else None,
        Step("Its part of what others could not bear, by size of bid", excess) if excess else None,
        Step("Its share", share),
    ]


def _rules(event: ContributionsApplied, fund: str, context: Context) -> AuctionRules:
    notice = context.last(DefaultNoticeIssued, default=event.default)
    if not notice:
        raise Inconsistent("the default has no notice")
    return context.earlier(RulebookAdopted)[notice.data.adoption].data.rulebook.auctions[fund]
