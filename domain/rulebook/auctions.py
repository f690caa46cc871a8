"""What an edition says about one fund's auctions. The mechanisms it names are in this package."""

from typing import Literal, Self

from pydantic import Field, PositiveInt, model_validator

from domain.core.values import Cited, Frozen, Id
from domain.rulebook.later import later

Pot = Literal["funded", "unfunded"]
ParticipantClass = Literal["aligned", "expected", "other"]

# Those who lose their AIP Amounts, by how they bid.
BidderClass = Literal["non_bidders", "short_bidders", "winners"]
# Those who lose what is left of their contributions, however they bid.
MemberClass = Literal["members", "joint_members", "sole_members", "losing_currencies"]
BIDDER_CLASSES = ("non_bidders", "short_bidders", "winners")


class OrderParagraph(Frozen):
    """One paragraph of an annex's order: who bears what is left of an Auction Loss, from what."""

    rule: str
    pot: Pot
    borne_by: BidderClass | MemberClass
    service: Id | None = Field(None, description="Whose contributions; else the auction's service")
    standing: ParticipantClass | None = Field(
        None, description="Only participants of this standing"
    )
    pool: Literal["own", "same_currency"] = "own"

    @property
    def from_pool(self) -> bool:
        return self.borne_by in BIDDER_CLASSES

    @model_validator(mode="after")
    def _pools_are_for_bidders(self) -> Self:
        if not self.from_pool and (self.standing or self.pool != "own"):
            raise ValueError(f"`standing` and `pool` go only with {', '.join(BIDDER_CLASSES)}")
        if self.from_pool and self.service:
            raise ValueError("an incentive pool holds contributions to the auction's service only")
        return self


class Order(Frozen):
    """How one kind of portfolio is auctioned."""

    bidders: Literal["members", "joint_members"] = "members"
    pool_of: Id | None = Field(None, description="The product whose AIP Ratios this kind takes")
    steps: tuple[OrderParagraph, ...] = Field(min_length=1)

    def standing(self, claimed: ParticipantClass) -> ParticipantClass:
        """An annex with no tier for aligned participants counts them as expected."""
        tiers = {step.standing for step in self.steps}
        return "expected" if claimed == "aligned" and "aligned" not in tiers else claimed


class CountsAs(Frozen):
    """A product that is never auctioned alone, and whose risk joins another's in one currency."""

    product: Id
    currency: Id


class Pools(Frozen):
    """How the Auction Incentive Pools are made up."""

    rule: str
    one_for_each: Literal["currency", "currency_and_category"]
    products: dict[Id, Id] = Field({}, description="Each product's contract category")
    counts_as: dict[Id, CountsAs] = Field({})
    # `by_distance` shares a short bidder's excess as the loss was shared; `by_bid` by the bids.
    short_bidders_excess: Cited[Literal["by_distance", "by_bid"]]
    rejected_bid_is_no_bid: Cited[bool]
    # Whether Unfunded Contributions left from an earlier default rank with the funded ones.
    earlier_unfunded_is_original: Cited[bool] | None = later()


class Reimbursement(Frozen):
    """One paragraph of the order in which a gain goes back to the members."""

    rule: str
    pot: Pot
    losses: Literal["market", "auction"] = Field(description="`market` includes Exchange Losses")
    service: Id | None = None


class Paragraphs(Frozen):
    """The paragraphs that events and refusals cite."""

    portfolios: str
    auction: str
    bids: str
    acceptance: str
    further_auction: str


class AuctionRules(Frozen):
    """One fund's default management annex. A mechanism that is left out does not apply."""

    service: Id
    paragraphs: Paragraphs
    hedging_costs: Cited[Literal["market", "auction"]]
    orders: dict[Id, Order] = Field(min_length=1, description="By kind of portfolio")
    pools: Pools | None = None
    gains: tuple[Reimbursement, ...] = ()
    invited_bidders: Cited[PositiveInt] | None = None
    part_bids: Cited[bool] | None = None
    direct_sale: Cited[bool] | None = None
    portfolios_combine: Cited[bool] | None = None
    first_equal_bid_wins: Cited[bool] | None = None
    # The defaulter's resources and the Capped Amount are divided between the portfolios.
    initial_resources_by_risk: Cited[bool] | None = None
    # No Auction Loss reaches the members until every portfolio is sold.
    attributed_together: Cited[bool] | None = None
    # Auctions are part of a loss distribution, every member is invited, and a direct sale is the
    # cash settlement that follows a failed auction or a lost ballot.
    during_loss_distribution: Cited[bool] | None = None

    @model_validator(mode="after")
    def _orders_have_what_they_need(self) -> Self:
        if "standard" not in self.orders:
            raise ValueError("`orders` needs one named `standard`")
        steps = [step for order in self.orders.values() for step in order.steps]
        if self.pools is None and any(step.from_pool for step in steps):
            raise ValueError("an order that ranks bidders needs `pools`")
        return self


def applies(mechanism: Cited[bool] | None) -> bool:
    return mechanism is not None and mechanism.value
