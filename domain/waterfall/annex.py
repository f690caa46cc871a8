"""Stages 15(e) and 15(g) for an Auction Loss, which follows its annex's own order."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence, Set
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import takewhile

from domain.core.ledger import POTS, Pot
from domain.core.tallies import minus, positive
from domain.model.auctions.bidding import Bidding
from domain.model.auctions.state import DefaultManagement
from domain.model.books import Books
from domain.model.default.state import DefaultEvent, Loss
from domain.model.fund.state import DefaultFund
from domain.rulebook.auctions import OrderParagraph, applies
from domain.rulebook.model import Membership
from domain.waterfall.auction_order import Claim, Draw, attribute
from domain.waterfall.facts import Holding
from domain.waterfall.layers.contributions import Contributions
from domain.waterfall.sheet import Sheet, by_portfolio

_MEMBERS: dict[str, Membership] = {"joint_members": "joint", "sole_members": "sole"}

# The layer for a service, a pot, some of its members and a rule.
Reader = Callable[[str, Pot, Membership, str], Contributions]


class Annex:
    """One fund's auctions: each sold portfolio's bids, and the contributions that they rank."""

    def __init__(
        self, books: Books, default: DefaultEvent, auctioned: Sequence[Loss], read: Reader
    ) -> None:
        fund, process = auctioned[0].fund, books.peek(DefaultManagement, default.name)
        self._rules = rules = books.rulebook_of(default).auctions[fund]
        self._is_together = applies(rules.attributed_together)
        unsold = self._is_together and process.held(fund)
        self._waiting = {loss.number for loss in auctioned if unsold and not loss.met(*POTS)}
        in_fund = books.peek_fund_in(default, fund)
        # A Defaulter is a participant only for the losses under a certificate at its own notice.
        liable = {
            its.member: books.peek(DefaultEvent, name).earlier_certified.get(default.name)
            for name, its in in_fund.defaults.items()
        }
        self._claims = {
            name: self._claim(
                process, name, {m for m, x in liable.items() if x is not None and x < its[0].number}
            )
            for name, its in by_portfolio(auctioned).items()
        }
        self._losses = by_portfolio(x for x in auctioned if x.number not in self._waiting)
        steps = {step for claim in self._claims.values() for step in claim.steps}
        self._by_step = {
            x: read(x.service or rules.service, x.pot, _MEMBERS.get(x.borne_by, "any"), x.rule)
            for x in steps
        }
        self.layers = list(self._by_step.values())
        # Unfunded Contributions paid for earlier defaults, which rank with the funded ones.
        self._left_over: dict[str, Holding] = {}
        if paid := process.earlier_unfunded.get(fund):
            self.layers.append(
                pot := read(rules.service, "unfunded", "any", rules.paragraphs.auction)
            )
            taken = _taken_earlier(in_fund, default.name, rules.service)
            self._left_over = {
                name: x._replace(weight=paid[name], worn=taken[name], is_uncapped=False)
                for name, x in pot.by_member.items()
                if name in paid
            }

    def _claim(self, process: DefaultManagement, name: str, defaulters: Set[str]) -> Claim:
        portfolio, rules = process.portfolios[name], self._rules
        auction = process.auctions.get(portfolio.last_auction or "")
        closed = auction.bidding(rules) if auction and auction.status == "closed" else None
        if closed and defaulters:
            stakes = {name: x for name, x in closed.participants.items() if name not in defaulters}
            closed = replace(closed, participants=stakes)
        return Claim(
            portfolio=name,
            outstanding=0,
            steps=rules.orders[portfolio.terms.kind].steps,
            bidding=closed or Bidding({}, {}, 0),
            currency=process.pool_of(name),
            portion=process.portion(name) if self._is_together else Fraction(1),
        )

    def attribute(self, sheet: Sheet, first: Loss) -> None:
        """Take a portfolio's losses through its order, with the others' if they go together."""
        if first.portfolio in sheet.auctioned:
            return
        sheet.waiting |= self._waiting
        losses = {
            name: its
            for name, its in self._losses.items()
            if self._is_together or name == first.portfolio
        }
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
            attribute(claims, self._rules, _OnSheet(sheet, self._by_step, self._left_over, losses))


def _taken_earlier(fund: DefaultFund, default: str, service: str) -> Counter[str]:
    taken: Counter[str] = Counter()
    for name in takewhile(default.__ne__, fund.defaults):
        for member, its in fund.defaults[name].indemnities.get(service, {}).items():
            taken[member] += its.borne.get("unfunded", 0)
    return taken


@dataclass(frozen=True)
class _OnSheet:
    sheet: Sheet
    layers: Mapping[OrderParagraph, Contributions]
    left_over: Mapping[str, Holding]
    losses: Mapping[str, list[Loss]]

    def _left_over(self, step: OrderParagraph) -> Mapping[str, Holding]:
        return self.left_over if step.pot == "funded" and not step.service else {}

    def weight(self, step: OrderParagraph, member: str) -> int:
        holdings = (self.layers[step].by_member[member], self._left_over(step).get(member))
        return sum(self.sheet.weight(x, x.unpaid) for x in holdings if x)

    def available(self, step: OrderParagraph) -> dict[str, int]:
        sheet, more = self.sheet, self._left_over(step)
        left = {name: sheet.available(x) for name, x in self.layers[step].by_member.items()}
        for name in left.keys() & more.keys():
            left[name] += min(sheet.available(more[name]), sheet.weight(more[name], 0))
        return left

    def apply(self, claim: Claim, step: OrderParagraph, draw: Draw) -> None:
        holdings, losses = self.layers[step].by_member, self.losses[claim.portfolio]
        own = {
            name: min(x, self.sheet.available(holdings[name])) for name, x in draw.shares.items()
        }
        for its, shares in ((holdings, own), (self.left_over, minus(draw.shares, own))):
            self.sheet.share(
                its, draw.rule, losses, positive(shares), draw.weights, draw.aip_amounts
            )
