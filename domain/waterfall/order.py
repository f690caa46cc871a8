"""The order of recourse: Rule 15's first stages, and then the tiers that a fund's rules give."""

from collections.abc import Collection, Iterator

from domain.core.ledger import Pot
from domain.model.books import Books
from domain.model.closure import is_closed
from domain.model.default.state import Application, DefaultEvent
from domain.model.sponsorship import agents_of
from domain.rulebook.model import ALL_KINDS, LossKind, Membership, TierSource
from domain.rulebook.tiers import TierRules, tiers_of
from domain.waterfall.annex import Annex
from domain.waterfall.facts import Gate
from domain.waterfall.layers.agents import AgentBuffer, AgentResource
from domain.waterfall.layers.capped_amount import CappedAmount, SharedCappedAmount
from domain.waterfall.layers.closure import Closure
from domain.waterfall.layers.contributions import Contributions, Funded, Indemnities, Unfunded
from domain.waterfall.layers.defaulter_contribution import DefaulterContribution
from domain.waterfall.layers.distribution import Distribution
from domain.waterfall.layers.insurance import Insurance
from domain.waterfall.layers.layer import Layer, Stage
from domain.waterfall.layers.margin_cover import MarginCover
from domain.waterfall.layers.pool import NamedPool
from domain.waterfall.layers.tail import Tail
from domain.waterfall.layers.voluntary import Voluntary
from domain.waterfall.side_by_side import side_by_side
from domain.waterfall.tiers import Recourse, Replenishment, Tier

LAYER_BY_NAME: dict[str, type[Layer]] = {
    layer.name: layer
    for layer in (
        *(MarginCover, DefaulterContribution, AgentResource, CappedAmount, Insurance),
        *(Funded, Unfunded, Voluntary, Distribution, Closure, Tail),
    )
}


def layer_of(paid: Application) -> type[Layer]:
    return NamedPool if paid.pool else LAYER_BY_NAME[paid.layer]


def label_of(name: str) -> str:
    """A layer's or a pool's name, as it reads in a sentence."""
    return LAYER_BY_NAME[name].label if name in LAYER_BY_NAME else name.replace("_", " ")


class Order:
    """Reads one default's stages from the books."""

    def __init__(
        self,
        books: Books,
        default: DefaultEvent,
        first_defaulters: Collection[str] = (),
        *,
        unfailing: bool = False,
        before_calls: bool = False,
    ) -> None:
        self._books, self._default, self._rulebook = books, default, books.rulebook_of(default)
        self._first_defaulters, self._unfailing = first_defaulters, unfailing
        self._before_calls = before_calls
        self._indemnities: dict[tuple[str, Pot], Indemnities] = {}

    def defaulters_side(self) -> list[Stage]:
        books, default = self._books, self._default
        sponsored = sorted({service for service, _ in agents_of(books, default)})
        return [
            MarginCover(books, default),  # 15(a)
            *(AgentBuffer(books, default, service) for service in sponsored),  # 15(a)(iii)
            DefaulterContribution(books, default),  # 15(b)
            *(AgentResource(books, default, service) for service in sponsored),  # 15(c)
        ]

    def others(self, funds: Collection[str]) -> list[Stage]:
        """The funds go down their tiers side by side, so that each has first call on its own."""
        shared = self._rulebook.shared_capped_amount
        by_fund = {fund: self._stages_in(fund) for fund in sorted(funds)}
        return [
            *([SharedCappedAmount(self._books, self._default, shared)] if shared else []),
            *side_by_side(by_fund),
        ]

    def _stages_in(self, fund: str) -> list[Stage]:
        books, default = self._books, self._default
        tiers, annex = list(self._tiers(fund)), self._annex(fund)
        if (rules := self._rulebook.closure.get(fund)) and is_closed(books, default, fund):
            rest = rules.house_bears_rest
            if rest and rest.value and not any(isinstance(x.layers[0], Tail) for x in tiers):
                tiers.append(Tier(fund, [Tail(books, default, fund, rest.rule)], ALL_KINDS))
        particular = [
            at
            for at, tier in enumerate(tiers)
            if set(tier.kinds) != set(ALL_KINDS) or ((annex or default.gains) and tier.has_members)
        ]
        stages: list[Stage] = list(tiers)
        if particular:
            first, last = particular[0], particular[-1] + 1
            stages[first:last] = [Recourse(fund, tiers[first:last], annex)]
        if replenished := [tier for tier in tiers if tier.is_replenished]:
            place = max(
                at
                for at, stage in enumerate(stages)
                if any(isinstance(layer, Contributions) for layer in stage.layers)
            )
            stages.insert(place + 1, Replenishment(fund, replenished))
        return stages

    def _tiers(self, fund: str) -> Iterator[Tier]:
        default = self._default
        standing = self._books.peek_fund_in(default, fund).standing(default.member, default.name)
        gate, stopped = Gate.ATTRIBUTION, set[LossKind]()
        if self._before_calls:
            stopped.update(set(ALL_KINDS) - {loss.kind for loss in self._default.losses})
        for rules in tiers_of(self._rulebook, fund, standing):
            if self._before_calls and any(source.pot == "unfunded" for source in rules.sources):
                stopped.update(rules.kinds)
            if stopped.issuperset(rules.kinds):
                continue
            if not all(source.pool or source.layer == "capped_amount" for source in rules.sources):
                gate = Gate.CERTIFICATE
            layers = [self._layer(fund, rules, source, gate) for source in rules.sources]
            kinds = [kind for kind in rules.kinds if kind not in stopped]
            yield Tier(fund, layers, kinds, rules.waits_for_calls)

    def _layer(self, fund: str, tier: TierRules, source: TierSource, gate: Gate) -> Layer:
        books, default, rule = self._books, self._default, source.rule or tier.rule
        if source.pot:
            return self._contributions(str(source.service), source.pot, source.members, rule)
        if source.pool:
            return NamedPool(books, default, fund, rule, gate, source.pool)
        match source.layer:
            case "capped_amount":
                return CappedAmount(books, default, fund, rule, gate)
            case "insurance":
                return Insurance(books, default, fund, rule, self._unfailing)
            case "voluntary":
                return Voluntary(books, default, fund)
            case "loss_distribution":
                return Distribution(books, default, fund)
            case "closure":
                return Closure(books, default, fund)
        return Tail(books, default, fund, rule)

    def _contributions(
        self, service: str, pot: Pot, members: Membership, rule: str
    ) -> Contributions:
        if (service, pot) not in self._indemnities:
            self._indemnities[service, pot] = Indemnities(
                self._books, self._default, service, pot, self._first_defaulters
            )
        kind = Funded if pot == "funded" else Unfunded
        return kind(self._indemnities[service, pot], rule, members)

    def _annex(self, fund: str) -> Annex | None:
        losses = [loss for loss in self._default.losses if loss.fund == fund and loss.is_auctioned]
        return Annex(self._books, self._default, losses, self._contributions) if losses else None
