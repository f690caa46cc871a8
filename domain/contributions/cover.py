"""Keeping cover for a default's losses that are not yet certified (Rule 24)."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Literal

from pydantic import Field

from domain.contributions.due_dates import due_date
from domain.core.command import Command
from domain.core.errors import Refusal
from domain.core.ledger import Pot
from domain.core.money import share_within
from domain.core.times import Day
from domain.core.values import Id, PositiveAmount
from domain.model.books import Books
from domain.model.business_days import BusinessDays
from domain.model.default.state import DefaultEvent
from domain.model.default_period import rules_for_default
from domain.model.determinations import sizing_rules
from domain.model.dfam import DfamBook, DfamMoved
from domain.model.fund.call_book import CallBook
from domain.model.fund.contributions import AdjustmentPostponed, RepaymentsChanged
from domain.model.fund.state import DefaultFund
from domain.model.tenure import CoverSet, Tenure
from domain.rulebook.sizing import LeavingRules


def withhold(
    books: Books, fund: DefaultFund, service: str, cover: Mapping[str, int], rule: str
) -> None:
    """Cut repayments, so that each member keeps its `cover` on top of its contribution."""
    book, withheld = CallBook(fund, books.today), dict.fromkeys(sorted(cover), 0)
    for member in withheld:
        wanted = cover[member] - _spare(fund, service, member)
        for call in fund.services[service][member].calls.values():
            amount = min(wanted - withheld[member], -call.outstanding)
            if call.paid_into == "funded" and amount > 0:
                book.withdraw(call, -amount)
                withheld[member] += amount
    _emit(books, book, service, withheld, rule)


def withhold_cover(books: Books, fund: DefaultFund, service: str) -> None:
    """Apply the cover that stands to the repayments that are now promised."""
    tenure = books.get(Tenure, service)
    cover = {name: tenure.cover_of(name) for each in tenure.cover.values() for name in each}
    rule = sizing_rules(books.rulebook, fund.name).leaving.uncertified_losses
    withhold(books, fund, service, cover, rule)


def release_unfunded(books: Books, fund: DefaultFund, service: str, member: str, rule: str) -> None:
    """Rule 16(a)(i): a leaver's Contribution includes the Unfunded Contributions that it holds."""
    book, amount = CallBook(fund, books.today), _unfunded_spare(fund, service, member)
    book.make(service, member, -amount, pot="unfunded", reason="unused", rule=rule)
    _emit(books, book, service, {member: -amount}, rule)


def _unfunded_spare(fund: DefaultFund, service: str, member: str) -> int:
    calls = fund.services[service][member].calls.values()
    promised = sum(min(0, x.outstanding) for x in calls if x.paid_into == "unfunded")
    return max(0, fund.held(service, member, "unfunded") + promised)


def warn_of_earlier_defaults(books: Books, fund: DefaultFund, service: str) -> None:
    """After a determination: what it may have repaid too soon (Rule 24), or not yet (F5(a))."""
    members, defaulters = fund.services[service], fund.defaulters
    survivors = members.keys() - defaulters if defaulters else set()
    calls = [call for member in survivors for call in members[member].calls.values()]
    rules = sizing_rules(books.rulebook, fund.name).leaving
    is_repaying = any(x.reason == "contribution" and x.outstanding < 0 for x in calls)
    for name in fund.defaults if is_repaying and rules.can_keep_cover else ():
        losses = books.peek(DefaultEvent, name).open_losses(fund.name)
        if losses and name not in books.peek(Tenure, service).cover:
            message = f"{name} has a loss that is not yet met, and {service} keeps no cover for it"
            books.warn("cover_not_kept", f"{message}; see retain_cover")
    if any(_unfunded_spare(fund, service, member) for member in survivors):
        message = f"{service} holds Unfunded Contributions on top of what has been determined"
        books.warn("unfunded_still_held", f"{message}; see return_unfunded")


def held_once_settled(fund: DefaultFund, service: str, member: str, pot: Pot = "funded") -> int:
    calls = fund.services[service][member].calls.values()
    called = sum(call.outstanding for call in calls if call.paid_into == pot)
    return fund.held(service, member, pot) + called


def _spare(fund: DefaultFund, service: str, member: str) -> int:
    its = fund.services[service][member]
    return max(0, held_once_settled(fund, service, member) - its.determined - its.refilled)


def _emit(books: Books, book: CallBook, service: str, withheld: dict[str, int], rule: str) -> None:
    if book.calls:
        event = RepaymentsChanged(
            fund=book.fund.name,
            service=service,
            currency=book.fund.currency,
            withheld={member: amount for member, amount in withheld.items() if amount},
            calls=book.calls,
            postings=book.postings,
            rule=rule,
        )
        books.emit(book.fund, event)


