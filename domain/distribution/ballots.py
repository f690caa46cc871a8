"""Ballots on a Revised Loss Distribution Proposal (F9(d) to (g), CS4(d), R10(c), E10(d))."""

from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Literal

from pydantic import Field

from domain.core.errors import Refusal
from domain.core.money import readable
from domain.core.times import Day
from domain.core.values import Id, PositiveRatio
from domain.distribution.days import uncovered_loss
from domain.distribution.process import Process, require_non_defaulter
from domain.distribution.start_and_end import end
from domain.distribution.voting import Roll, call_roll, count, is_decided, why_lost
from domain.model.books import Books
from domain.model.business_days import BusinessDays
from domain.model.distribution.ballots import BallotClosed, BallotOpened, VoteCast
from domain.model.distribution.state import Ballot
from domain.model.in_fund import InFund


class OpenBallot(InFund):
    """Propose to the non-defaulters that a loss distribution go further."""

    type: Literal["open_ballot"]
    cut_off: Day | None = Field(None, description="The latest that the rules allow, unless given")
    increase: PositiveRatio = Field(
        Decimal(1), description="Added to each member's limit, as a multiple of its first one"
    )
    closes_on: Day | None = Field(None, description="The last day for votes")

    def decide(self, books: Books) -> None:
        process = Process.of(books, self)
        period, rules = process.period, process.rules.ballot
        process.require_running(books.today)
        self._check_proposal(process)
        days = BusinessDays(books)
        _require_caps_fall_short(process, days)
        increase = self.increase if rules.effect.value == "raise" else Decimal(0)
        scale = Fraction(period.scale) + Fraction(increase)
        cut_off = self._cut_off(process, days)
        if cut_off and self.closes_on and self.closes_on > cut_off:
            message = f"the ballot cannot close after {cut_off}, the Cut-Off Date that it proposes"
            raise Refusal("proposal_not_allowed", message, rules.effect.rule)
        event = BallotOpened(
            **process.heading,
            ballot=period.ballots + 1,
            cut_off=cut_off,
            holidays=days.holidays_met,
            increase=increase,
            limits={member: process.limit(member, scale) for member in _roll(process).weights},
            closes_on=self.closes_on,
            rule=rules.effect.rule,
        )
        process.emit(event)

    def _check_proposal(self, process: Process) -> None:
        period, rules = process.period, process.rules.ballot
        if period.ballot:
            message = f"ballot {period.ballot.number} is open; give close_ballot first"
            raise Refusal("ballot_open", message, rules.test.rule)
        if (most := rules.max_revisions) and period.revisions >= most.value:
            message = f"the limits have been revised {period.revisions} times, which is the most"
            raise Refusal("revision_limit_reached", message, most.rule)
        if (largest := rules.max_increase) and self.increase > largest.value:
            message = f"a limit can rise by at most {largest.value} times its first amount"
            raise Refusal("proposal_not_allowed", message, largest.rule)
        if rules.effect.value == "repeat" and self.increase != 1:
            message = "this ballot repeats the process with the same caps, so it has no `increase`"
            raise Refusal("proposal_not_allowed", message, rules.effect.rule)
        if self.closes_on and self.closes_on < process.books.today:
            message = f"the ballot cannot close on {self.closes_on}, before it opens"
            raise Refusal("proposal_not_allowed", message, rules.effect.rule)

    def _cut_off(self, process: Process, days: BusinessDays) -> date | None:
        present, rules = process.period.cut_off, process.rules.ballot
        if present is None or rules.extension_days is None:
            if self.cut_off:
                message = f"the loss distribution in {self.fund} has no Cut-Off Date"
                raise Refusal("proposal_not_allowed", message, rules.effect.rule)
            return None
        latest = max(present, days.after(process.books.today, rules.extension_days.value))
        if self.cut_off and not (present <= self.cut_off <= latest and self.cut_off in days):
            message = f"the new Cut-Off Date must be a business day from {present} to {latest}"
            raise Refusal("proposal_not_allowed", message, rules.extension_days.rule)
        return self.cut_off or latest


