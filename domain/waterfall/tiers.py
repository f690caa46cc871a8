"""How a tier's sources share a loss, and how a fund's losses take their turns at the tiers."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import groupby

from domain.core.money import by_weight, share_within
from domain.core.tallies import plus
from domain.model.default.state import Loss
from domain.rulebook.model import LossKind
from domain.waterfall.annex import Annex
from domain.waterfall.facts import Holding
from domain.waterfall.gains import reimburse_before
from domain.waterfall.layers.contributions import Contributions
from domain.waterfall.layers.layer import Layer
from domain.waterfall.sheet import Sheet


@dataclass(frozen=True, eq=False)
class Tier:
    """Sources that share a loss pro rata."""

    fund: str
    layers: Sequence[Layer]
    kinds: Collection[LossKind]
    # Whether what can still be called counts, and so holds back the tiers after this.
    waits_for_calls: bool = False

    @property
    def has_members(self) -> bool:
        return any(isinstance(layer, Contributions) for layer in self.layers)

    @property
    def is_replenished(self) -> bool:
        return any(x.replenished for layer in self.layers for x in layer.holdings)

    def meet(self, sheet: Sheet) -> None:
        self.share(sheet, [loss for loss in sheet.facts.losses if loss.fund == self.fund])

    def share(self, sheet: Sheet, losses: Sequence[Loss]) -> None:
        if not (any(x.holdings for x in self.layers) and (losses := sheet.open_losses(losses))):
            return
        owed = min(layer.wanted(sheet.owed(losses)) for layer in self.layers)
        is_short = False
        parts = self._shares(sheet, owed)
        later = sum(sum(shares.values()) for shares, _ in parts)
        for layer, (shares, weights) in zip(self.layers, parts, strict=True):
            total = sum(shares.values())
            later -= total
            if isinstance(layer, Contributions):
                its = layer.by_member
                # Only a call that is awaited, or a second source, can take a share past its money.
                could_lack = self.waits_for_calls or len(self.layers) > 1
                if could_lack and any(x > sheet.available(its[name]) for name, x in shares.items()):
                    paid_in = {name: sheet.available(x) for name, x in its.items()}
                    shares = by_weight(total, paid_in, weights, sheet.unit(self.fund))
                    is_short |= sum(shares.values()) < total
                sheet.share(
                    layer.by_member,
                    layer.rule,
                    losses,
                    shares,
                    weights,
                    left_to_others=later,
                    counts_calls=self.waits_for_calls,
                )
            elif total:
                divide = sheet.divide if layer.is_initial else sheet.in_order
                for loss, part in divide(total, losses):
                    sheet.pay(layer.holdings[0], layer.rule, loss, part)
        if is_short:
            sheet.waiting.update(loss.number for loss in losses)

    def _shares(self, sheet: Sheet, owed: int) -> list[tuple[dict[str, int], dict[str, int]]]:
        """Each source's shares and weights, by party. A party in two sources is rounded once."""
        limits: list[dict[str, int]] = []
        weights: list[dict[str, int]] = []
        for layer in self.layers:
            parties = {x.member or f" {x.pool or x.layer}": x for x in layer.holdings}
            limits.append(
                {x: sheet.available(its, self._awaited(its)) for x, its in parties.items()}
            )
            weights.append(
                {
                    name: sheet.weight(x, self._awaited(x) or x.unpaid)
                    for name, x in parties.items()
                    if limits[-1][name] or (x.unpaid and sheet.available(x, x.unpaid))
                }
            )
        unit = sheet.unit(self.fund)
        is_uncapped = any(x.is_uncapped for layer in self.layers for x in layer.holdings[:1])
        self._keep_under_ceilings(sheet, limits, weights)
        if len(self.layers) == 1:
            return [(by_weight(owed, limits[0], only := Counter(weights[0]), unit), only)]
        in_all = by_weight(owed, plus(*limits), Counter(plus(*weights)), unit)
        shares: list[dict[str, int]] = [{} for _ in self.layers]
        for party, share in in_all.items():
            its_limits = {at: each.get(party, 0) for at, each in enumerate(limits)}
            by = {at: x.get(party, 0) for at, x in enumerate(weights)} if is_uncapped else None
            for at, part in share_within(share, its_limits, by, unit).items():
                shares[at][party] = part
        return [(its, Counter(by)) for its, by in zip(shares, weights, strict=True)]

    def _keep_under_ceilings(
        self, sheet: Sheet, limits: list[dict[str, int]], weights: list[dict[str, int]]
    ) -> None:
        """A member's two pots in one tier use up its period's limit in the order listed."""
        used: Counter[str | None] = Counter()
        for layer, its_limits, its_weights in zip(self.layers, limits, weights, strict=True):
            for x in layer.holdings if self.layers[1:] else ():
                if x.shares_ceiling and (member := str(x.member)) in its_weights:
                    room = sheet.headroom(x) - used[x.ceiling]
                    its_limits[member] = min(its_limits[member], room)
                    its_weights[member] = min(its_weights[member], room)
                    used[x.ceiling] += its_limits[member]

    def _awaited(self, holding: Holding) -> int:
        return holding.unpaid + holding.uncalled if self.waits_for_calls else 0


@dataclass(frozen=True)
class Replenishment:
    """Supplementary Contributions meet only what a completed default's own tiers cannot (21(a))."""

    fund: str
    tiers: Sequence[Tier]
    layers: Sequence[Layer] = ()

    def meet(self, sheet: Sheet) -> None:
        sheet.exhausted.add(self.fund)
        losses = [loss for loss in sheet.facts.losses if loss.fund == self.fund]
        for tier in self.tiers:
            tier.share(sheet, [loss for loss in losses if loss.kind in tier.kinds])


@dataclass(frozen=True)
class Recourse:
    """Tiers that depend on the loss. Each run of like losses goes through them all, in its turn."""

    fund: str
    tiers: Sequence[Tier]
    # Where it gives an Auction Loss an order of its own, in place of the members' tiers.
    annex: Annex | None

    @property
    def layers(self) -> Sequence[Layer]:
        in_tiers = [layer for tier in self.tiers for layer in tier.layers]
        return [*in_tiers, *(self.annex.layers if self.annex else ())]

    def layers_for(self, kinds: Collection[LossKind]) -> Sequence[Layer]:
        return [x for tier in self.tiers if set(kinds) & set(tier.kinds) for x in tier.layers]

    def meet(self, sheet: Sheet) -> None:
        losses = [loss for loss in sheet.facts.losses if loss.fund == self.fund]
        reaching = sheet.open_losses(losses)
        kinds = {loss.kind for loss in reaching}
        orders = {kind: [tier for tier in self.tiers if kind in tier.kinds] for kind in kinds}

        gains = [gain for gain in sheet.gains if gain.fund == self.fund]

        def likeness(loss: Loss) -> object:
            order = loss.portfolio if self.annex and loss.is_auctioned else orders[loss.kind]
            return order, [gain for gain in gains if gain.after < loss.number]

        for _, like in groupby(reaching, key=likeness):
            run = list(like)
            reimburse_before(sheet, self.fund, run[0].number)
            tiers = orders[run[0].kind]
            if self.annex and run[0].is_auctioned:
                self.annex.attribute(sheet, run[0])
                tiers = [tier for tier in tiers if not tier.has_members]
            for tier in tiers:
                tier.share(sheet, run)
        reimburse_before(sheet, self.fund, None)
