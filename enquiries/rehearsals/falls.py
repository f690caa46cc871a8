"""Reading an imagined default's allocation: what each layer met, and which it went beyond."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from domain.model.default.payments import Payment
from domain.model.default.state import DefaultEvent, Loss
from domain.model.fund.calls import UnfundedCallMade
from domain.waterfall.allocate import Waterfall
from domain.waterfall.layers.layer import Layer
from domain.waterfall.sheet import Sheet
from domain.waterfall.tiers import Recourse


@dataclass(frozen=True)
class Result:
    applied: dict[str, int]
    uncovered: int
    # By survivor.
    borne: Counter[str]
    called: Counter[str]


@dataclass(frozen=True)
class Fall:
    """How one default's losses fall."""

    default: DefaultEvent
    waterfall: Waterfall
    sheet: Sheet

    @property
    def uncovered(self) -> int:
        return sum(self.sheet.open.values())

    def funded(self, service: str) -> int:
        payments = self.sheet.payments.items()
        return sum(
            x.amount for key, x in payments if key.name == "funded" and key.service == service
        )

    def passes(self, layer: str) -> bool:
        """Whether any loss goes beyond the last tier that has this layer in it."""
        return any(
            sum(each.parts[loss.number] for each in payments) < loss.amount
            for loss in self.default.losses
            if (payments := self.as_far_as(layer, loss)) is not None
        )

    def as_far_as(self, layer: str, loss: Loss) -> list[Payment] | None:
        """What meets a loss down to a layer's last tier. None if its order has no such layer."""
        tiers = [{(_name(x), x.rule) for x in tier} for tier in self._tiers(loss)]
        places = [at for at, tier in enumerate(tiers) if any(name == layer for name, _ in tier)]
        if not places:
            return None
        later = set().union(*tiers[places[-1] + 1 :]).difference(*tiers[: places[-1] + 1])
        return [
            payment
            for payment in self.sheet.payments.values()
            if (paid := payment.applications.get(loss.number))
            and (paid.name, paid.rule) not in later
        ]

    def _tiers(self, loss: Loss) -> Iterator[Sequence[Layer]]:
        for stage in self.waterfall.stages:
            if isinstance(stage, Recourse):
                yield from (tier.layers for tier in stage.tiers if loss.kind in tier.kinds)
            else:
                yield stage.layers


def _name(layer: Layer) -> str:
    return next((x.pool for x in layer.holdings[:1] if x.pool), layer.name)


def result_of(
    falls: Sequence[Fall], calls: Sequence[UnfundedCallMade], order: Sequence[str]
) -> Result:
    applied: Counter[str] = Counter()
    borne: Counter[str] = Counter()
    called: Counter[str] = Counter()
    for fall in falls:
        for key, payment in fall.sheet.payments.items():
            applied[key.name] += payment.amount
            borne.update(payment.shares)
    for call in calls:
        called.update(call.called)
    in_order = {layer: applied[layer] for layer in order if applied[layer]}
    return Result(in_order, sum(fall.uncovered for fall in falls), borne, called)
