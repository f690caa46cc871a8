"""A default's long tables as flat rows, which can be searched, sorted and paged."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime
from fractions import Fraction

from domain.core.ledger import path
from domain.core.money import Money
from domain.core.tallies import minus
from domain.core.values import Proportion
from projections.accounts import accounts
from projections.auctions import (
    AUCTIONS,
    INVITATIONS,
    PORTFOLIOS,
    AuctionRow,
    Invitation,
    of_default,
)
from projections.closure import CLOSURES, VOLUNTARY, ClosureRow
from projections.defaults import DefaultRow, steps, waterfall
from projections.distribution import DistributionRow
from projections.recoveries import afterwards
from projections.views import Views


@dataclass(frozen=True)
class Bearer:
    member: str
    borne: Money
    haircuts: Money
    voluntary: Money
    closure: Money
    recovered: Money


def bearers(views: Views, default: str, fund: str, currency: str) -> list[Bearer]:
    """Who has paid most comes first."""
    figures = waterfall(views, default, fund, currency)
    offers, closed = views.get(VOLUNTARY, path(default, fund)), views.get(CLOSURES, fund)
    final = closed.accounts if closed and closed.default == default else {}
    parts = (
        figures.borne,
        figures.haircuts,
        minus(offers.accepted, offers.released) if offers else {},
        {member: each.share_of_shortfall for member, each in final.items()},
        figures.recovered,
    )
    members = sorted({member for part in parts for member, amount in part.items() if amount})
    rows = [Bearer(member, *(part.get(member, 0) for part in parts)) for member in members]
    return sorted(rows, key=lambda x: -(x.borne + x.haircuts + x.voluntary + x.closure))


@dataclass(frozen=True)
class AccountLine:
    account: str
    kind: str | None
    status: str | None
    window_ends: datetime | None
    backup: str | None
    currency: str | None
    ported: Money
    cover: Money
    net_sum: Money | None


def account_lines(views: Views, name: str, default: DefaultRow) -> Iterator[AccountLine]:
    """A line for each of an account's currencies."""
    for account, x in accounts(views, name).items():
        cover: Counter[str] = Counter()
        for fund, amount in x.cover.items():
            cover[default.funds[fund]] += amount
        currencies: list[str | None] = [*sorted({*cover, *x.net_sums})]
        for at, currency in enumerate(currencies or [None]):
            yield AccountLine(
                *(account, x.kind, x.status, x.window_ends, x.backup, currency),
                ported=0 if at else x.ported,
                cover=cover[currency or ""],
                net_sum=x.net_sums.get(currency or ""),
            )


@dataclass(frozen=True)
class PortfolioLine:
    portfolio: str
    service: str
    holds: str
    status: str
    currency: str
    hedging_costs: Money
    loss: Money
    gain: Money


def portfolio_lines(views: Views, name: str, default: DefaultRow) -> Iterator[PortfolioLine]:
    for portfolio, x in of_default(views, PORTFOLIOS, name).items():
        holds = " ".join(filter(None, (x.terms.currency, x.terms.product))) or x.terms.kind
        currency = default.funds[x.terms.fund]
        yield PortfolioLine(
            portfolio, x.terms.service, holds, x.status, currency, x.hedging_costs, x.loss, x.gain
        )


@dataclass(frozen=True)
class AuctionLine:
    auction: str
    portfolio: str
    service: str
    description: str | None
    status: str
    opened_at: datetime
    closes_at: datetime | None
    bids_received: int
    winners: list[str]
    currency: str
    loss: Money
    gain: Money


def auction_line(views: Views, default: str, name: str, x: AuctionRow) -> AuctionLine:
    told = views.get(INVITATIONS, path(default, name)) or Invitation()
    return AuctionLine(
        *(name, x.portfolio, x.service, told.description, x.status, x.opened_at, told.closes_at),
        *(x.bids_received, list(x.winners), x.currency, x.loss, x.gain),
    )


def auction_lines(views: Views, default: str) -> list[AuctionLine]:
    """Open ones first, and then the latest."""
    rows = of_default(views, AUCTIONS, default).items()
    lines = (auction_line(views, default, name, row) for name, row in rows)
    return sorted(lines, key=lambda x: (x.status == "open", x.opened_at), reverse=True)


