"""Stages 15(e) and 15(g) for an Auction Loss, which follows its annex's own order."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from domain.core.errors import Inconsistent, Refusal
from domain.core.ledger import POTS, Pot
from domain.core.money import share_within
from domain.model.auctions.bidding import Bidding
from domain.model.default.state import Application, Loss
from domain.rulebook.auctions import AuctionRules, OrderParagraph, applies
from domain.rulebook.model import Membership, Tranche
from domain.waterfall.auction_order import Claim, Draw, attribute
from domain.waterfall.indemnities import available, draw, share_pro_rata
from domain.waterfall.turns import by_portfolio
from domain.waterfall.waterfall import Waterfall

_STANDINGS: dict[str, Membership] = {"joint_members": "joint", "sole_members": "sole"}


def enforce_indemnities(waterfall: Waterfall) -> None:
    """Losses reach the members in the order recorded, unless they wait for other auctions."""
    losses = waterfall.default.open_losses()
    ready = [loss for loss in losses if not _waits_for(waterfall, loss)]
    if losses and not ready:
        raise _auctions_incomplete(waterfall, losses[0])
    for loss in ready:
        if not loss.is_auctioned:
            share_pro_rata(waterfall, loss)
        elif loss.outstanding:
            _attribute(waterfall, loss)


def require_auctions_complete(waterfall: Waterfall) -> None:
    """Where each pool's loss depends on all the auctions, not even the cover is applied sooner."""
    for loss in waterfall.default.losses:
        waits = loss.outstanding and _waits_for(waterfall, loss)
        if waits and waterfall.rulebook.auctions[loss.fund].pools:
            raise _auctions_incomplete(waterfall, loss)


def short_bidders_shares(waterfall: Waterfall, loss: Loss, rule: str | None) -> list[Application]:
    """What Short Bidders bear under a paragraph, if it is theirs.

    Their shares do not shrink in proportion, so a correction undoes them whole and starts again.
    """
    if not loss.is_auctioned:
        return []
    orders = waterfall.rulebook.auctions[loss.fund].orders.values()
    theirs = {s.rule for order in orders for s in order.steps if s.borne_by == "short_bidders"}
    return [each for each in loss.met_by if each.rule == rule and rule in theirs]


def _waits_for(waterfall: Waterfall, loss: Loss) -> list[str]:
    if loss.is_auctioned and applies(waterfall.rulebook.auctions[loss.fund].attributed_together):
        return waterfall.process.held(loss.fund)
    return []


def _auctions_incomplete(waterfall: Waterfall, loss: Loss) -> Refusal:
    together = waterfall.rulebook.auctions[loss.fund].attributed_together
    return Refusal(
        "auctions_incomplete",
        f"the Auction Losses in {loss.fund} are attributed once every portfolio is sold; give "
        f"close_auction or withdraw_portfolio for {', '.join(_waits_for(waterfall, loss))} first",
        together.rule if together else None,
    )


def _attribute(waterfall: Waterfall, first: Loss) -> None:
    rules = waterfall.rulebook.auctions[first.fund]
    is_together = applies(rules.attributed_together)
    losses = by_portfolio(
        loss
        for loss in waterfall.default.losses
        if loss.is_auctioned
        and loss.fund == first.fund
        and (is_together or loss.portfolio == first.portfolio)
    )
    claims = [_claim(waterfall, rules, name, its) for name, its in losses.items()]
    attribute(claims, rules, _Contributions(waterfall, first.fund, losses))


def _claim(waterfall: Waterfall, rules: AuctionRules, name: str, losses: Sequence[Loss]) -> Claim:
    process = waterfall.process
    portfolio = process.portfolios[name]
    auction = process.auctions.get(portfolio.last_auction or "")
    return Claim(
        portfolio=name,
        outstanding=sum(loss.outstanding for loss in losses),
        steps=rules.orders[portfolio.terms.kind].steps,
        bidding=auction.bidding(rules)
        if auction and auction.status == "closed"
        else Bidding({}, {}, 0),
        currency=process.pool_of(name),
        portion=process.portion(name) if applies(rules.attributed_together) else Fraction(1),
        borne=[
            Draw(each.rule, each.service, pot, each.shares)
            for loss in losses
            for each in loss.met_by
            for pot in POTS
            if each.layer == pot and each.service
        ],
    )


@dataclass(frozen=True)
class _Contributions:
    waterfall: Waterfall
    fund: str
    losses: dict[str, list[Loss]]

    def held(self, service: str, pot: Pot, member: str) -> int:
        return self.waterfall.fund(self.fund).held(service, member, pot)

    def available(self, service: str, step: OrderParagraph) -> dict[str, int]:
        members = _STANDINGS.get(step.borne_by, "any")
        tranche = Tranche(pot=step.pot, service=service, members=members, rule=step.rule)
        return available(self.waterfall, self.waterfall.fund(self.fund), tranche)

    def apply(self, claim: Claim, drawn: Draw) -> None:
        """A portfolio of several accounts has a loss for each, and the shares meet them in turn."""
        tranche = Tranche(pot=drawn.pot, service=drawn.service, rule=str(drawn.rule))
        left = dict(drawn.shares)
        for loss in self.losses[claim.portfolio]:
            shares = share_within(loss.outstanding, left)
            draw(self.waterfall, loss, tranche, shares, drawn.weights, drawn.aip_amounts)
            left = {member: amount - shares.get(member, 0) for member, amount in left.items()}
        if any(left.values()):
            raise Inconsistent("a share is out of bounds")
