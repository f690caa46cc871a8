"""Who would pay what: the figures that a command would change, before and after it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from consumers.log import chain
from consumers.log.replay import follow
from consumers.log.store import Store
from domain.core.aggregate import Change
from domain.core.money import Money
from domain.record import read_record
from projections.closure import CLOSURES, VOLUNTARY
from projections.defaults import DEFAULTS, waterfall
from projections.distribution import DISTRIBUTIONS
from projections.editions import capped_amount_left
from projections.funds import FUNDS, holdings
from projections.views import Views


class _Figure(NamedTuple):
    name: str
    currency: str
    fund: str | None = None
    default: str | None = None
    service: str | None = None
    member: str | None = None


@dataclass(frozen=True)
class Movement:
    """`figure` is named as in the state document. A layer's is `applied.` and the layer's name.

    `cash` is what a member pays in, or is paid if it is negative.
    """

    figure: str
    currency: str
    fund: str | None
    default: str | None
    service: str | None
    member: str | None
    before: Money
    after: Money


def impact(views: Views, store: Store, changes: Sequence[Change]) -> list[Movement]:
    """The views are left as they would be after the changes, so they must not be kept."""
    before = figures(views)
    messages = chain.messages(changes, views.position)
    rows, _ = chain.link(messages, views.head, "trial", None, changes[0].timestamp, b"")
    for row in rows:
        follow(views, read_record(row.state, row.topic, row.position), store)
    return movements(before, figures(views) | _cash(changes))


def figures(views: Views) -> dict[_Figure, int]:
    return dict(_figures(views))


def movements(before: dict[_Figure, int], after: dict[_Figure, int]) -> list[Movement]:
    return [
        Movement(*figure, before.get(figure, 0), after.get(figure, 0))
        for figure in after | before
        if before.get(figure, 0) != after.get(figure, 0)
    ]


def _figures(views: Views) -> Iterator[tuple[_Figure, int]]:
    for default, row in views.scan(DEFAULTS):
        for fund, currency in row.funds.items():
            its, here = (
                waterfall(views, default, fund, currency),
                _Figure("", currency, fund, default),
            )
            totals = {"loss": its.loss, "surplus": its.surplus}
            totals |= {f"applied.{layer}": amount for layer, amount in its.applied.items()}
            for name, amount in (totals | {"uncovered": its.uncovered}).items():
                yield here._replace(name=name), amount
            for name in ("borne", "haircuts", "recovered"):
                yield from _by_member(here._replace(name=name), vars(its)[name])
    for fund, its_fund in views.scan(FUNDS):
        currency = its_fund.currency
        yield _Figure("amount", currency, fund), its_fund.amount
        yield _Figure("capped_amount", currency, fund), capped_amount_left(views, fund, currency)
        for service in its_fund.services:
            for member, holding in holdings(views, fund, service).items():
                for name, amount in vars(holding).items():
                    yield _Figure(name, currency, fund, None, service, member), amount
    for _, x in views.scan(DISTRIBUTIONS):
        yield from _by_member(_Figure("charges_due", x.currency, x.fund, x.defaults[0]), x.unpaid)
    for _, z in views.scan(VOLUNTARY):
        yield from _by_member(_Figure("voluntary", z.currency, z.fund, z.default), z.accepted)
    for _, y in views.scan(CLOSURES):
        yield from _by_member(_Figure("final_net_sum", y.currency, y.fund, y.default), y.unsettled)


def _by_member(figure: _Figure, amounts: dict[str, int]) -> Iterator[tuple[_Figure, int]]:
    return ((figure._replace(member=member), amount) for member, amount in amounts.items())


def _cash(changes: Sequence[Change]) -> dict[_Figure, int]:
    paid: Counter[_Figure] = Counter()
    for event in (change.event for change in changes):
        for each in event.cash():
            figure = _Figure("cash", vars(event)["currency"], None, None, each.service, each.member)
            paid[figure] += each.amount
    return dict(paid)
