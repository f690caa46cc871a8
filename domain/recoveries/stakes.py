"""What each party lost to a default in a fund, which is the most that recoveries can repay it."""

from collections.abc import Mapping
from fractions import Fraction

from domain.core.ledger import POTS
from domain.core.money import round_half_up, share_within
from domain.core.tallies import minus, plus, positive
from domain.model.books import Books
from domain.model.closure import ServiceClosure
from domain.model.default.state import DefaultEvent
from domain.model.distribution.state import LossDistribution
from domain.model.recoveries import repaid
from domain.model.voluntary import VoluntaryPayments
from domain.rulebook.recoveries import Stake

# The stakes that are not members', and whose they are.
PARTIES: dict[Stake, str] = {"capped_amount": "house", "insurance": "insurer"}


def stakes(
    books: Books, default: DefaultEvent, fund: str, held: int = 0
) -> dict[Stake, dict[str, int]]:
    """Each kind of stake, by party, before any recovery.

    `held` is how much to count of the haircuts and charges that are paid but have met no loss.
    """

    def pooled(stake: Stake, used: int, paid: Mapping[str, int], by: list[str]) -> dict[str, int]:
        """Members' parts in what this default used of a pool that the defaults `by` share."""
        back = repaid(books, [default.name], fund, stake)
        if (rest := used - sum(back.values())) < 0:
            return share_within(used, back)
        return plus(back, share_within(rest, positive(minus(paid, repaid(books, by, fund, stake)))))

    applications = (each for loss in default.losses if loss.fund == fund for each in loss.met_by)
    voluntary = books.get(VoluntaryPayments, default.name, fund).paid
    lost: dict[Stake, dict[str, int]] = {
        "capped_amount": {"house": default.applied(fund, "capped_amount", "clearing_house")},
        "insurance": {"insurer": default.applied(fund, "insurance")},
        "contributions": plus(*(each.shares for each in applications if each.layer in POTS)),
        "voluntary": pooled(
            "voluntary", default.applied(fund, "voluntary"), voluntary, [default.name]
        ),
    }
    closure = books.get(ServiceClosure, fund)
    closed_with = closure.defaults if default.name in closure.defaults else []
    lost["closure"] = pooled(
        "closure", sum(closure.borne.values()) if closed_with else 0, closure.borne, closed_with
    )
    if period := books.get(LossDistribution, fund).period(default.name):
        kept = _not_repaid_at_closure(closure) if closed_with else {}
        used = default.applied(fund, "loss_distribution") + held + sum(kept.values())
        paid = plus(period.paid, kept)
        lost["loss_distribution"] = pooled("loss_distribution", used, paid, period.defaults)
    return lost


def _not_repaid_at_closure(closure: ServiceClosure) -> dict[str, int]:
    """A closure repays haircuts as part of a claim, so it cuts them when it cuts the claim."""
    return {
        member: round_half_up(Fraction(closure.borne[member] * min(haircut, claim), claim))
        for member, haircut in closure.distribution_repaid.items()
        if member in closure.borne and (claim := closure.weights[member])
    }
