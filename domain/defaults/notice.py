"""The Default Notice (Rules 3 to 5), and the completion of default management."""

from typing import Literal

from domain.core.command import Command
from domain.core.errors import Refusal
from domain.core.values import Id
from domain.model.auctions.state import DefaultManagement
from domain.model.books import Books
from domain.model.default.close_out import DefaultNoticeIssued
from domain.model.default.state import DefaultEvent
from domain.model.fund.indemnities import DefaultManagementCompleted, IndemnitiesFixed
from domain.model.member import MemberDefaulted


class IssueDefaultNotice(Command):
    """Declare a member in default, on one of the rulebook's grounds."""

    type: Literal["issue_default_notice"]
    default: Id
    member: Id
    ground: Id

    def decide(self, books: Books) -> None:
        rulebook = books.rulebook
        rule = rulebook.rules.default_notice
        member = books.member(self.member)
        member.require_not_in_default(rule)
        default = books.get(DefaultEvent, self.default)
        if default.exists:
            raise Refusal("default_exists", f"{self.default} is the default of {default.member}")
        if self.ground not in (grounds := rulebook.grounds.value):
            message = f"{self.ground} is not a ground of default; they are {', '.join(grounds)}"
            raise Refusal("unknown_ground", message, rulebook.grounds.rule)

        services = {service: rulebook.fund_of(service) for service in sorted(member.services)}
        funds = [books.fund(name) for name in sorted(set(services.values()))]
        notice = DefaultNoticeIssued(
            default=self.default,
            member=self.member,
            ground=self.ground,
            at=books.at,
            day=books.today,
            edition=rulebook.edition,
            adoption=len(books.house.rulebooks) - 1,
            funds={fund.name: fund.currency for fund in funds},
            services=services,
            rule=rule,
        )
        books.emit(default, notice)
        books.emit(member, MemberDefaulted(member=self.member, default=self.default, rule=rule))
        for fund in funds:
            fixed = IndemnitiesFixed(
                fund=fund.name,
                default=self.default,
                member=self.member,
                day=books.today,
                rule=rulebook.rules.indemnity,
            )
            books.emit(fund, fixed)


class CompleteDefaultManagement(Command):
    """Record the completion date of a default in one fund. Unfunded calls end with it."""

    type: Literal["complete_default_management"]
    default: Id
    fund: Id

    def decide(self, books: Books) -> None:
        default = books.default(self.default)
        rule = books.rulebook_of(default).fund(self.fund).completion_rule
        fund = books.fund_in(default, self.fund)
        if completed_on := fund.default(self.default).completed_on:
            message = f"the management of {self.default} was completed on {completed_on}"
            raise Refusal("already_completed", message, rule)
        if unsold := books.get(DefaultManagement, self.default).held(self.fund):
            message = f"give close_auction or withdraw_portfolio for {', '.join(unsold)} first"
            raise Refusal("auctions_incomplete", f"a portfolio is not yet sold; {message}", rule)
        event = DefaultManagementCompleted(
            fund=self.fund, default=self.default, at=books.at, day=books.today, rule=rule
        )
        books.emit(fund, event)
