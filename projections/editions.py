"""The editions adopted, what their changes move, and a Capped Amount that the funds share."""

from dataclasses import dataclass, field
from datetime import date

from domain.core import ledger
from domain.core.ledger import path
from domain.core.money import Money, round_half_up
from domain.core.quotation import Quotation
from domain.core.tallies import plus, positive
from domain.core.times import always_in
from domain.model.clearing_house import RulebookAdopted
from domain.model.default.attribution import LossMet, LossReopened
from domain.model.default.close_out import DefaultNoticeIssued
from domain.model.exchange_rates import FxRateSet
from domain.model.fund.transfers import FundClosed, ServiceTransferred
from domain.model.house_layers import SharedCappedAmountSet
from domain.model.member import ServicesChanged
from domain.record import Record
from domain.rulebook.model import Rulebook
from projections.balances import balance
from projections.funds import DETERMINED, FUNDS, MEMBERS
from projections.views import Table, Views, on


@dataclass(frozen=True)
class Adoption:
    rulebook: Rulebook
    day: date
    position: int


@dataclass
class SharedLayerRow:
    currency: str
    amount: Money
    # The latest default under this edition, and what it has had of the amount, by currency.
    default: str | None = None
    used: dict[str, Money] = field(default_factory=dict)


# By position.
ADOPTIONS: Table[Adoption] = Table("adoptions", Adoption)
# By default: which of the adoptions, from 0, it is under.
UNDER: Table[int] = Table("default_adoptions", int)
SHARED_LAYER: Table[SharedLayerRow] = Table("shared_capped_amount", SharedLayerRow)
# By the two currencies, in order.
RATES: Table[Quotation] = Table("exchange_rates", Quotation)

_IN_FORCE = "in_force"


@on(RulebookAdopted)
def _adopt(views: Views, record: Record[RulebookAdopted]) -> None:
    rulebook = record.data.rulebook
    adoption = Adoption(rulebook, always_in(rulebook.time_zone).day(record.time), record.position)
    views.put(ADOPTIONS, record.sequence, adoption)
    shared = rulebook.shared_capped_amount
    row = SharedLayerRow(shared.currency, shared.value) if shared else None
    views.put(SHARED_LAYER, _IN_FORCE, row)


@on(FundClosed)
def _close(views: Views, record: Record[FundClosed]) -> None:
    if views.get(FUNDS, record.data.fund):
        views.edit(FUNDS, record.data.fund).amount = 0
    for service in record.data.heirs:
        for key, _ in views.scan(DETERMINED, f"{path(service)}/"):
            views.put(DETERMINED, key, None)


@on(ServiceTransferred)
def _transfer(views: Views, record: Record[ServiceTransferred]) -> None:
    event = record.data
    views.edit(FUNDS, event.fund).amount = event.fund_amount
    for member, each in event.contributions.items():
        views.put(DETERMINED, path(event.service, member), each.determined)


@on(ServicesChanged)
def _rename(views: Views, record: Record[ServicesChanged]) -> None:
    views.edit(MEMBERS, record.data.member).services = list(record.data.services)


@on(FxRateSet)
def _rate(views: Views, record: Record[FxRateSet]) -> None:
    event = record.data
    quoted = Quotation(base=event.base, quote=event.quote, rate=event.rate)
    views.put(RATES, path(*sorted((event.base, event.quote))), quoted)


@on(SharedCappedAmountSet)
def _set(views: Views, record: Record[SharedCappedAmountSet]) -> None:
    row = views.edit(SHARED_LAYER, _IN_FORCE)
    row.currency, row.amount = record.data.currency, record.data.amount
    if record.data.default != row.default:
        row.used = {}


@on(DefaultNoticeIssued)
def _notice(views: Views, record: Record[DefaultNoticeIssued]) -> None:
    views.put(UNDER, record.data.default, record.data.adoption)
    if views.get(SHARED_LAYER, _IN_FORCE):
        row = views.edit(SHARED_LAYER, _IN_FORCE)
        row.default, row.used = record.data.default, {}


@on(LossMet, LossReopened)
def _use(views: Views, record: Record[LossMet | LossReopened]) -> None:
    event, source = record.data, record.data.application.source
    if source and event.application.layer == "capped_amount":
        row = views.get(SHARED_LAYER, _IN_FORCE)
        if row and row.default == event.default:
            change = source.amount if isinstance(event, LossMet) else -source.amount
            views.edit(SHARED_LAYER, _IN_FORCE).used = positive(
                plus(row.used, {source.currency: change})
            )


def adoptions(views: Views) -> list[Adoption]:
    """Oldest first."""
    return [adoption for _, adoption in views.scan(ADOPTIONS)]


def rulebook_of(views: Views, default: str) -> Rulebook:
    return adoptions(views)[views.get(UNDER, default) or 0].rulebook


def capped_amount_left(views: Views, fund: str, currency: str) -> int:
    """An edition gives a fund a Capped Amount of its own, or one that all the funds share."""
    return balance(views, ledger.capped_amount(fund)) + _shared_capped_amount(views, currency)


def _shared_capped_amount(views: Views, currency: str) -> int:
    """What the latest default has left of a shared Capped Amount, or 0 if no rate converts it."""
    row = views.get(SHARED_LAYER, _IN_FORCE)
    if row is None:
        return 0
    used = sum(_converted(views, x, its, row.currency) for its, x in row.used.items())
    return _converted(views, max(0, row.amount - used), row.currency, currency)


def _converted(views: Views, amount: int, source: str, target: str) -> int:
    if source == target:
        return amount
    quoted = views.get(RATES, path(*sorted((source, target))))
    return round_half_up(amount * quoted.price_of(source)) if quoted else 0
