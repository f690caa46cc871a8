"""The members' risk figures, and what a correction of them does to an auction."""

from typing import Annotated, Literal

from pydantic import Field

from domain.auctions.annex import Annex
from domain.auctions.participants import MAX_MEMBERS, aip_amounts, as_ranked, from_risks
from domain.core.command import Command
from domain.core.errors import Refusal, suggestion
from domain.core.values import Amount, Frozen, Id
from domain.model.auctions.bidding import Participant
from domain.model.auctions.events import AuctionStakesRevised, MemberRisksRecorded
from domain.model.auctions.ratios import Risk
from domain.model.books import Books
from domain.rulebook.auctions import Pools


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
        before = {name: _from_risks_if_known(annex, name) for name in annex.process.portfolios}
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
        for name, was in before.items():
            _revise_stakes(annex, name, was, pools.rule)


def _from_risks_if_known(annex: Annex, portfolio: str) -> dict[str, Participant]:
    """The stakes that the risk figures give in a portfolio that has been put up for auction."""
    held, pools = annex.process.portfolios[portfolio], annex.rules.pools
    if pools is None or held.last_auction is None or held.terms.service != annex.rules.service:
        return {}
    invited = annex.process.auctions[held.last_auction].participants
    try:
        return as_ranked(annex, held.terms, from_risks(annex, held.terms, pools), invited)
    except Refusal:
        return {}


def _revise_stakes(annex: Annex, portfolio: str, was: dict[str, Participant], rule: str) -> None:
    """Corrected figures reach an unsold portfolio's stakes, unless those were given outright."""
    held, now = annex.process.portfolios[portfolio], _from_risks_if_known(annex, portfolio)
    if held.last_auction is None or now == was:
        return
    stakes = annex.process.auctions[held.last_auction].participants
    given = {member: stake for member, stake in stakes.items() if stake.risk is None}
    if stakes and len(given) == len(stakes):
        return
    revised = dict(stakes)
    for member in (was.keys() | now.keys()) - given.keys():
        old, new = was.get(member), now.get(member)
        if new is None:
            revised.pop(member, None)
        elif old is None:
            revised[member] = new
        elif member in stakes:
            was_given = stakes[member].standing != old.standing
            standing = stakes[member].standing if was_given else new.standing
            revised[member] = new.model_copy(update={"standing": standing})
    if revised == stakes:
        return
    if not held.is_held:
        annex.books.warn(
            "auction_not_revised",
            f"{held.last_auction} is closed, so it keeps its AIP Ratios; to change them, correct "
            "the earlier record_member_risks",
        )
        return
    event = AuctionStakesRevised(
        default=annex.default.name,
        auction=held.last_auction,
        participants=dict(sorted(revised.items())),
        aip_amounts=aip_amounts(annex, portfolio, revised),
        rule=rule,
    )
    annex.emit(event)


def _check_product(pools: Pools, member: str, risk: GivenRisk) -> None:
    known = [*pools.products, *pools.counts_as]
    if known and risk.product not in known:
        cause = f"is in no known product ({risk.product})" if risk.product else "needs a `product`"
        hint = suggestion(risk.product or "", known)
        message = f"the risk of {member} in {risk.currency} {cause}{hint}"
        raise Refusal("unknown_product", message, pools.rule)
