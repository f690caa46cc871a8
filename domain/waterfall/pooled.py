"""A fund whose services share a loss as one, such as the General fund of 2012 (Rules 17 and 28)."""

from domain.core.money import share_within
from domain.core.tallies import plus
from domain.waterfall.indemnities import available, draw
from domain.waterfall.waterfall import Waterfall


def share_pooled_fund(waterfall: Waterfall) -> None:
    """A member's share follows the sum of its contributions, and comes from each pro rata."""
    for loss in waterfall.default.open_losses():
        rules, fund = waterfall.rulebook.fund(loss.fund), waterfall.fund(loss.fund)
        if not (rules.pooled and rules.pooled.value):
            continue
        order = rules.tranches(loss.kind, fund.standing(waterfall.default.member))
        tranches = [tranche for tranche in order if tranche.pot == "funded"]
        limits = [available(waterfall, fund, tranche) for tranche in tranches]
        in_all: dict[str, int] = {}
        for its_limits in limits:
            in_all = plus(in_all, its_limits)
        parts = {
            member: share_within(share, {at: x.get(member, 0) for at, x in enumerate(limits)})
            for member, share in share_within(loss.outstanding, in_all).items()
        }
        for at, tranche in enumerate(tranches):
            shares = {member: its_own[at] for member, its_own in parts.items() if at in its_own}
            draw(waterfall, loss, tranche, shares, limits[at])
