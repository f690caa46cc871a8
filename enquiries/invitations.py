"""What one member is invited to do: bid in auctions, and vote in ballots."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, date, datetime
from decimal import Decimal
from functools import cache

from domain.core.ledger import parts_of, path
from domain.core.money import Money
from domain.core.values import Proportion, Ratio
from domain.model.auctions.events import BidSubmitted
from domain.model.auctions.state import Bid, DefaultManagement
from domain.model.books import Books
from domain.model.default.state import DefaultEvent
from domain.model.sources import Sources
from domain.rulebook.auctions import BidderClass, applies
from domain.rulebook.distribution import BallotTest, LimitEffect, Method
from domain.rulebook.model import Rulebook
from enquiries.past import Past
from projections.auctions import AUCTIONS, INVITATIONS, PORTFOLIOS, Invitation
from projections.distribution import DISTRIBUTIONS
from projections.funds import MEMBERS


@dataclass(frozen=True)
class OwnAuction:
    """It tells nothing of any other member, nor the price that won."""

    default: str
    auction: str
    service: str
    currency: str
    description: str | None
    closes_at: datetime | None
    status: str
    for_sale: Proportion
    # Whether a bid may be for a part of it.
    takes_parts: bool
    is_participant: bool
    # The part of its contributions that is in the auction's incentive pool.
    at_stake: Money
    # Its own bid, and when that came if the auction is still open.
    price: Money | None
    share: Proportion | None
    received: datetime | None
    has_won: bool
    bidder_class: BidderClass | None
    # Its contributions that stand applied to the portfolio's losses.
    borne: Money


def auctions_of(then: Past, sources: Sources, member: str, *, is_itself: bool) -> list[OwnAuction]:
    """Open ones first. Only the member itself is shown a bid that is still sealed."""
    views, found = then.views, []
    its = views.get(MEMBERS, member)
    services = its.services if its and not its.default else []
    process = cache(lambda default: then.get(DefaultManagement, default))

    @cache
    def takes_parts(default: str, service: str) -> bool:
        rulebook = _rulebook(then, sources, default)
        return applies(rulebook.auctions[rulebook.fund_of(service)].part_bids)

    for key, row in sorted(views.scan(AUCTIONS), key=lambda x: x[1].opened_at, reverse=True):
        default, name = parts_of(key)
        if not (row.service in services or member in row.bids or member in row.participants):
            continue
        bid: Bid | None = row.bids.get(member)
        received = None
        if is_itself and row.status != "closed":
            bid = dict(process(default).auctions[name].bids).get(member)
            if bid and row.status == "open":
                received = _received(sources, process(default), name, member)
        invitation = views.get(INVITATIONS, key) or Invitation()
        portfolio = views.get(PORTFOLIOS, path(default, row.portfolio))
        found.append(
            OwnAuction(
                default=default,
                auction=name,
                service=row.service,
                currency=row.currency,
                description=invitation.description,
                closes_at=invitation.closes_at,
                status=row.status,
                for_sale=portfolio.unsold if portfolio else Decimal(0),
                takes_parts=row.status == "open" and takes_parts(default, row.service),
                is_participant=member in row.participants,
                at_stake=sum(row.aip_amounts.get(member, {}).values()),
                price=bid.price if bid else None,
                share=bid.share if bid else None,
                received=received,
                has_won=member in row.winners,
                bidder_class=row.classes.get(member),
                borne=portfolio.borne.get(member, 0) if portfolio and row.winners else 0,
            )
        )
    return sorted(found, key=lambda each: each.status != "open")


def _rulebook(then: Past, sources: Sources, default: str) -> Rulebook:
    books = Books(then.aggregate, sources, datetime.max.replace(tzinfo=UTC))
    return books.rulebook_of(then.get(DefaultEvent, default))


def _received(
    sources: Sources, process: DefaultManagement, auction: str, member: str
) -> datetime | None:
    for change in sources.changes(process.id, process.version):
        event = change.event
        if isinstance(event, BidSubmitted) and event.auction == auction and member in event.bids:
            return change.timestamp
    return None


@dataclass(frozen=True)
class OwnBallot:
    """An open ballot: the member's own terms as they stand, and as they would be if it carried."""

    default: str
    fund: str
    currency: str
    number: int
    rule: str | None
    closes_on: date | None
    method: Method
    limit_effect: LimitEffect
    # What it has paid that counts towards its limit.
    counted: Money
    limit: Money
    proposed_limit: Money
    # Whether what it has paid would stop counting.
    starts_afresh: bool
    cut_off: date | None
    proposed_cut_off: date | None
    # Whether some member is already at its limit.
    limit_reached: bool
    test: BallotTest
    quorum: Ratio | None
    majority: Ratio | None
    vote: bool | None


def ballots_of(then: Past, sources: Sources, member: str) -> Iterator[OwnBallot]:
    its = then.views.get(MEMBERS, member)
    for _, row in then.views.scan(DISTRIBUTIONS) if its and not its.default else ():
        ballot = row.ballots[-1] if row.ballots and not row.ended_on else None
        if ballot is None or ballot.carried is not None or member not in ballot.limits:
            continue
        rules = _rulebook(then, sources, row.defaults[0]).loss_distribution[row.fund].ballot
        yield OwnBallot(
            default=row.defaults[0],
            fund=row.fund,
            currency=row.currency,
            number=ballot.number,
            rule=ballot.rule,
            closes_on=ballot.closes_on,
            method=row.method,
            limit_effect=row.limit_effect,
            counted=row.counted.get(member, 0),
            limit=row.limits.get(member, 0),
            proposed_limit=ballot.limits[member],
            starts_afresh=rules.effect.value == "repeat",
            cut_off=row.cut_off,
            proposed_cut_off=ballot.cut_off,
            limit_reached=row.limit_reached is not None,
            test=rules.test.value,
            quorum=rules.quorum.value if rules.quorum else None,
            majority=rules.majority.value if rules.majority else None,
            vote=ballot.votes.get(member),
        )
