"""The figures that are no account of the ledger: what moves each, and where it is held."""

from collections.abc import Callable, Iterator

from domain.core.event import Event
from domain.core.ledger import parts_of
from domain.model.distribution.days import ChargesLevied, ChargesPaid
from domain.model.distribution.events import DistributionReturned, LiquidityReturned
from domain.model.fund.contributions import ContributionSet
from domain.model.fund.transfers import FundClosed, ServiceTransferred
from domain.model.voluntary import VoluntaryPaymentRecorded, VoluntaryPaymentsReleased
from projections.closure import VOLUNTARY
from projections.distribution import DISTRIBUTIONS
from projections.explanations.figures import Key
from projections.funds import DETERMINED
from projections.views import Views

# The events of `tallied`. Any other moves a figure only by its postings.
TALLIED = (
    ContributionSet,
    ServiceTransferred,
    ChargesLevied,
    ChargesPaid,
    DistributionReturned,
    VoluntaryPaymentRecorded,
    VoluntaryPaymentsReleased,
)
# These clear a figure of every member, and need name none.
CLEARING = (FundClosed, LiquidityReturned)


def tallied(
    event: Event, member: str, balance: Callable[[Key, str], int]
) -> Iterator[tuple[Key, str, int]]:
    """What an event adds to each such figure of a member, and in which currency."""
    match event:
        case ContributionSet() if event.member == member:
            key = Key("determined", service=event.service)
            yield key, event.currency, event.amount - balance(key, event.currency)
        case FundClosed():
            for key in (Key("determined", service=service) for service in event.heirs):
                yield key, event.currency, -balance(key, event.currency)
        case ServiceTransferred() if member in event.contributions:
            key = Key("determined", service=event.service)
            yield key, event.currency, event.contributions[member].determined
        case ChargesLevied() | ChargesPaid():
            sign = 1 if isinstance(event, ChargesLevied) else -1
            for name, amounts in (("charges", event.charges), ("liquidity", event.liquidity)):
                key = Key(name, event.default, event.fund)
                yield key, event.currency, sign * amounts.get(member, 0)
        case LiquidityReturned():
            key = Key("liquidity", event.default, event.fund)
            yield key, event.currency, -balance(key, event.currency)
        case DistributionReturned():
            key = Key("charges", event.default, event.fund)
            yield key, event.currency, -event.withdrawn.get(member, 0)
        case VoluntaryPaymentRecorded() if event.member == member and event.accepted:
            yield Key("voluntary", event.default, event.fund), event.currency, event.amount
        case VoluntaryPaymentsReleased():
            released = event.credited.get(member, 0) + event.returned.get(member, 0)
            yield Key("voluntary", event.default, event.fund), event.currency, -released


def held_tallies(views: Views, member: str) -> Iterator[tuple[Key, int]]:
    for name, amount in views.scan(DETERMINED):
        service, whose = parts_of(name)
        if whose == member:
            yield Key("determined", service=service), amount
    for name, period in views.scan(DISTRIBUTIONS):
        yield Key("charges", *parts_of(name)), period.owed.get(member, 0)
        yield Key("liquidity", *parts_of(name)), period.liquidity_owed.get(member, 0)
    for _, row in views.scan(VOLUNTARY):
        paid = row.accepted.get(member, 0) - row.released.get(member, 0)
        yield Key("voluntary", row.default, row.fund), paid
