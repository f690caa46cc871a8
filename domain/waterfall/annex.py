"""Stages 15(e) and 15(g) for an Auction Loss, which follows its annex's own order."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from domain.core.ledger import POTS, Pot
from domain.model.auctions.bidding import Bidding
from domain.model.auctions.state import DefaultManagement
from domain.model.default.state import Loss
from domain.rulebook.auctions import AuctionRules, OrderParagraph, applies
from domain.rulebook.model import Membership
from domain.waterfall.auction_order import Claim, Draw, attribute
from domain.waterfall.layers.contributions import Contributions
from domain.waterfall.sheet import Sheet, by_portfolio

_MEMBERS: dict[str, Membership] = {"joint_members": "joint", "sole_members": "sole"}

# The layer for a service, a pot, some of its members and a rule.
Reader = Callable[[str, Pot, Membership, str], Contributions]


class Annex:
    """One fund's auctions: each sold portfolio's bids, and the contributions that they rank."""

    def __init__(
        self, rules: AuctionRules, process: DefaultManagement, losses: Sequence[Loss], read: Reader
    ) -> None:
        self._rules, self._is_together = rules, applies(rules.attributed_together)
        auctioned = [loss for loss in losses if loss.is_auctioned]
        unsold = self._is_together and process.held(auctioned[0].fund)
        self._waiting = {loss.number for loss in auctioned if unsold and not loss.met(*POTS)}
        self._claims = {name: self._claim(process, name) for name in by_portfolio(auctioned)}
        steps = {step for claim in self._claims.values() for step in claim.steps}
        self._by_step = {
            x: read(x.service or rules.service, x.pot, _MEMBERS.get(x.borne_by, "any"), x.rule)
            for x in steps
        }
        self.layers = list(self._by_step.values())

    def _claim(self, process: DefaultManagement, name: str) -> Claim:
        portfolio, rules = process.portfolios[name], self._rules
        auction = process.auctions.get(portfolio.last_auction or "")
        closed = auction.bidding(rules) if auction and auction.status == "closed" else None
        return Claim(
            portfolio=name,
            outstanding=0,
            steps=rules.orders[portfolio.terms.kind].steps,
            bidding=closed or Bidding({}, {}, 0),
            currency=process.pool_of(name),
            portion=process.portion(name) if self._is_together else Fraction(1),
        )

    def attribute(self, sheet: Sheet, first: Loss, in_fund: Sequence[Loss]) -> None:
        """Take a portfolio's losses through its order, with the others' if they go together."""
        if first.portfolio in sheet.auctioned:
            return
        sheet.waiting |= self._waiting
        losses = by_portfolio(
            loss
            for loss in in_fund
            if loss.is_auctioned
            and loss.number not in self._waiting
            and (self._is_together or loss.portfolio == first.portfolio)
        )
        claims = [
            replace(
                self._claims[name],
                outstanding=sheet.owed(sheet.open_losses(its)),
                borne=[],
                unit=sheet.unit(first.fund),
            )
            for name, its in losses.items()
        ]
        # They all go at the turn of the first, and once only.
        if claims and sheet.auctioned.isdisjoint(losses):
            sheet.auctioned.update(losses)
            attribute(claims, self._rules, _OnSheet(sheet, self._by_step, losses))


@dataclass(frozen=True)
class _OnSheet:
    sheet: Sheet
    layers: Mapping[OrderParagraph, Contributions]
    losses: Mapping[str, list[Loss]]

    def weight(self, step: OrderParagraph, member: str) -> int:
        holding = self.layers[step].by_member[member]
        return self.sheet.weight(holding, holding.unpaid)

    def available(self, step: OrderParagraph) -> dict[str, int]:
        holdings = self.layers[step].by_member
        return {name: left for name, x in holdings.items() if (left := self.sheet.available(x))}

    def apply(self, claim: Claim, step: OrderParagraph, draw: Draw) -> None:
        holdings, losses = self.layers[step].by_member, self.losses[claim.portfolio]
        self.sheet.share(holdings, draw.rule, losses, draw.shares, draw.weights, draw.aip_amounts)
