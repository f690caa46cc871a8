"""A fund's order of recourse in words, for whoever writes or reads its rulebook."""

from collections.abc import Iterator
from dataclasses import dataclass

from domain.rulebook.model import ALL_KINDS, Membership, Rulebook, TierSource
from domain.rulebook.tiers import TierRules, tiers_of
from domain.rulebook.unfunded import UnfundedRules

_LAYERS = {
    "capped_amount": "the Capped Amount",
    "insurance": "insurance",
    "voluntary": "voluntary payments",
    "loss_distribution": "haircuts and charges",
    "closure": "the closure's cuts",
    "clearing_house": "the clearing house, for the rest",
}


@dataclass(frozen=True)
class Step:
    """Its sources share pro rata."""

    rule: str
    sources: list[str]
    # The losses that it is confined to, if it is.
    only: str | None = None


def outline(rulebook: Rulebook, fund: str) -> list[Step]:
    cited = rulebook.rules
    steps = [
        Step(cited.margin_cover, ["the Defaulter's margin cover"]),
        Step(cited.defaulter_contribution, ["the Defaulter's contribution"]),
    ]
    if shared := rulebook.shared_capped_amount:
        steps.append(Step(shared.rule, ["the Capped Amount, which the funds share"]))
    joint, sole = (tiers_of(rulebook, fund, standing) for standing in ("joint", "sole"))
    # The tiers that both kinds of Defaulter have, in the same order, are shown once.
    while joint or sole:
        standing: Membership
        if joint[:1] == sole[:1]:
            tier, standing, _ = joint.pop(0), "any", sole.pop(0)
        elif joint and (not sole or joint[0] not in sole or sole[0] in joint):
            tier, standing = joint.pop(0), "joint"
        else:
            tier, standing = sole.pop(0), "sole"
        sources = [x for source in tier.sources for x in _source(rulebook, fund, source)]
        steps.append(Step(tier.rule, sources, _only(tier, standing)))
    return steps


def _only(tier: TierRules, standing: Membership) -> str | None:
    kinds = "" if set(tier.kinds) == set(ALL_KINDS) else f"{' and '.join(tier.kinds)} losses"
    whose = "" if standing == "any" else f"a {standing} member's default"
    return " in ".join(filter(None, (kinds, whose))) or None


def _source(rulebook: Rulebook, fund: str, source: TierSource) -> Iterator[str]:
    if source.pool:
        others = [x for x, its in rulebook.funds.items() if x != fund and source.pool in its.pools]
        yield f"the pool {source.pool}" + (f", shared with {', '.join(others)}" if others else "")
    elif source.layer:
        yield _LAYERS[source.layer]
    else:
        service = str(source.service)
        whose = "members'" if source.members == "any" else f"{source.members} members'"
        where = service if (its := rulebook.fund_of(service)) == fund else f"{service} ({its} fund)"
        if source.pot == "funded":
            yield f"{whose} contributions to {where}"
        elif rules := rulebook.service(service).unfunded:
            yield f"{whose} calls in {where}: {', '.join(_limits(rules)) or 'uncapped'}"


def _limits(rules: UnfundedRules) -> Iterator[str]:
    if rules.limit:
        yield f"{rules.limit.value:f}x for one default"
    if rules.defaults_in_period and rules.period_months:
        yield f"{rules.defaults_in_period.value} defaults in {rules.period_months.value} months"
    if period := rules.period_limit:
        days = f"{period.days} days" if period.days else f"{period.business_days} business days"
        yield f"{period.value:f}x in {days}" + " with the funded sums" * period.counts_funded
        if period.extends:
            most = f" up to {period.max_months} months" if period.max_months else ""
            yield f"extended by each default{most}"
