"""What is wrong with a fund's own `waterfall`, and what is lawful in it but unusual."""

from collections.abc import Iterator
from itertools import product

from domain.core.errors import suggestion
from domain.rulebook.model import FundRules, Membership, Rulebook, TierSource, WaterfallTier
from domain.rulebook.tiers import tiers_of

# A place in the rulebook, and what is wrong there.
Inconsistency = tuple[tuple[str | int, ...], str]

_SECTIONS = {"voluntary": "closure", "closure": "closure", "loss_distribution": "loss_distribution"}


def waterfall_faults(rulebook: Rulebook, name: str) -> Iterator[Inconsistency]:
    fund, place = rulebook.funds[name], ("funds", name, "waterfall")
    faults = [
        ((*place, at, "sources", number), cause)
        for at, tier in enumerate(fund.waterfall)
        for number, source in enumerate(tier.sources)
        for cause in _of_source(rulebook, name, source)
    ]
    yield from faults
    if faults:
        return
    seen: dict[tuple[str | None, ...], int] = {}
    for at, tier in enumerate(fund.waterfall):
        for number, source in enumerate(tier.sources):
            reach = _reach(fund, tier, source)
            if earlier := [seen[each] for each in reach if each in seen]:
                cause = f"{_named(source)} is already in tier {min(earlier) + 1}"
                yield (*place, at, "sources", number), cause
            seen |= dict.fromkeys(reach, at)
        if len({_is_uncapped(rulebook, x) for x in _by_service(fund, tier)}) > 1:
            cause = (
                "a call with no limit has no size to share by; give it a `limit`, or its own tier"
            )
            yield (*place, at), cause
    for service, rules in fund.services.items():
        if rules.unfunded and not any(each[:2] == ("unfunded", service) for each in seen):
            lent = (
                x for other in rulebook.funds.values() for t in other.waterfall for x in t.sources
            )
            if not any((x.pot, x.service) == ("unfunded", service) for x in lent):
                yield place, f"no tier takes the unfunded contributions of {service}"
    if fund.pooled:
        yield ("funds", name, "pooled"), "goes with `recourse`; put the pots in one tier instead"


def _of_source(rulebook: Rulebook, name: str, source: TierSource) -> Iterator[str]:
    fund = rulebook.funds[name]
    if source.service and source.service not in rulebook.services:
        yield f"{source.service} is not a service{suggestion(source.service, rulebook.services)}"
        return
    for other, its in rulebook.funds.items():
        is_shared = source.pool in its.pools or source.service in its.services
        if is_shared and its.currency != fund.currency:
            whose = f"{other} holds it in {its.currency}"
            yield f"{_named(source)} cannot meet a loss in {fund.currency}: {whose}"
    services = [source.service] if source.service else list(fund.services)
    if source.pot == "unfunded" and not any(rulebook.service(x).unfunded for x in services):
        yield f"nothing can be called: give {' or '.join(services)} an `unfunded` section"
    section = _SECTIONS.get(source.layer or "")
    if section and name not in getattr(rulebook, section):
        yield f"{source.layer} needs rules for {name} under `{section}`"
    if source.layer == "capped_amount" and rulebook.shared_capped_amount:
        yield "the `shared_capped_amount` already comes before every tier"


def _named(source: TierSource) -> str:
    if source.pot:
        return f"the {source.pot} pot" + (f" of {source.service}" if source.service else "")
    return f"the pool {source.pool}" if source.pool else str(source.layer)


def _either(membership: Membership) -> tuple[Membership, ...]:
    return ("joint", "sole") if membership == "any" else (membership,)


def _reach(
    fund: FundRules, tier: WaterfallTier, source: TierSource
) -> list[tuple[str | None, ...]]:
    """Each kind of money that a source gives, to each kind of loss."""
    services = list(fund.services) if source.pot and not source.service else [source.service]
    money = [source.pool or source.pot or source.layer]
    return list(
        product(money, services, _either(source.members), tier.kinds, _either(tier.defaulter))
    )


def _by_service(fund: FundRules, tier: WaterfallTier) -> Iterator[TierSource]:
    for source in tier.sources:
        for service in fund.services if source.pot and not source.service else [source.service]:
            if (
                source.pot != "unfunded"
                or service not in fund.services
                or fund.services[service].unfunded
            ):
                yield source.model_copy(update={"service": service})


def _is_uncapped(rulebook: Rulebook, source: TierSource) -> bool:
    rules = rulebook.service(str(source.service)).unfunded if source.pot == "unfunded" else None
    return rules is not None and not rules.is_capped


def doubts(rulebook: Rulebook) -> Iterator[tuple[str, Inconsistency]]:
    """Each with a code. EMIR's Articles 43 and 45 would forbid the first two."""
    for name, fund in rulebook.funds.items():
        for service, rules in fund.services.items():
            if rules.unfunded and not rules.unfunded.is_capped:
                cause = f"calls in {service} are uncapped: there is no `limit` or `period_limit`"
                yield "uncapped_call", (("funds", name, "services", service, "unfunded"), cause)
        if not fund.waterfall:
            continue
        place = ("funds", name, "waterfall")
        if not rulebook.shared_capped_amount and _members_come_first(rulebook, name):
            cause = f"no money of the house's own stands ahead of the members' in {name}"
            yield "no_house_money_first", (place, cause)
        taken = {
            x.service
            for tier in fund.waterfall
            for x in _by_service(fund, tier)
            if x.pot == "funded"
        }
        for service in fund.services:
            if service not in taken:
                yield "unused_pot", (place, f"no tier takes the funded contributions of {service}")
        for at, tier in enumerate(fund.waterfall[:-1]):
            if [x.layer for x in tier.sources] == ["clearing_house"]:
                cause = "the house bears all that is left, so later tiers need `limit_tail`"
                yield "tiers_after_house", ((*place, at), cause)


def _members_come_first(rulebook: Rulebook, name: str) -> bool:
    kinds = {kind for rules in rulebook.funds[name].services.values() for kind in rules.loss_kinds}
    for kind, defaulter in product(kinds, _either("any")):
        for tier in tiers_of(rulebook, name, defaulter):
            if kind in tier.kinds and any(x.pot for x in tier.sources):
                return True
            is_own = any(
                x.pool or x.layer in ("capped_amount", "clearing_house") for x in tier.sources
            )
            if kind in tier.kinds and is_own:
                break
    return False
