"""Who has a stake in an auction: as the command gives it, or from the members' risk figures."""

from collections.abc import Container, Mapping
from fractions import Fraction

from pydantic import Field

from domain.auctions.annex import Annex
from domain.core.errors import Refusal
from domain.core.ledger import POTS, Pot
from domain.core.money import round_half_up
from domain.core.tallies import positive
from domain.core.values import Frozen, Proportion, is_set
from domain.model.auctions import ratios
from domain.model.auctions.bidding import Participant
from domain.model.auctions.state import Terms
from domain.rulebook.auctions import ParticipantClass, Pools
from domain.waterfall.layers.contributions import Indemnities

MAX_MEMBERS = 10_000


class GivenStake(Frozen):
    aip_ratio: Proportion | None = Field(None, description="Else worked out from the risk figures")
    standing: ParticipantClass | None = Field(
        None, description="Else `expected`, or as the risk figures have it if they give the ratio"
    )


def participants(
    annex: Annex, portfolio: str, given: Mapping[str, GivenStake] | None
) -> dict[str, Participant]:
    """The given members; else those of the portfolio's last auction; else all with risk in it."""
    held = annex.process.portfolio(portfolio)
    terms, rules = held.terms, annex.rules
    if is_set(rules.during_loss_distribution):
        return _everyone(annex, given)
    if given is not None:
        for member in given:
            annex.require_bidder(member, terms.kind)
        stakes = {member: _stake(annex, terms, member, each) for member, each in given.items()}
    elif held.last_auction:
        stakes = annex.process.auctions[held.last_auction].participants
    elif rules.pools:
        stakes = from_risks(annex, terms, rules.pools)
    else:
        stakes = {}
    return as_ranked(annex, terms, stakes)


def _everyone(annex: Annex, given: Mapping[str, GivenStake] | None) -> dict[str, Participant]:
    """E10(g): all the non-defaulters are invited. A Co-operating Clearing House is not one."""
    members, defaulters = annex.fund.services[annex.rules.service], annex.fund.defaulters
    invited = [
        name
        for name, each in sorted(members.items())
        if each.determined and name not in defaulters and annex.is_member(name)
    ]
    if given is not None and sorted(given) != invited:
        message = "every non-defaulter is invited, so give no `participants`"
        raise Refusal("wrong_number_of_bidders", message, annex.rules.paragraphs.auction)
    return dict.fromkeys(invited, Participant(aip_ratio="0", standing="expected"))


def as_ranked(
    annex: Annex, terms: Terms, stakes: Mapping[str, Participant], invited: Container[str] = ()
) -> dict[str, Participant]:
    """The stakes of those that may bid or were `invited`, in the standings that the annex has."""
    order, defaulters = annex.rules.orders[terms.kind], annex.fund.defaulters
    return {
        member: stake.model_copy(update={"standing": order.standing(stake.standing)})
        for member, stake in sorted(stakes.items())
        if member not in defaulters and (member in invited or annex.may_bid(member, terms.kind))
    }


def _stake(annex: Annex, terms: Terms, member: str, given: GivenStake) -> Participant:
    pools = annex.rules.pools
    if given.aip_ratio is not None or pools is None:
        ratio = str(Fraction(given.aip_ratio or 0))
        return Participant(aip_ratio=ratio, standing=given.standing or "expected")
    if member not in annex.process.risks.get(terms.service, {}):
        message = f"{member} has no `aip_ratio`; give it, or record_member_risks first"
        raise Refusal("missing_risk", message, pools.rule)
    stake = from_risks(annex, terms, pools, member).get(member)
    stake = stake or Participant(aip_ratio="0", standing="other", risk=0)
    return stake.model_copy(update={"standing": given.standing or stake.standing})


def from_risks(
    annex: Annex, terms: Terms, pools: Pools, only: str | None = None
) -> dict[str, Participant]:
    risks = annex.process.risks.get(terms.service)
    if not risks:
        message = "there are no AIP Ratios; give `participants`, or record_member_risks first"
        raise Refusal("missing_risk", message, pools.rule)
    product = annex.rules.orders[terms.kind].pool_of or terms.product
    if terms.currency is None or (pools.products and product is None):
        needs = "`currency` and `product`" if pools.products else "`currency`"
        message = f"AIP Ratios can be worked out only for a portfolio formed with its {needs}"
        raise Refusal("missing_risk", message, pools.rule)
    stakes = {
        member: ratios.participant(risks[member], terms.currency, product, pools)
        for member in ([only] if only else risks)
    }
    return {member: stake for member, stake in stakes.items() if stake}


def aip_amounts(
    annex: Annex, portfolio: str, stakes: dict[str, Participant]
) -> dict[str, dict[Pot, int]]:
    rules, default = annex.rules, annex.default
    if not rules.pools:
        return {}
    portion = annex.process.portion(portfolio) if is_set(rules.attributed_together) else 1
    liable = annex.fund.default(default.name).indemnities[rules.service]
    pots = {x: Indemnities(annex.books, default, rules.service, x, ()).of("any") for x in POTS}

    def remaining(member: str, pot: Pot) -> int:
        """As determined or called, and not as it is held, which waits on payments either way."""
        if (its := pots[pot].get(member)) is None:
            return 0
        if its.weight is None:
            return its.held + its.unpaid
        return max(0, its.weight - max(0, its.worn) - liable[member].borne.get(pot, 0))

    return {
        member: {
            x: round_half_up(remaining(member, x) * stake.ratio * portion, annex.unit) for x in POTS
        }
        for member, stake in sorted(stakes.items())
    }


def earlier_unfunded(annex: Annex) -> dict[str, int]:
    """The older annexes' Original Contributions leave out only this default's calls (2.5.3)."""
    pools, fund, service = annex.rules.pools, annex.fund, annex.rules.service
    if not (pools and is_set(pools.earlier_unfunded_is_original)):
        return {}
    paid = {
        member: fund.held(service, member, "unfunded")
        + sum(call.outstanding for call in its.calls.values() if call.paid_into == "unfunded")
        for member, its in sorted(fund.services[service].items())
    }
    is_earlier = True
    for name, default in fund.defaults.items():
        is_earlier &= name != annex.default.name
        for member, its in default.indemnities.get(service, {}).items():
            paid[member] += its.borne.get("unfunded", 0) - (0 if is_earlier else its.called)
    return positive(paid)
