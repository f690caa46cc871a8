"""A default's tables, a page at a time."""

from collections import Counter
from dataclasses import dataclass, replace
from datetime import datetime
from functools import partial
from itertools import groupby

from fastapi import Response

from domain.core.ledger import path
from domain.core.money import Money
from enquiries.authors import Author, Authors
from infra.http.asking import Reading, found, staff_routes
from infra.http.paging import Paging, Rows
from infra.http.problems import not_found
from projections import listings as of
from projections.auctions import AUCTIONS
from projections.closure import CLOSURES
from projections.defaults import DEFAULTS, waterfall
from projections.distribution import distributions
from projections.recoveries import LossRow, losses
from projections.timeline import Moment, timeline

routes = staff_routes("Lists")

LONGEST_RUN = 5


@dataclass(frozen=True)
class DefaultLine:
    default: str
    member: str
    fund: str
    currency: str
    loss: Money
    borne: Money
    uncovered: Money


@routes.get("/lists/defaults", response_model=Rows[DefaultLine])
def list_defaults(reading: Reading, paging: Paging) -> Response:
    """Each default in each of its funds."""
    with reading.views() as views:
        lines = [
            DefaultLine(name, row.member, fund, ccy, x.loss, sum(x.borne.values()), x.uncovered)
            for name, row in views.scan(DEFAULTS)
            for fund, ccy in row.funds.items()
            for x in [waterfall(views, name, fund, ccy)]
        ]
        return paging.reply(views.position, DefaultLine, lines)


@routes.get("/lists/bearers", response_model=Rows[of.Bearer])
def list_bearers(default: str, fund: str, reading: Reading, paging: Paging) -> Response:
    """What a default has cost each member in one fund."""
    with reading.views() as views:
        if not (currency := found(views, DEFAULTS, "default", default).funds.get(fund)):
            raise not_found("fund", fund)
        return paging.reply(views.position, of.Bearer, of.bearers(views, default, fund, currency))


@routes.get("/lists/losses", response_model=Rows[LossRow])
def list_losses(default: str, reading: Reading, paging: Paging) -> Response:
    """A default's losses, as last revised."""
    with reading.views() as views:
        found(views, DEFAULTS, "default", default)
        return paging.reply(views.position, LossRow, losses(views, default))


@routes.get("/lists/accounts", response_model=Rows[of.AccountLine])
def list_accounts(default: str, reading: Reading, paging: Paging) -> Response:
    """The Defaulter's accounts."""
    with reading.views() as views:
        lines = of.account_lines(views, default, found(views, DEFAULTS, "default", default))
        return paging.reply(views.position, of.AccountLine, list(lines))


@routes.get("/lists/portfolios", response_model=Rows[of.PortfolioLine])
def list_portfolios(default: str, reading: Reading, paging: Paging) -> Response:
    """A default's portfolios."""
    with reading.views() as views:
        lines = of.portfolio_lines(views, default, found(views, DEFAULTS, "default", default))
        return paging.reply(views.position, of.PortfolioLine, list(lines))


@routes.get("/lists/auctions", response_model=Rows[of.AuctionLine])
def list_auctions(default: str, reading: Reading, paging: Paging) -> Response:
    """A default's auctions."""
    with reading.views() as views:
        found(views, DEFAULTS, "default", default)
        return paging.reply(views.position, of.AuctionLine, of.auction_lines(views, default))


@routes.get("/lists/participants", response_model=Rows[of.ParticipantLine])
def list_participants(default: str, auction: str, reading: Reading, paging: Paging) -> Response:
    """An auction's participants, with their bids once it is won."""
    with reading.views() as views:
        row = found(views, AUCTIONS, "auction", path(default, auction))
        lines = of.participant_lines(views, default, row)
        return paging.reply(views.position, of.ParticipantLine, lines)


@routes.get("/lists/certificates", response_model=Rows[of.CertificateLine])
def list_certificates(default: str, reading: Reading, paging: Paging) -> Response:
    """A default's certificates of net sums, the latest first."""
    with reading.views() as views:
        lines = of.certificate_lines(found(views, DEFAULTS, "default", default))
        return paging.reply(views.position, of.CertificateLine, list(lines))


