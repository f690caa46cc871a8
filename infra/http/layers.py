"""A waterfall's layers as a page draws them."""

from dataclasses import dataclass

from domain.core.money import Money
from projections.defaults import FundWaterfall, steps
from projections.views import Views

_LAYERS = {
    "margin_cover": ("Defaulter's margin", "defaulter"),
    "defaulter_contribution": ("Defaulter's contribution", "defaulter"),
    "agent_resource": ("Agents' resources", "defaulter"),
    "capped_amount": ("Capped Amount", "house"),
    "insurance": ("Insurance", "house"),
    "funded": ("Members' funded", "members"),
    "unfunded": ("Members' unfunded", "members"),
    "voluntary": ("Voluntary payments", "beyond"),
    "closure": ("Service closure", "beyond"),
    "clearing_house": ("Clearing house", "house"),
}


@dataclass(frozen=True)
class LayerPaid:
    layer: str
    label: str
    # Whose money it is.
    side: str
    rules: list[str]
    amount: Money


def label(layer: str) -> str:
    return _LAYERS[layer][0] if layer in _LAYERS else layer.replace("_", " ").capitalize()


def layers_paid(views: Views, default: str, fund: str, figures: FundWaterfall) -> list[LayerPaid]:
    rules: dict[str, dict[str, None]] = {layer: {} for layer in figures.applied}
    for step in steps(views, default):
        if step.fund == fund and step.application.rule and step.application.layer in rules:
            rules[step.application.layer][step.application.rule] = None
    return [
        LayerPaid(x, label(x), _LAYERS.get(x, ("", "beyond"))[1], list(rules[x]), amount)
        for x, amount in figures.applied.items()
    ]