def _require_caps_fall_short(process: Process, days: BusinessDays) -> None:
    """C8(f) allows a ballot only on a Loss Distribution Day that the caps cannot meet."""
    needed, today = process.rules.ballot.beyond_caps, process.books.today
    if not (needed and needed.value):
        return
    if today not in days or today <= process.defaults[0].noticed_on:
        raise Refusal(
            "proposal_not_allowed", f"{today} is not a Loss Distribution Day", needed.rule
        )
    loss, room = uncovered_loss(process, today).amount, sum(process.room(today).values())
    if loss <= room:
        message = f"the caps still allow {readable(room)}, and {readable(loss)} is uncovered"
        raise Refusal("proposal_not_allowed", message, needed.rule)


def _open_ballot(process: Process) -> Ballot:
    if process.period.ballot is None:
        message = f"no ballot is open in {process.fund.name}; give open_ballot first"
        raise Refusal("no_open_ballot", message, process.rules.ballot.test.rule)
    return process.period.ballot


def _roll(process: Process) -> Roll:
    """A late count is of the last day for votes, whoever has come or gone since."""
    fund, ballot, today = process.fund, process.period.ballot, process.books.today
    day = min(today, ballot.closes_on or today) if ballot else today
    return call_roll(fund, fund.default(process.period.defaults[0]), day)


class CastVote(InFund):
    """Record a non-defaulter's vote in the open ballot."""

    type: Literal["cast_vote"]
    member: Id
    in_favour: bool

    def decide(self, books: Books) -> None:
        process = Process.of(books, self)
        ballot, rule = _open_ballot(process), process.rules.ballot.test.rule
        require_non_defaulter(books, process.fund, self.member, rule)
        if self.member not in _roll(process).weights:
            message = f"{self.member} has left {self.fund}, or has no contribution to it"
            raise Refusal("not_eligible", message, rule)
        if self.member in ballot.votes:
            message = f"{self.member} has voted in ballot {ballot.number}"
            raise Refusal("already_voted", message, rule)
        if ballot.closes_on and books.today > ballot.closes_on:
            raise Refusal("voting_closed", f"votes were due by {ballot.closes_on}", rule)
        event = VoteCast(
            **process.heading,
            ballot=ballot.number,
            member=self.member,
            in_favour=self.in_favour,
            rule=rule,
        )
        process.emit(event)


class CloseBallot(InFund):
    """Count the open ballot. If it is lost after a Trigger Event, the loss distribution ends."""

    type: Literal["close_ballot"]

    def decide(self, books: Books) -> None:
        process = Process.of(books, self)
        period, rules = process.period, process.rules.ballot
        ballot = _open_ballot(process)
        roll = _roll(process)
        votes = count(ballot.votes, roll.weights, roll.fund_amount)
        lost = why_lost(rules, votes)
        self._check_votes_to_come(process, ballot, roll)
        scale = period.scale if lost else period.scale + ballot.increase
        event = BallotClosed(
            **process.heading,
            ballot=ballot.number,
            count=votes,
            carried=not lost,
            why_lost=lost,
            cut_off=period.cut_off if lost else ballot.cut_off,
            scale=scale,
            limits={m: process.limit(m, Fraction(scale)) for m in process.contributions},
            afresh=not lost and rules.effect.value == "repeat",
            rule=rules.test.rule,
        )
        process.emit(event)
        if lost and process.rules.limit.effect.value == "trigger" and process.at_limit():
            end(process, f"ballot {ballot.number} was lost after a Trigger Event", rules.test.rule)

    def _check_votes_to_come(self, process: Process, ballot: Ballot, roll: Roll) -> None:
        """The published terms bind the clearing house. Without a day, the timing is its own."""
        rules, books = process.rules.ballot, process.books
        is_over = ballot.closes_on is not None and books.today > ballot.closes_on
        if is_over or is_decided(rules, ballot.votes, roll):
            return
        silent = sorted(roll.weights.keys() - ballot.votes.keys())
        names = ", ".join(silent[:5]) + (f" and {len(silent) - 5} more" if silent[5:] else "")
        cause = f"the votes of {names} could still change the result"
        if ballot.closes_on and books.today < ballot.closes_on:
            message = f"members have until {ballot.closes_on} to vote, and {cause}"
            raise Refusal("voting_open", message, rules.test.rule)
        books.warn("votes_to_come", f"ballot {ballot.number} is closed, although {cause}")
