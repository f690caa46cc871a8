"""Each default: its certificates, and its waterfall in total and step by step."""

from dataclasses import dataclass, field
from datetime import date, datetime

from domain.core import ledger
from domain.core.ledger import DEFAULTERS_SIDE, HOUSE_ACCOUNT, LAST_RESORTS, LAYERS, POTS, path
from domain.core.money import Money
from domain.core.tallies import minus
from domain.model.default.attribution import LossMet, LossReopened
from domain.model.default.certificates import CertifiedSums, Rule19CertificateIssued
from domain.model.default.close_out import DefaultNoticeIssued
from domain.model.default.state import Application
from domain.model.fund.indemnities import DefaultManagementCompleted
from domain.record import Record
from projections.balances import balance, balances_under
from projections.editions import adoptions
from projections.views import Table, Views, on


@dataclass(frozen=True)
class Certificate:
    rule: str | None
    position: int
    funds: dict[str, CertifiedSums]


@dataclass
class DefaultRow:
    member: str
    ground: str
    noticed_on: date
    edition: str
    # Each fund's currency.
    funds: dict[str, str]
    certificates: list[Certificate] = field(default_factory=list)
    completed_on: dict[str, date] = field(default_factory=dict)
    # For each fund that has a `waterfall` of its own: its pools and layers, in order.
    order: dict[str, list[str]] = field(default_factory=dict)


@dataclass(frozen=True)
class WaterfallStep:
    position: int
    time: datetime
    fund: str
    loss: int
    application: Application


@dataclass(frozen=True)
class FundWaterfall:
    """Who has paid what for one default in one fund."""

    currency: str
    loss: Money
    uncovered: Money
    applied: dict[str, Money]
    borne: dict[str, Money]
    haircuts: dict[str, Money]
    recovered: dict[str, Money]
    # The house account's Margin Cover that no loss has used.
    surplus: Money


DEFAULTS: Table[DefaultRow] = Table("defaults", DefaultRow)
# By default, then position.
STEPS: Table[WaterfallStep] = Table("waterfall", WaterfallStep, history=True)


@on(DefaultNoticeIssued)
def _notice(views: Views, record: Record[DefaultNoticeIssued]) -> None:
    event = record.data
    row = DefaultRow(event.member, event.ground, event.day, event.edition, dict(event.funds))
    rulebook = adoptions(views)[event.adoption].rulebook
    for fund in event.funds:
        sources = (x for tier in rulebook.funds[fund].waterfall for x in tier.sources)
        if names := [str(x.pool or x.pot or x.layer) for x in sources]:
            row.order[fund] = names
    views.put(DEFAULTS, event.default, row)


@on(Rule19CertificateIssued)
def _certificate(views: Views, record: Record[Rule19CertificateIssued]) -> None:
    certificate = Certificate(record.data.rule, record.position, record.data.funds)
    views.edit(DEFAULTS, record.data.default).certificates.append(certificate)


@on(DefaultManagementCompleted)
def _completion(views: Views, record: Record[DefaultManagementCompleted]) -> None:
    views.edit(DEFAULTS, record.data.default).completed_on[record.data.fund] = record.data.day


@on(LossMet, history=True)
def _step(views: Views, record: Record[LossMet]) -> None:
    event = record.data
    step = WaterfallStep(record.position, record.time, event.fund, event.loss, event.application)
    views.put(STEPS, path(event.default, record.sequence), step)


@on(LossReopened, history=True)
def _step_back(views: Views, record: Record[LossReopened]) -> None:
    """A reversal is a step with negative amounts, so the steps still add up to the waterfall."""
    event, undone = record.data, record.data.application
    source = undone.source and undone.source.model_copy(update={"amount": -undone.source.amount})
    back = {"amount": -undone.amount, "shares": minus({}, undone.shares), "source": source}
    application = undone.model_copy(update=back | {"rule": event.rule})
    step = WaterfallStep(record.position, record.time, event.fund, event.loss, application)
    views.put(STEPS, path(event.default, record.sequence), step)


def steps(views: Views, default: str) -> list[WaterfallStep]:
    return [step for _, step in views.scan(STEPS, f"{path(default)}/")]


def waterfall(views: Views, default: str, fund: str, currency: str) -> FundWaterfall:
    row = views.get(DEFAULTS, default)
    order = row.order.get(fund, ()) if row else ()
    applied: dict[str, int] = dict.fromkeys((*DEFAULTERS_SIDE, *order, *LAYERS), 0)
    borne: dict[str, int] = {}
    for (layer, *whose), amount in balances_under(views, "applied", default, fund).items():
        applied[layer] = applied.get(layer, 0) + amount
        if layer in POTS:
            borne[whose[0]] = borne.get(whose[0], 0) + amount

    def by_member(root: str) -> dict[str, int]:
        return {name[0]: each for name, each in balances_under(views, root, default, fund).items()}

    loss = balance(views, ledger.loss(default, fund))
    return FundWaterfall(
        currency=currency,
        loss=loss,
        uncovered=loss - sum(applied.values()),
        applied={
            name: x for name, x in applied.items() if x or name in order or name not in LAST_RESORTS
        },
        borne=dict(sorted(borne.items())),
        haircuts=by_member("haircut"),
        recovered=by_member("recovered"),
        surplus=balance(views, ledger.margin_cover(default, fund, HOUSE_ACCOUNT)),
    )
