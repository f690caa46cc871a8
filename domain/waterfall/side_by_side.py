"""How a default's funds go down their tiers together, when they draw on the same money."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from domain.core.money import pro_rata
from domain.waterfall.facts import Holding
from domain.waterfall.layers.layer import Layer, Stage
from domain.waterfall.sheet import Sheet


def side_by_side(by_fund: Mapping[str, Sequence[Stage]]) -> Iterator[Stage]:
    """A stage at a time. Funds meet at a pool, and each has first call on its own members."""
    ahead = {fund: list(stages) for fund, stages in by_fund.items() if stages}
    while ahead:
        # Where each waits for another, as when they name two pools in opposite orders, none does.
        ready = [fund for fund in ahead if not _waits(fund, ahead)] or list(ahead)
        stages = {fund: ahead[fund].pop(0) for fund in ready}
        pools = [pool for stage in stages.values() for pool in _pools([stage])]
        if len(set(pools)) < len(pools):
            yield AtOnePool(stages)
        else:
            yield from stages.values()
        ahead = {fund: its for fund, its in ahead.items() if its}


def _waits(fund: str, ahead: Mapping[str, Sequence[Stage]]) -> bool:
    stage = ahead[fund][0]
    others = {name: stages for name, stages in ahead.items() if name != fund}
    pools = _pools([stage]).keys()
    if any(pools & _pools(stages[1:]).keys() for stages in others.values() if pools):
        return True
    borrowed = {x.payer for x in _holdings([stage]) if x.fund in others}
    return any(
        x.fund == name and x.payer in borrowed
        for name, stages in others.items()
        for x in _holdings(stages if borrowed else ())
    )


def _holdings(stages: Sequence[Stage]) -> Iterator[Holding]:
    return (x for stage in stages for layer in stage.layers for x in layer.holdings[:1])


def _pools(stages: Sequence[Stage]) -> dict[str, Holding]:
    return {x.pool: x for x in _holdings(stages) if x.pool}


@dataclass(frozen=True)
class AtOnePool:
    """A pool is divided between the funds pro rata to the losses that have reached it."""

    stages: Mapping[str, Stage]

    @property
    def layers(self) -> Sequence[Layer]:
        return [layer for stage in self.stages.values() for layer in stage.layers]

    def meet(self, sheet: Sheet) -> None:
        # What one fund does not need of its part is divided again between the others.
        paid = None
        while paid != (paid := sheet.taken.total()):
            self._divide(sheet)
            for stage in self.stages.values():
                stage.meet(sheet)
            sheet.allowances.clear()

    def _divide(self, sheet: Sheet) -> None:
        owed = {
            fund: sheet.owed(x for x in sheet.open_losses() if x.fund == fund)
            for fund in self.stages
        }
        for pool, holding in _pools(list(self.stages.values())).items():
            wanted = {x: owed[x] for x, stage in self.stages.items() if pool in _pools([stage])}
            if any(wanted.values()):
                parts = pro_rata(sheet.available(holding), wanted, sheet.unit(holding.fund))
                sheet.allowances.update({(pool, fund): x for fund, x in parts.items()})
