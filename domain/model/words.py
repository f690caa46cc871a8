"""Layers and shares as they read in a sentence. An explanation needs these, and not the rules."""

from fractions import Fraction

_LABELS = {
    "margin_cover": "Margin Cover",
    "defaulter_contribution": "the Defaulter's contribution",
    "agent_resource": "the Agent Members' resources",
    "capped_amount": "the Capped Amount",
    "funded": "funded contributions",
    "unfunded": "unfunded contributions",
    "voluntary": "voluntary payments",
    "loss_distribution": "haircuts and charges",
    "closure": "the closure's cuts",
    "clearing_house": "the clearing house",
}


def label_of(name: str) -> str:
    """Of a layer or a pool."""
    return _LABELS.get(name, name.replace("_", " "))


def percent(share: Fraction) -> str:
    """Rounded down, so that a share just under a trigger never reads as the trigger."""
    whole, hundredths = divmod(int(share * 10_000), 100)
    return f"{whole}.{hundredths:02d}".rstrip("0").rstrip(".") + "%"
