"""Counting a ballot on a Revised Loss Distribution Proposal."""

from collections.abc import Mapping
from fractions import Fraction
from math import ceil

from domain.core.errors import Inconsistent
from domain.model.distribution.ballots import Count
from domain.rulebook.distribution import BallotRules


def count(votes: Mapping[str, bool], contributions: Mapping[str, int], fund_amount: int) -> Count:
    """Count the votes of the members in `contributions`. Any other vote has lapsed."""
    cast = {member: vote for member, vote in votes.items() if member in contributions}
    return Count(
        eligible=len(contributions),
        in_favour=sum(cast.values()),
        against=len(cast) - sum(cast.values()),
        contributions_in_favour=sum(contributions[member] for member in cast if cast[member]),
        fund_amount=fund_amount,
    )


def why_lost(rules: BallotRules, votes: Count) -> str | None:
    """Why the proposal fails, or None if it is carried."""
    if not votes.in_favour:
        return "no member voted in favour"
    voted = votes.in_favour + votes.against
    turnout = Fraction(voted, votes.eligible)
    inquorate = f"{voted} of {votes.eligible} members voted, which is not a quorum"
    match rules.test.value:
        case "unanimous":
            if votes.in_favour < votes.eligible:
                return f"{votes.in_favour} of {votes.eligible} members agreed, and all must"
        case "requisite":
            if not (rules.quorum and rules.majority):
                raise Inconsistent("the ballot has no quorum or no majority")
            if turnout <= Fraction(rules.quorum.value):
                return inquorate
            if votes.contributions_in_favour < votes.fund_amount * Fraction(rules.majority.value):
                return f"those in favour hold less than {rules.majority.value:%} of the fund"
        case "unopposed":
            if not rules.quorum:
                raise Inconsistent("the ballot has no quorum")
            if rules.small_below and 2 < votes.eligible < rules.small_below.value:
                return f"{votes.against} members voted against" if votes.against > 1 else None
            if rules.turnout_step:
                step = Fraction(rules.turnout_step.value)
                turnout = ceil(turnout / step) * step
            if turnout < Fraction(rules.quorum.value):
                return inquorate
            if votes.against:
                return f"{votes.against} voted against, and none may"
    return None
