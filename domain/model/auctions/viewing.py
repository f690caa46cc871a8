"""The record of who has looked at an auction's sealed bids."""

from typing import ClassVar

from domain.core.aggregate import Aggregate
from domain.model.default.state import DefaultStep


class BidViews(Aggregate):
    """Named by default and auction. It stands apart, so that a look holds up no other step."""

    kind: ClassVar[str] = "bid_views"
    lasting: ClassVar[bool] = True


class BidsViewed(DefaultStep, topic="bids_viewed.v1"):
    """Whoever gave this command has been shown the bids that an open auction then had."""

    auction: str
