"""Counting a ballot on a Revised Loss Distribution Proposal."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from math import ceil

from domain.core.errors import Inconsistent
from domain.distribution.process import defaulters_by
from domain.model.distribution.ballots import Count
from domain.model.fund.state import DefaultFund, DefaultInFund
from domain.rulebook.distribution import BallotRules


@dataclass(frozen=True)
class Roll:
    # Each voter's contribution at the determination before the default. A joiner has none.
    weights: dict[str, int]
    # The fund's size at that determination, less the Defaulters' contributions.
    fund_amount: int


def call_roll(fund: DefaultFund, default: DefaultInFund, day: date) -> Roll:
    """Each non-defaulter on a day counts towards the quorum. The majority is of the fund before."""
    weights: dict[str, int] = {}
    present: set[str] = set()
    defaulters = defaulters_by(fund, day)
    fund_amount = default.fund_amount
    for service, members in sorted(fund.services.items()):
        for member, its in sorted(members.items()):
            then = default.indemnities[service].get(member)
            # A fund that has never been determined has none but joiners.
            weight = then.base if then and not (then.joiner and default.fund_amount) else 0
            if member in defaulters:
                fund_amount -= weight
                continue
            # One that has left one service of the fund still weighs what it did in both.
            weights[member] = weights.get(member, 0) + weight
            has_joined = its.determined and (its.determined_on or day) <= day
            if (weight or has_joined) and not its.has_left(day):
                present.add(member)
    voters = {member: weight for member, weight in weights.items() if member in present}
    return Roll(voters, fund_amount if default.fund_amount else sum(weights.values()))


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


def is_decided(rules: BallotRules, votes: Mapping[str, bool], roll: Roll) -> bool:
    """Whether the result is the same whatever the members that have not voted now do."""
    futures = (votes, dict.fromkeys(roll.weights, True), dict.fromkeys(roll.weights, False))
    counts = (count({**rest, **votes}, roll.weights, roll.fund_amount) for rest in futures)
    return len({why_lost(rules, each) is None for each in counts}) == 1
