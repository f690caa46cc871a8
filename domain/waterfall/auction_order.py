"""Who bears an Auction Loss that the defaulter's resources and the Capped Amount did not meet."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import zip_longest
from typing import Protocol

from domain.core.errors import Inconsistent
from domain.core.money import by_weight, round_half_up, share_within
from domain.core.tallies import positive
from domain.model.auctions.bidding import SHORT_BIDDERS_EXCESS, Bidding
from domain.rulebook.auctions import AuctionRules, OrderParagraph, Pot


@dataclass(frozen=True)
class Draw:
    """What the members bear under one paragraph, and the figures that decided it."""

    rule: str | None
    service: str
    pot: Pot
    shares: Mapping[str, int]
    weights: Mapping[str, int] = field(default_factory=dict)
    aip_amounts: Mapping[str, int] = field(default_factory=dict)


@dataclass
class Claim:
    """One portfolio's Auction Loss, on its way through the members' contributions."""

    portfolio: str
    outstanding: int
    steps: Sequence[OrderParagraph]
    bidding: Bidding
    currency: str
    # Its part of its currency's pool, where the currency's contracts were split.
    portion: Fraction = Fraction(1)
    unit: int = 1
    borne: list[Draw] = field(default_factory=list)


class Contributions(Protocol):
    """The non-defaulters' contributions."""

    def weight(self, step: OrderParagraph, member: str) -> int:
        """A member's contribution in the step's pot, less what earlier losses have taken."""

    def available(self, step: OrderParagraph) -> dict[str, int]:
        """What each member that the step reaches can still be made to bear, if anything."""

    def apply(self, claim: Claim, step: OrderParagraph, draw: Draw) -> None: ...


class _Borne:
    """What each member has borne of one pot so far: in all, and from each of the pools."""

    def __init__(self) -> None:
        self.in_all: Counter[str] = Counter()
        self.in_currency: dict[str, Counter[str]] = defaultdict(Counter)
        self.in_portfolio: dict[str, Counter[str]] = defaultdict(Counter)

    def add(self, claim: Claim, draw: Draw) -> None:
        self.in_all.update(draw.shares)
        if any(step.from_pool and step.rule == draw.rule for step in claim.steps):
            self.in_currency[claim.currency].update(draw.shares)
            self.in_portfolio[claim.portfolio].update(draw.shares)


def attribute(claims: Sequence[Claim], rules: AuctionRules, contributions: Contributions) -> None:
    """Take `claims` through their orders together: all end one step before any starts another."""
    by_pot: dict[tuple[str, Pot], _Borne] = defaultdict(_Borne)
    for claim in claims:
        for draw in claim.borne:
            by_pot[draw.service, draw.pot].add(claim, draw)
    for steps in zip_longest(*(claim.steps for claim in claims)):
        for claim, step in zip(claims, steps, strict=True):
            if step is None or not claim.outstanding:
                continue
            borne = by_pot[step.service or rules.service, step.pot]
            draw = _Turn(claim, claims, step, rules, contributions, borne).draw()
            if draw.shares:
                claim.outstanding -= sum(draw.shares.values())
                if claim.outstanding < 0:
                    raise Inconsistent("more than an Auction Loss is attributed")
                claim.borne.append(draw)
                borne.add(claim, draw)
                contributions.apply(claim, step, draw)


@dataclass(frozen=True)
class _Turn:
    """One claim at one step."""

    claim: Claim
    claims: Sequence[Claim]
    step: OrderParagraph
    rules: AuctionRules
    contributions: Contributions
    borne: _Borne

    @property
    def service(self) -> str:
        return self.step.service or self.rules.service

    def draw(self) -> Draw:
        step, loss, bidding = self.step, self.claim.outstanding, self.claim.bidding
        reached, unit = self.contributions.available(step), self.claim.unit
        limits = positive(reached)
        if not step.from_pool:
            by_risk = step.borne_by == "losing_currencies"
            weights = self._losing_risks(limits) if by_risk else {m: self._held(m) for m in limits}
            shares = (share_within if by_risk else by_weight)(loss, limits, weights, unit)
            return Draw(step.rule, self.service, step.pot, shares, weights)

        if self.rules.pools is None:
            raise Inconsistent("the annex has no pools")
        is_short, excess = step.borne_by == "short_bidders", self.rules.pools.short_bidders_excess
        # A Short Bidder with nothing left still has its portion, where that is passed on by bid.
        among = reached if is_short and excess.value == "by_bid" else limits
        members = (x for x in bidding.members(step.borne_by, step.standing) if x in among)
        # What a member has not paid in, or no longer owes, limits its share and not its weight.
        weights = {member: self._aip_amount(member) for member in members}
        aip_amounts = {member: min(x, reached[member]) for member, x in weights.items()}
        if is_short:
            shares = SHORT_BIDDERS_EXCESS[excess.value](loss, aip_amounts, bidding, unit)
            weights = {member: bidding.difference(member) for member in aip_amounts}
        else:
            shares = share_within(loss, aip_amounts, weights, unit)
        return Draw(step.rule, self.service, step.pot, shares, weights, aip_amounts)

    def _aip_amount(self, member: str) -> int:
        """What is left of the member's AIP Amount, in this step's pot."""
        in_currency = self._as_found(member) * self.claim.bidding.participants[member].ratio
        claim, borne = self.claim, self.borne
        whole = round_half_up(in_currency, claim.unit)
        left = whole - borne.in_currency[claim.currency][member]
        if self.step.pool == "own":
            own = (
                whole
                if claim.portion == 1
                else round_half_up(in_currency * claim.portion, claim.unit)
            )
            left = min(left, own - borne.in_portfolio[claim.portfolio][member])
        return max(0, left)

    def _held(self, member: str) -> int:
        return self.contributions.weight(self.step, member)

    def _as_found(self, member: str) -> int:
        """The member's contribution as it was when these claims reached it."""
        return self._held(member) + self.borne.in_all[member]

    def _losing_risks(self, members: Iterable[str]) -> dict[str, int]:
        """Each member's risk in the other currencies whose losses have reached the members.

        Where ratios were given without their risk figures, the AIP Amounts stand in for them.
        """
        losing = {
            claim.currency: claim.bidding.participants
            for claim in self.claims
            if claim.currency != self.claim.currency and (claim.outstanding or claim.borne)
        }
        stakes = [stake for participants in losing.values() for stake in participants.items()]
        is_measured = all(stake.risk is not None for _, stake in stakes)
        risks = dict.fromkeys(members, 0)
        for member, stake in stakes:
            if member in risks and is_measured:
                risks[member] += stake.risk or 0
            elif member in risks:
                risks[member] += round_half_up(self._as_found(member) * stake.ratio)
        return risks