@routes.get("/lists/applications", response_model=Rows[of.StepLine])
def list_applications(default: str, reading: Reading, paging: Paging) -> Response:
    """Each payment by a layer towards a loss. One that was taken back is negative."""
    with reading.views(with_history=True) as views:
        lines = of.step_lines(views, default, found(views, DEFAULTS, "default", default))
        return paging.reply(views.position, of.StepLine, list(lines))


@routes.get("/lists/limits", response_model=Rows[of.LimitLine])
def list_limits(default: str, fund: str, reading: Reading, paging: Paging) -> Response:
    """Each member's limit in a loss distribution, and what it has paid."""
    with reading.views() as views:
        found(views, DEFAULTS, "default", default)
        rows = [each for each in distributions(views, default) if each.fund == fund]
        lines = [line for row in rows for line in of.limit_lines(row)]
        return paging.reply(views.position, of.LimitLine, lines)


@routes.get("/lists/final-accounts", response_model=Rows[of.FinalLine])
def list_final_accounts(fund: str, reading: Reading, paging: Paging) -> Response:
    """Each member's final net sum in a fund that has closed."""
    with reading.views() as views:
        lines = of.final_lines(found(views, CLOSURES, "closure of", fund))
        return paging.reply(views.position, of.FinalLine, lines)


@routes.get("/lists/recoveries", response_model=Rows[of.RecoveryLine])
def list_recoveries(default: str, reading: Reading, paging: Paging) -> Response:
    """Whom a default's recoveries have repaid, and for what."""
    with reading.views() as views:
        found(views, DEFAULTS, "default", default)
        return paging.reply(
            views.position, of.RecoveryLine, list(of.recovery_lines(views, default))
        )


@dataclass(frozen=True)
class TimelineLine:
    """One command, or a run of them. `amount` is given where all its events are of one type."""

    # Those of its first and last events.
    position: int
    last: int
    time: datetime
    # How many there are of each type.
    events: dict[str, int]
    # The names that all of them share.
    about: dict[str, str]
    rule: str | None
    currency: str | None
    amount: Money | None
    author: Author
    commands: int = 1


@routes.get("/lists/timeline", response_model=Rows[TimelineLine])
def list_timeline(default: str, reading: Reading, paging: Paging) -> Response:
    """A default's commands, the latest first, each with who gave it and who approved it.

    Unless it is searched or sorted, a long run of one kind by one person makes one row.
    """
    with reading.past(with_history=True) as then:
        found(then.views, DEFAULTS, "default", default)
        commands = [list(its) for _, its in groupby(timeline(then.views, default), _command_of)]
        authors, lines = Authors(then), list[TimelineLine]()
        for kind, its in groupby(commands, partial(_kind_of_run, authors.approvers)):
            run = list(its)
            if kind and len(run) > LONGEST_RUN and not (paging.search or paging.sort):
                line = _command([moment for command in run for moment in command])
                by = None if run[0][0].restates else line.author.by
                lines.append(replace(line, commands=len(run), author=Author(by)))
            else:
                lines += map(_command, run)
        return paging.reply(
            then.views.position,
            TimelineLine,
            lines[::-1],
            lambda x: (
                x if x.commands > 1 else replace(x, author=authors.of(x.position, x.author.by))
            ),
        )


def _kind_of_run(approvers: set[str | None], command: list[Moment]) -> object:
    """An approved step always has its own row."""
    x = command[0]
    is_alone = len(command) > 1 or (x.by in approvers and not x.restates)
    return None if is_alone else (x.event, x.by, x.day, x.about.get("auction"), bool(x.restates))


def _command_of(x: Moment) -> object:
    """A correction does not say which sealed commands it restates, but each has one event."""
    return x.command, x.restates, x.position if x.event == "bid_submitted" else None


def _command(moments: list[Moment]) -> TimelineLine:
    first, events = moments[0], Counter(each.event for each in moments)
    is_one_sum = len(events) == 1 and {each.currency for each in moments} == {first.currency}
    named = {kind: {x.about[kind] for x in moments if kind in x.about} for kind in first.about}
    return TimelineLine(
        position=first.position,
        last=moments[-1].position,
        time=first.time,
        events=dict(events),
        about={kind: name for kind, name in first.about.items() if len(named[kind]) == 1},
        rule=first.rule if len({each.rule for each in moments}) == 1 else None,
        currency=first.currency if is_one_sum else None,
        amount=sum(x.amount or 0 for x in moments) if is_one_sum and first.currency else None,
        author=Author(first.by),
    )
