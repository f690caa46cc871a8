"""Who has a stake in an auction: as the command gives it, or from the members' risk figures."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Annotated, Literal

from pydantic import Field

from domain.auctions.annex import Annex
from domain.core.command import Command
from domain.core.errors import Refusal, suggestion
from domain.core.values import Amount, Frozen, Id, Proportion
from domain.model.auctions import ratios
from domain.model.auctions.bidding import Participant
from domain.model.auctions.events import MemberRisksRecorded
from domain.model.auctions.ratios import Risk
from domain.model.auctions.state import Terms
from domain.model.books import Books
from domain.rulebook.auctions import ParticipantClass, Pools

MAX_MEMBERS = 10_000


class GivenRisk(Frozen):
    currency: Id = Field(description="A currency, or a pair: `EUR/USD`")
    product: Id | None = None
    amount: Amount = Field(description="Undiversified, in the fund's currency")


class RecordMemberRisks(Command):
    """Record the risk figures for the AIP Ratios. A member's new figures replace all its old."""

    type: Literal["record_member_risks"]
    default: Id
    service: Id
    risks: dict[Id, Annotated[tuple[GivenRisk, ...], Field(max_length=1000)]] = Field(
        min_length=1, max_length=MAX_MEMBERS
    )

    def decide(self, books: Books) -> None:
        annex = Annex.of_service(books, self.default, self.service)
        pools = annex.rules.pools
        if pools is None:
            raise Refusal("not_in_annex", f"auctions in {self.service} have no incentive pools")
        for member, risks in self.risks.items():
            books.member(member).require_service(self.service)
            for risk in risks:
                _check_product(pools, member, risk)
        event = MemberRisksRecorded(
            default=self.default,
            service=self.service,
            members=tuple(sorted(self.risks)),
            risks={
                member: tuple(Risk(**dict(risk)) for risk in risks)
                for member, risks in sorted(self.risks.items())
            },
            rule=pools.rule,
        )
        annex.emit(event)


def _check_product(pools: Pools, member: str, risk: GivenRisk) -> None:
    known = [*pools.products, *pools.counts_as]
    if known and risk.product not in known:
        cause = f"is in no known product ({risk.product})" if risk.product else "needs a `product`"
        hint = suggestion(risk.product or "", known)
        message = f"the risk of {member} in {risk.currency} {cause}{hint}"
        raise Refusal("unknown_product", message, pools.rule)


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
    if given is not None:
        for member in given:
            annex.require_bidder(member, terms.kind)
        stakes = {member: _stake(annex, terms, member, each) for member, each in given.items()}
    elif held.last_auction:
        stakes = annex.process.auctions[held.last_auction].participants
    elif rules.pools:
        stakes = _from_risks(annex, terms, rules.pools)
    else:
        stakes = {}
    order, defaulters = rules.orders[terms.kind], annex.fund.defaulters
    return {
        member: stake.model_copy(update={"standing": order.standing(stake.standing)})
        for member, stake in sorted(stakes.items())
        if member not in defaulters and annex.may_bid(member, terms.kind)
    }


def _stake(annex: Annex, terms: Terms, member: str, given: GivenStake) -> Participant:
    pools = annex.rules.pools
    if given.aip_ratio is not None or pools is None:
        ratio = str(Fraction(given.aip_ratio or 0))
        return Participant(aip_ratio=ratio, standing=given.standing or "expected")
    if member not in annex.process.risks.get(terms.service, {}):
        message = f"{member} has no `aip_ratio`; give it, or record_member_risks first"
        raise Refusal("missing_risk", message, pools.rule)
    stake = _from_risks(annex, terms, pools, member).get(member)
    stake = stake or Participant(aip_ratio="0", standing="other", risk=0)
    return stake.model_copy(update={"standing": given.standing or stake.standing})


def _from_risks(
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
