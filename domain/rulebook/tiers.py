"""A fund's order of recourse after the Defaulter's own resources, however its rulebook gives it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from domain.core.values import is_set
from domain.rulebook.model import (
    ALL_KINDS,
    FundRules,
    LossKind,
    Membership,
    Rulebook,
    TierSource,
    Tranche,
)


@dataclass(frozen=True)
class TierRules:
    rule: str
    # A contribution's source names its service.
    sources: Sequence[TierSource]
    kinds: tuple[LossKind, ...] = ALL_KINDS
    # Whether what can still be called counts, and so holds back the tiers after this.
    waits_for_calls: bool = False


def tiers_of(rulebook: Rulebook, fund: str, defaulter: Membership) -> list[TierRules]:
    rules = rulebook.fund(fund)
    if rules.waterfall:
        tiers = list(_as_listed(rules, defaulter))
    else:
        tiers = list(_under_rule_15(rulebook, rules, defaulter))
    named = {source.layer for tier in tiers for source in tier.sources}
    processes = []
    closure = rulebook.closure.get(fund)
    if closure and closure.voluntary_days and "voluntary" not in named:
        processes.append(_one(TierSource(layer="voluntary"), closure.voluntary_days.rule))
    if (distribution := rulebook.loss_distribution.get(fund)) and "loss_distribution" not in named:
        processes.append(_one(TierSource(layer="loss_distribution"), distribution.method.rule))
    if closure and "closure" not in named:
        processes.append(_one(TierSource(layer="closure"), closure.method.rule))
    tail = rules.house_bears_tail
    if tail and tail.value and "clearing_house" not in named:
        # The tail leaves nothing for a closure to share, unless the house has limited it.
        place = len(processes) - (closure is not None and "closure" not in named)
        processes.insert(place, _one(TierSource(layer="clearing_house"), tail.rule))
    return [*tiers, *processes]


@lru_cache(1024)
def _as_source(tranche: Tranche) -> TierSource:
    return TierSource(**dict(tranche))


def _one(source: TierSource, rule: str) -> TierRules:
    return TierRules(rule, [source])


def _as_listed(rules: FundRules, defaulter: Membership) -> Iterator[TierRules]:
    for tier in rules.waterfall:
        if tier.defaulter in ("any", defaulter):
            sources = [
                source.model_copy(update={"service": service})
                for source in tier.sources
                for service in (
                    rules.services if source.pot and not source.service else [source.service]
                )
            ]
            yield TierRules(tier.rule, sources, tier.kinds, waits_for_calls=True)


def _under_rule_15(
    rulebook: Rulebook, rules: FundRules, defaulter: Membership
) -> Iterator[TierRules]:
    cited = rulebook.rules
    if not rulebook.shared_capped_amount:
        yield _one(TierSource(layer="capped_amount"), cited.capped_amount or cited.indemnity)
    yield _one(TierSource(layer="insurance"), cited.insurance or cited.indemnity)
    orders: dict[tuple[Tranche, ...], tuple[LossKind, ...]] = {}
    for kind in ALL_KINDS:
        if any(kind in service.loss_kinds for service in rules.services.values()):
            tranches = rules.tranches(kind, defaulter)
            orders[tranches] = (*orders.get(tranches, ()), kind)
    # Only the house's own tail waits for a call: haircuts and a closure have their own triggers.
    waits = is_set(rules.house_bears_tail)
    for tranches, kinds in orders.items():
        sources = [_as_source(each) for each in tranches]
        pooled = [x for x in sources if x.pot == "funded" and is_set(rules.pooled)]
        for its in ([pooled] if pooled else []) + [[x] for x in sources if x not in pooled]:
            yield TierRules(str(its[0].rule), its, kinds if len(orders) > 1 else ALL_KINDS, waits)
