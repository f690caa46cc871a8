"""The Default Notice (Rules 3 to 5), and the completion of default management."""

from collections.abc import Iterator
from typing import Literal

from pydantic import Field

from domain.core.command import Command
from domain.core.errors import Refusal
from domain.core.ledger import POTS, Pot, path
from domain.core.values import Id
from domain.model.auctions.state import DefaultManagement
from domain.model.books import Books
from domain.model.default.close_out import DefaultNoticeIssued
from domain.model.default.state import DefaultEvent
from domain.model.fund.at_default import end_overtaken_notices, indemnities_now, reinstate_resigners
from domain.model.fund.indemnities import DefaultManagementCompleted, IndemnitiesFixed
from domain.model.fund.state import DefaultFund
from domain.model.member import Member, MemberAdmitted, MemberDefaulted
from domain.model.sponsorship import not_in_default, sponsored_by
from domain.waterfall.certified import due_under_certificate
from domain.waterfall.gather import rates_at_completion


class IssueDefaultNotice(Command):
    """Declare a member in default, on one of the rulebook's grounds."""

    type: Literal["issue_default_notice"]
    default: Id
    member: Id
    ground: Id = Field(description="Such as `5(a)`")

    def decide(self, books: Books) -> None:
        rulebook = books.rulebook
        rule = rulebook.rules.default_notice
        member = books.get(Member, self.member)
        sponsored = sponsored_by(books, self.member)
        if sponsored and not member.exists:
            # An Agent Member need not have been admitted, so it goes on the register now.
            books.emit(member, MemberAdmitted(member=self.member, services=()))
        member = books.member(self.member)
        member.require_not_in_default(rule)
        default = books.get(DefaultEvent, self.default)
        if default.exists:
            raise Refusal("default_exists", f"{self.default} is the default of {default.member}")
        if self.ground not in (grounds := rulebook.grounds.value):
            message = f"{self.ground} is not a ground of default; they are {', '.join(grounds)}"
            raise Refusal("unknown_ground", message, rulebook.grounds.rule)

        self._check_agents(books, sponsored)
        reinstate_resigners(books, member)

        its_services = {*member.services, *_services_left(books, self.member)}
        services = {service: rulebook.fund_of(service) for service in sorted(its_services)}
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
            owed_to_earlier=_owed_to_earlier(books, self.member, funds),
            earlier_certified={
                name: len(books.peek(DefaultEvent, name).under_certificate)
                for fund in funds
                for name in fund.defaults
            },
            had_borne=dict(_borne(self.member, funds)),
            rule=rule,
        )
        books.emit(default, notice)
        books.emit(member, MemberDefaulted(member=self.member, default=self.default, rule=rule))
        places = {x: books.fund_of(x).services[x][self.member] for x in member.services}
        present = [service for service, its in places.items() if not its.has_left(books.today)]
        at_stake = [x.name for x in funds if not x.services.keys().isdisjoint(present)]
        lenders = rulebook.lenders(at_stake)
        for fund in {x.name: x for x in (*funds, *map(books.fund, lenders))}.values():
            indemnities = indemnities_now(books, fund)
            was_replaced = any(x.earlier for each in indemnities.values() for x in each.values())
            fixed = IndemnitiesFixed(
                fund=fund.name,
                default=self.default,
                member=self.member,
                day=books.today,
                indemnities=indemnities,
                fund_amount=fund.earlier_amount if was_replaced else fund.amount,
                former_member=fund.name not in (*at_stake, *lenders),
                rule=rulebook.rules.indemnity,
            )
            books.emit(fund, fixed)
            end_overtaken_notices(books, fund)

    def _check_agents(self, books: Books, sponsored: list[str]) -> None:
        """An agent's default is not its Sponsored Members', but it is a ground for theirs."""
        if standing := not_in_default(books, sponsored):
            books.warn(
                "agent_in_default",
                f"{self.member} is the agent of {', '.join(standing)}; give appoint_agents for "
                "each, or issue_default_notice if it is left unable to pay",
            )


def _owed_to_earlier(
    books: Books, member: str, funds: list[DefaultFund]
) -> dict[str, dict[str, dict[Pot, int]]]:
    """Shares that fell due at a certificate stay due, whether or not they have been attributed."""
    owed: dict[str, dict[str, dict[Pot, int]]] = {}
    for name in dict.fromkeys(name for fund in funds for name in fund.defaults):
        for payer, amount in due_under_certificate(books, books.peek(DefaultEvent, name)).items():
            for pot in POTS:
                if amount and (payer.name, payer.member) == (pot, member):
                    owed.setdefault(name, {}).setdefault(payer.place, {})[pot] = amount
    # So does an unfunded call that it has not paid (F8(e)).
    for fund in funds:
        for service, members in fund.services.items():
            for call in members[member].calls.values() if member in members else ():
                if call.default and call.paid_into == "unfunded" and call.outstanding > 0:
                    its = owed.setdefault(call.default, {}).setdefault(service, {})
                    its["unfunded"] = its.get("unfunded", 0) + call.outstanding
    return owed


def _borne(member: str, funds: list[DefaultFund]) -> Iterator[tuple[str, int]]:
    for name, standing in (each for fund in funds for each in fund.defaults.items()):
        for service, liable in standing.indemnities.items():
            for pot, amount in liable[member].borne.items() if member in liable else ():
                yield path(name, service, pot), amount


def _services_left(books: Books, member: str) -> Iterator[str]:
    """Those that still hold its money or have calls on it, which go into its net sum (Rule 8)."""
    for name in books.rulebook.funds:
        fund = books.peek(DefaultFund, name)
        for service, members in fund.services.items():
            its = members.get(member)
            if its and (its.calls or any(fund.held(service, member, pot) for pot in POTS)):
                yield service


class CompleteDefaultManagement(Command):
    """Record the completion date of a default in one fund. Unfunded calls end with it."""

    type: Literal["complete_default_management"]
    default: Id
    fund: Id

    def decide(self, books: Books) -> None:
        default = books.default(self.default)
        rule = books.rulebook_of(default).fund(self.fund).completion_rule
        fund = books.fund_in(default, self.fund)
        in_fund = fund.default(self.default)
        if (completed_on := in_fund.completed_on) and not in_fund.former_member:
            message = f"the management of {self.default} was completed on {completed_on}"
            raise Refusal("already_completed", message, rule)
        if unsold := books.get(DefaultManagement, self.default).held(self.fund):
            message = f"give close_auction or withdraw_portfolio for {', '.join(unsold)} first"
            raise Refusal("auctions_incomplete", f"a portfolio is not yet sold; {message}", rule)
        event = DefaultManagementCompleted(
            fund=self.fund,
            default=self.default,
            at=books.at,
            day=books.today,
            rates=rates_at_completion(books, default, self.fund),
            rule=rule,
        )
        books.emit(fund, event)
        _release_lenders(books, default)


def _release_lenders(books: Books, default: DefaultEvent) -> None:
    """A fund that only stands behind another's waterfall is complete when that one is."""
    rulebook = books.rulebook_of(default)
    standings = {x: books.peek_fund_in(default, x).default(default.name) for x in default.funds}
    still_needed = rulebook.lenders([x for x, its in standings.items() if not its.completed_on])
    for name in rulebook.lenders(default.funds):
        its = books.peek_fund_in(default, name).defaults.get(default.name)
        if its and not its.completed_on and name not in still_needed:
            rule = rulebook.fund(name).completion_rule
            event = DefaultManagementCompleted(
                fund=name, default=default.name, at=books.at, day=books.today, rule=rule
            )
            books.emit(books.fund_in(default, name), event)
