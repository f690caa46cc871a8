"""One command's view of the aggregates, and the events that it has emitted on them."""

from collections.abc import Callable
from copy import copy
from datetime import date, datetime
from typing import TYPE_CHECKING, TypeVar

from domain.core.aggregate import Aggregate, Change
from domain.core.errors import Inconsistent, Refusal
from domain.core.event import Event
from domain.core.ledger import Cash
from domain.core.times import LocalTime
from domain.core.warning import CommandWarning
from domain.model.clearing_house import ClearingHouse, RulebookAdopted
from domain.model.default.state import DefaultEvent
from domain.model.fund.state import DefaultFund, FundOpened
from domain.model.member import Member
from domain.model.sources import Sources
from domain.rulebook.model import Rulebook
from domain.rulebook.succession import closed_by, up_to_date

if TYPE_CHECKING:
    from domain.model.fund.run_off import RunOff

A = TypeVar("A", bound=Aggregate)

IMPLIED_EDITION = "2025-01"


class Books:
    def __init__(self, load: Callable[[str], Aggregate], sources: Sources, at: datetime) -> None:
        self.load = load
        self.sources = sources
        self.at = at
        # For a command that has just been sent: the clock, and the last command's business time.
        self.recorded_at: datetime | None = None
        self.previous_at: datetime | None = None
        self.changes: list[Change] = []
        self.warnings: list[CommandWarning] = []
        # If a correction is deciding the command again: the cash that it moved, which stays moved.
        self.pinned: list[Cash] | None = None
        # The aggregates that are spoilt if the command is refused.
        self.changed: set[str] = set()
        # By default and fund, for the funds that a later edition has closed.
        self._run_offs: dict[tuple[str, str], RunOff] = {}
        self._house: ClearingHouse | None = None

    @property
    def local(self) -> LocalTime:
        return self.peek(ClearingHouse).local

    @property
    def today(self) -> date:
        return self.local.day(self.at)

    def peek(self, kind: type[A], *name: str) -> A:
        """An aggregate, blank if it is new, however late its last event."""
        aggregate = self.load(kind.id_of(*name))
        if not isinstance(aggregate, kind):
            raise Inconsistent("an id names an aggregate of another kind")
        return aggregate

    def get(self, kind: type[A], *name: str) -> A:
        """An aggregate, blank if it is new, provided that it holds nothing from the future."""
        aggregate = self.peek(kind, *name)
        self._check_after(aggregate.modified_on, aggregate)
        return aggregate

    def emit(self, aggregate: Aggregate, event: Event) -> None:
        for run_off in self._run_offs.values():
            if run_off.stands_in(aggregate):
                run_off.emit(event)
                return
        self._check_after(aggregate.modified_on, aggregate)
        self.changed.add(aggregate.id)
        change = Change(aggregate.id, aggregate.version + 1, self.at, event)
        change.mutate(aggregate)
        self.changes.append(change)

    def dated(self, at: datetime) -> "Books":
        """These books, to peek at as of another business time. The two share their warnings."""
        other = copy(self)
        other.at = at
        return other

    def warn(self, code: str, message: str) -> None:
        """Tell the sender that the command, though lawful, is probably a slip."""
        if (warning := CommandWarning(code, message)) not in self.warnings:
            self.warnings.append(warning)

    def _check_after(self, last: datetime, aggregate: Aggregate) -> None:
        if self.at < last:
            raise Refusal(
                "out_of_order",
                f"the command is dated {self.local.readable(self.at)}, before the last one on "
                f"{aggregate.id.replace('/', ' ')} ({self.local.readable(last)}); "
                "`correct` can insert it, or put that date right",
            )

    @property
    def house(self) -> ClearingHouse:
        if self._house:
            return self._house
        house = self.peek(ClearingHouse)
        if not house.exists:
            # Recorded, so that the log never depends on which edition a later release implies.
            rulebook = self.sources.edition(IMPLIED_EDITION)
            self.emit(house, RulebookAdopted(rulebook=rulebook, implied=True))
        elif not house.implied:
            self._check_after(house.modified_on, house)
        self._house = house
        return house

    @property
    def rulebook(self) -> Rulebook:
        """The edition in force."""
        return up_to_date(self.house.rulebooks[-1], self.sources.edition)

    def rulebook_of(self, default: DefaultEvent) -> Rulebook:
        """The edition that was in force at a default's notice."""
        return up_to_date(self.house.rulebooks[default.adoption], self.sources.edition)

    def unit(self, currency: str) -> int:
        """A currency's smallest sum, under the last edition that has a fund in it."""
        funds = (
            x for each in self.peek(ClearingHouse).rulebooks[::-1] for x in each.funds.values()
        )
        return next((fund.unit for fund in funds if fund.currency == currency), 1)

    def member(self, name: str) -> Member:
        member = self.get(Member, name)
        if not member.exists:
            raise Refusal("unknown_member", f"{name} has not been admitted; see admit_member")
        return member

    def funds_so_far(self) -> list[DefaultFund]:
        """The funds of every edition that has been in force, however late their last events."""
        rulebooks = self.peek(ClearingHouse).rulebooks
        names = {name: None for rulebook in rulebooks for name in rulebook.funds}
        return [self.peek(DefaultFund, name) for name in names]

    def member_ids(self) -> set[str]:
        """All who have joined any service."""
        return set().union(*(x for fund in self.funds_so_far() for x in fund.services.values()))

    def default(self, name: str) -> DefaultEvent:
        default = self.get(DefaultEvent, name)
        if not default.exists:
            raise Refusal(
                "unknown_default",
                f"there is no default {name}; see issue_default_notice",
                self.rulebook.rules.default_notice,
            )
        # An unfunded call and a completion are steps of the default, but events of its funds.
        for fund in default.funds:
            in_fund = self.peek(DefaultFund, fund).defaults.get(name)
            if in_fund and in_fund.last_step_at:
                self._check_after(in_fund.last_step_at, default)
        return default

    def fund(self, name: str) -> DefaultFund:
        """A fund of the edition in force. It is opened by its first use."""
        rules = self.rulebook.fund(name)
        fund = self.get(DefaultFund, name)
        if not fund.services:
            opened = FundOpened(fund=name, currency=rules.currency, services=tuple(rules.services))
            self.emit(fund, opened)
        return fund

    def fund_in(self, default: DefaultEvent, name: str) -> DefaultFund:
        """A fund as a default's own edition had it, even if it has since merged or split."""
        from domain.model.fund.run_off import RunOff, retired_fund

        if (default.name, name) not in self._run_offs:
            if (retired := retired_fund(self, default, name)) is None:
                return self.get(DefaultFund, name)
            self._run_offs[default.name, name] = RunOff(self, default, retired)
        return self._run_offs[default.name, name].fund

    def peek_fund_in(self, default: DefaultEvent, name: str) -> DefaultFund:
        """The same, however late its last event."""
        editions = self.house.rulebooks
        if (
            editions[1:]
            and name in self.funds_behind(default)
            and closed_by(name, editions, default.adoption)
        ):
            return self.fund_in(default, name)
        return self.peek(DefaultFund, name)

    def funds_behind(self, default: DefaultEvent) -> list[str]:
        """The Defaulter's own funds, and then any whose contributions their waterfalls name."""
        return [*default.funds, *self.rulebook_of(default).lenders(default.funds)]

    def completed_on(self, default: DefaultEvent) -> date | None:
        """The day on which a default's management was completed in the last of its funds."""
        funds = (self.peek_fund_in(default, name) for name in default.funds)
        days = [fund.default(default.name).completed_on for fund in funds]
        return max(filter(None, days), default=None) if all(days) else None

    def fund_of(self, service: str) -> DefaultFund:
        return self.fund(self.rulebook.fund_of(service))
