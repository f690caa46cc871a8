"""How each participant bid, and what that costs it within an Auction Incentive Pool."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from pydantic import Field

from domain.core.money import Money, pro_rata, share_within
from domain.core.values import Frozen
from domain.rulebook.auctions import BidderClass, ParticipantClass

# Every allocation asks for each ratio of each auction again.
_fraction = lru_cache(maxsize=2**14)(Fraction)


class Participant(Frozen):
    """A member's stake in one auction's pool."""

    aip_ratio: str = Field(description="An exact fraction, such as 1/3")
    standing: ParticipantClass
    risk: Money | None = Field(
        default=None, description="The risk figure behind the ratio, if recorded"
    )

    @property
    def ratio(self) -> Fraction:
        return _fraction(self.aip_ratio)


@dataclass(frozen=True)
class Bidding:
    """A closed auction: its participants, the bids that count, and the price that won."""

    participants: Mapping[str, Participant]
    bids: Mapping[str, int]
    winning_price: int

    def class_of(self, member: str) -> BidderClass:
        """Equal Bids and Out Bids rank with the winner's."""
        if member not in self.bids:
            return "non_bidders"
        return "short_bidders" if self.bids[member] < self.winning_price else "winners"

    def members(self, bidder_class: str, standing: ParticipantClass | None) -> list[str]:
        return [
            member
            for member, participant in self.participants.items()
            if self.class_of(member) == bidder_class and standing in (None, participant.standing)
        ]

    def difference(self, member: str) -> int:
        return self.winning_price - self.bids[member]


def by_distance(
    loss: int, aip_amounts: Mapping[str, int], bidding: Bidding, unit: int = 1
) -> dict[str, int]:
    """Loss Portions follow the Differences. Who runs out drops out, and the rest start again."""
    differences = {member: bidding.difference(member) for member in aip_amounts}
    return share_within(loss, aip_amounts, differences, unit)


def by_bid(
    loss: int, aip_amounts: Mapping[str, int], bidding: Bidding, unit: int = 1
) -> dict[str, int]:
    """The older annexes: one round by distance, and then any excess by the size of each bid."""
    if not aip_amounts:
        return {}
    differences = {member: bidding.difference(member) for member in aip_amounts}
    portions = pro_rata(loss, differences, unit)
    shares = {member: min(portions[member], aip_amounts[member]) for member in portions}
    # A bid of nothing has no size, so it takes only what the other bids cannot.
    for weights in ({member: abs(bid) for member, bid in bidding.bids.items()}, differences):
        room = {member: aip_amounts[member] - share for member, share in shares.items()}
        for member, more in share_within(loss - sum(shares.values()), room, weights, unit).items():
            shares[member] += more
    return {member: share for member, share in shares.items() if share}


SHORT_BIDDERS_EXCESS = {"by_distance": by_distance, "by_bid": by_bid}