class Rule24Step(Command):
    default: Id
    fund: Id

    def _fund_and_rules(self, books: Books) -> tuple[DefaultFund, LeavingRules, str]:
        default, fund = books.default(self.default), books.fund(self.fund)
        fund.default(self.default)
        rules = rules_for_default(books, default, self.fund).leaving
        return fund, rules, rules.uncertified_losses

    def _set_cover(
        self, books: Books, fund: DefaultFund, service: str, cover: dict[str, int], rule: str
    ) -> None:
        event = CoverSet(
            service=service, default=self.default, currency=fund.currency, cover=cover, rule=rule
        )
        books.emit(books.get(Tenure, service), event)


class RetainCover(Rule24Step):
    """Keep back repayments, now and at later determinations, for losses still to be certified."""

    type: Literal["retain_cover"]
    estimate: PositiveAmount | None = Field(
        None, description="The loss to come. Without it, all that each member can still lose"
    )
    members: tuple[Id, ...] = Field((), description="All the non-defaulters, unless it is given")

    def decide(self, books: Books) -> None:
        fund, rules, rule = self._fund_and_rules(books)
        if not rules.can_keep_cover:
            message = f"nothing can be kept back in the fund {self.fund}"
            raise Refusal("not_applicable", message, rule)
        exposed = {
            (service, member): each.funded_limit - each.borne.get("funded", 0)
            for service, members in fund.default(self.default).indemnities.items()
            for member, each in members.items()
            if member not in fund.defaulters
        }
        if strangers := set(self.members) - {member for _, member in exposed}:
            message = f"{min(strangers)} gives no indemnity for {self.default} in {self.fund}"
            raise Refusal("unknown_member", message, rule)
        shares = share_within(
            self.estimate or sum(exposed.values()), exposed, unit=books.unit(fund.currency)
        )
        for service in sorted(fund.services):
            cover = {
                member: share
                for (its_service, member), share in shares.items()
                if its_service == service and (member in self.members or not self.members)
            }
            self._set_cover(books, fund, service, cover, rule)
            withhold_cover(books, fund, service)


class ReleaseCover(Rule24Step):
    """End the cover for a default, and promise back what is left of the sums kept."""

    type: Literal["release_cover"]

    def decide(self, books: Books) -> None:
        fund, _, rule = self._fund_and_rules(books)
        tenures = [books.get(Tenure, service) for service in sorted(fund.services)]
        if not (tenures := [tenure for tenure in tenures if self.default in tenure.cover]):
            raise Refusal("no_cover", f"no cover is kept for {self.default} in {self.fund}", rule)
        for tenure in tenures:
            service, released = tenure.name, tenure.cover[self.default]
            self._set_cover(books, fund, service, {}, rule)
            book, withheld = CallBook(fund, books.today), {}
            for member in sorted(released.keys() - fund.defaulters):
                free = _spare(fund, service, member) - tenure.cover_of(member)
                # What a former member has left is repaid under Rule 27, not here.
                if free > 0 and not fund.services[service][member].has_left(books.today):
                    withheld[member] = amount = -min(free, released[member])
                    book.make(service, member, amount, pot="funded", reason="cover", rule=rule)
            _emit(books, book, service, withheld, rule)


class PostponeAdjustment(Rule24Step):
    """Put off the due date of the calls and repayments that a determination has made."""

    type: Literal["postpone_adjustment"]
    until: Day

    def decide(self, books: Books) -> None:
        fund, rules, rule = self._fund_and_rules(books)
        until = due_date(books, BusinessDays(books), self.until, None)
        calls = tuple(
            call.model_copy(update={"due_on": until, "postponed": True})
            for _, members in sorted(fund.services.items())
            for member in sorted(members.keys() - fund.defaulters)
            for call in members[member].calls.values()
            if call.reason == "contribution" and (call.due_on or call.made_on) < self.until
        )
        # R6: Monthly DFAM is payable whenever the contributions are. Its repayment keeps its day.
        dfam = books.get(DfamBook, self.fund)
        sums = tuple(
            replace(x, due_on=until)
            for x in dfam.sums
            if x.unpaid and x.member not in fund.defaulters
            if (x.due_on or x.determined_on) < self.until
        )
        if not (calls or sums):
            message = f"no adjustment of a contribution to {self.fund} is due before {until}"
            raise Refusal("nothing_to_postpone", message, rule)
        if not rules.can_keep_cover:
            message = f"Rule {rule} does not reach {self.fund}, so the Procedures must allow this"
            books.warn("day_outside_rule", message)
        event = AdjustmentPostponed(fund=self.fund, default=self.default, calls=calls, rule=rule)
        books.emit(fund, event)
        if sums:
            books.emit(dfam, DfamMoved(fund=self.fund, sums=sums, rule=rule))
