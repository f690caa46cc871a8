"""Ballots on going on with a loss distribution."""

from datetime import date

from domain.core.errors import Inconsistent
from domain.core.money import Money
from domain.core.values import Frozen, Ratio
from domain.model.distribution.state import Ballot, Period, PeriodEvent


class Count(Frozen):
    eligible: int
    in_favour: int
    against: int
    contributions_in_favour: Money
    # The fund's size at the determination before the default, less the defaulters' contributions.
    fund_amount: Money


class BallotOpened(PeriodEvent, topic="ballot_opened.v1"):
    """The members are asked for a later cut-off and higher limits."""

    ballot: int
    cut_off: date | None
    holidays: tuple[date, ...]
    increase: Ratio
    limits: dict[str, Money]
    closes_on: date | None

    def change(self, period: Period) -> None:
        period.ballots = self.ballot
        period.ballot = Ballot(self.ballot, self.cut_off, self.increase, self.closes_on)


class VoteCast(PeriodEvent, topic="vote_cast.v1"):
    """A member has voted."""

    ballot: int
    member: str
    in_favour: bool

    def change(self, period: Period) -> None:
        if not period.ballot:
            raise Inconsistent("a vote is cast with no ballot open")
        period.ballot.votes[self.member] = self.in_favour


class BallotClosed(PeriodEvent, topic="ballot_closed.v1"):
    """A ballot has been counted. The cut-off and the limits are those that now apply."""

    ballot: int
    count: Count
    carried: bool
    why_lost: str | None
    cut_off: date | None
    scale: Ratio
    limits: dict[str, Money]
    # Whether what members have paid so far no longer counts towards their limits.
    afresh: bool

    def change(self, period: Period) -> None:
        period.ballot = None
        period.revisions += self.carried
        period.cut_off = self.cut_off
        period.scale = self.scale
        if self.carried:
            period.reached = []
        if self.afresh:
            period.counted = {}
