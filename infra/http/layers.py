"""A waterfall's layers as a page draws them: named by the domain, and in the rulebook's order."""

from dataclasses import dataclass
from typing import Literal

from domain.core.ledger import POTS
from domain.core.money import Money
from domain.model.clearing_house import ClearingHouse
from domain.model.fund.state import DefaultFund
from domain.rulebook.tiers import tiers_of
from domain.waterfall.order import label_of
from enquiries.past import Past
from infra.http.asking import found
from projections.defaults import DEFAULTS, FundWaterfall, steps

Side = Literal["defaulter", "house", "members", "beyond"]

_DEFAULTERS = ("margin_cover", "defaulter_contribution", "agent_resource")
_BEYOND_THE_FUND = ("voluntary", "loss_distribution", "closure")


@dataclass(frozen=True)
class LayerPaid:
    layer: str
    label: str
    # Whose money it is.
    side: Side
    # Those under which it has paid.
    rules: list[str]
    amount: Money


def label(layer: str) -> str:
    words = f"members' {label_of(layer)}" if layer in POTS else label_of(layer).removeprefix("the ")
    return words[:1].upper() + words[1:]


def _side(layer: str) -> Side:
    if layer in _DEFAULTERS:
        return "defaulter"
    return "members" if layer in POTS else "beyond" if layer in _BEYOND_THE_FUND else "house"


def layers_paid(then: Past, default: str, fund: str, figures: FundWaterfall) -> list[LayerPaid]:
    """Each that has paid, and each of the fund's tiers that has yet to."""
    views, row = then.views, found(then.views, DEFAULTS, "default", default)
    # Found by its name, which saves loading the default itself.
    rulebook = {x.edition: x for x in then.get(ClearingHouse).rulebooks}[row.edition]
    tiers = [
        str(source.pool or source.pot or source.layer)
        for tier in tiers_of(rulebook, fund, then.get(DefaultFund, fund).standing(row.member))
        for source in tier.sources
    ]
    paid = [layer for layer, amount in figures.applied.items() if amount]
    # A Capped Amount that the funds share is in no fund's tiers, and comes before them.
    first = [x for x in paid if x not in tiers and x in (*_DEFAULTERS, "capped_amount")]
    rules: dict[str, dict[str, None]] = {layer: {} for layer in (*first, *tiers, *paid)}
    for step in steps(views, default):
        x = step.application
        if step.fund == fund and x.rule and (name := x.pool or x.layer) in rules:
            rules[name][x.rule] = None
    return [
        LayerPaid(layer, label(layer), _side(layer), list(its), figures.applied.get(layer, 0))
        for layer, its in rules.items()
    ]