@dataclass(frozen=True)
class ParticipantLine:
    member: str
    standing: str | None
    aip_ratio: Fraction | None
    at_stake: Money
    price: Money | None
    share: Proportion | None
    outcome: str | None
    borne: Money


def participant_lines(views: Views, default: str, x: AuctionRow) -> list[ParticipantLine]:
    """Once the auction is won, the best bid comes first."""
    portfolio = views.get(PORTFOLIOS, path(default, x.portfolio))
    borne = portfolio.borne if portfolio and x.winners else {}
    outcomes = {**x.classes, **dict.fromkeys(x.not_accepted, "not_accepted")}
    outcomes |= dict.fromkeys(x.winners, "won")
    lines = [
        ParticipantLine(
            member,
            stake.standing if stake else None,
            stake.ratio if stake else None,
            sum(x.aip_amounts.get(member, {}).values()),
            bid.price if bid else None,
            bid.share if bid else None,
            outcomes.get(member),
            borne.get(member, 0),
        )
        for member in sorted({*x.participants, *x.bids, *borne})
        for stake, bid in [(x.participants.get(member), x.bids.get(member))]
    ]
    return sorted(lines, key=lambda y: (y.price is None, -(y.price or 0) / Fraction(y.share or 1)))


@dataclass(frozen=True)
class StepLine:
    position: int
    time: datetime
    fund: str
    loss: int
    layer: str
    rule: str | None
    currency: str
    amount: Money


def step_lines(views: Views, name: str, default: DefaultRow) -> Iterator[StepLine]:
    for x in steps(views, name):
        paid = x.application
        yield StepLine(
            *(x.position, x.time, x.fund, x.loss, paid.pool or paid.layer, paid.rule),
            *(default.funds[x.fund], paid.amount),
        )


@dataclass(frozen=True)
class CertificateLine:
    position: int
    rule: str | None
    fund: str
    currency: str
    contribution_applied: Money
    net_sum: Money
    insurance: Money


def certificate_lines(default: DefaultRow) -> Iterator[CertificateLine]:
    for each in reversed(default.certificates):
        for fund, x in each.funds.items():
            yield CertificateLine(
                *(each.position, each.rule, fund, x.currency),
                *(x.contribution_applied, x.net_sum, x.insurance),
            )


@dataclass(frozen=True)
class LimitLine:
    member: str
    limit: Money
    counted: Money
    paid: Money
    unpaid: Money


def limit_lines(x: DistributionRow) -> list[LimitLine]:
    """Who is nearest its limit comes first."""
    parts = (x.limits, x.counted, x.paid, x.unpaid)
    members = sorted({member for part in parts for member in part})
    lines = [LimitLine(member, *(part.get(member, 0) for part in parts)) for member in members]
    return sorted(lines, key=lambda each: each.limit - each.counted)


@dataclass(frozen=True)
class FinalLine:
    member: str
    share_of_shortfall: Money
    net_sum: Money
    redetermined: Money
    unsettled: Money


def final_lines(x: ClosureRow) -> list[FinalLine]:
    shares = {member: each.share_of_shortfall for member, each in x.accounts.items()}
    parts = (shares, x.net_sums, x.redetermined, x.unsettled)
    members = sorted({member for part in parts for member in part})
    return [FinalLine(member, *(part.get(member, 0) for part in parts)) for member in members]


@dataclass(frozen=True)
class RecoveryLine:
    position: int
    day: date
    fund: str
    rule: str | None
    stake: str
    payee: str | None
    currency: str
    amount: Money


def recovery_lines(views: Views, default: str) -> Iterator[RecoveryLine]:
    for x in afterwards(views, default).recoveries:
        paid: list[tuple[str, str | None, int]] = [
            (stake, payee, amount)
            for stake, its in x.repaid.items()
            for payee, amount in its.items()
        ]
        for stake, payee, amount in (*paid, ("retained", None, x.retained)):
            if amount:
                yield RecoveryLine(
                    x.position, x.day, x.fund, x.rule, stake, payee, x.currency, amount
                )
