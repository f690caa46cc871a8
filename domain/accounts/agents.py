"""Appointing Agent Members, and the resources and buffers that they provide."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Literal, Self

from pydantic import Field, model_validator

from domain.core import ledger
from domain.core.command import Command
from domain.core.errors import Refusal
from domain.core.money import pro_rata, share_within
from domain.core.tallies import minus, plus
from domain.core.values import Amount, Id, PositiveAmount, PositiveRatio
from domain.model.books import Books
from domain.model.default.agents import (
    AgentBufferMoved,
    AgentBufferRecorded,
    AgentBufferReturned,
    AgentIndemnityFixed,
)
from domain.model.default.register import TREASURY_ACCOUNT
from domain.model.fund.resources import AgentResourceSet
from domain.model.member import Member
from domain.model.payees import keep_from_agents
from domain.model.recoveries import Recoveries
from domain.model.sponsorship import (
    AgentsAppointed,
    Sponsorship,
    agents_of,
    buffer_account,
    not_in_default,
    resource_account,
    sponsored_by,
)
from domain.rulebook.accounts import AgentRules
from domain.rulebook.model import Rulebook
from domain.waterfall.gates import not_certified
from domain.waterfall.stakes import stakes_in_order


def _agent_rules(rulebook: Rulebook, service: str) -> AgentRules:
    rulebook.service(service)
    if service not in rulebook.accounts.agents:
        message = f"edition {rulebook.edition} has no Sponsored Members in {service}"
        raise Refusal("no_sponsored_clearing", message)
    return rulebook.accounts.agents[service]


class AppointAgents(Command):
    """Make a member a Sponsored Member, or change its Agent Members."""

    type: Literal["appoint_agents"]
    service: Id
    member: Id
    agents: dict[Id, PositiveRatio] = Field(
        min_length=1, max_length=100, description="Each agent's share of the portfolio"
    )

    @model_validator(mode="after")
    def _shares_out_the_portfolio(self) -> Self:
        if (total := sum(self.agents.values())) != 1:
            raise ValueError(f"the shares of `agents` come to {total}, and not to 1")
        if self.member in self.agents:
            raise ValueError(f"{self.member} cannot be its own agent")
        if reserved := {ledger.HOUSE_ACCOUNT, TREASURY_ACCOUNT} & set(self.agents):
            raise ValueError(f"`{reserved.pop()}` names an account, so it cannot name an agent")
        return self

    def decide(self, books: Books) -> None:
        rule = _agent_rules(books.rulebook, self.service).indemnity
        member = books.member(self.member)
        member.require_service(self.service)
        member.require_not_in_default(rule)
        for agent in self.agents:
            books.get(Member, agent).require_not_in_default(rule)
        sponsorship = books.get(Sponsorship, self.service, self.member)
        event = AgentsAppointed(
            service=self.service,
            member=self.member,
            agents=dict(sorted(self.agents.items())),
            unrecovered=dict(self._unrecovered(books, sponsorship)),
            rule=rule,
        )
        books.emit(sponsorship, event)

    def _unrecovered(
        self, books: Books, sponsorship: Sponsorship
    ) -> Iterator[tuple[str, dict[str, int]]]:
        """What the member has lost so far is the outgoing agents', and any earlier ones'."""
        fund = books.fund_of(self.service)
        shares = {agent: Fraction(share) for agent, share in sponsorship.agents.items()}
        for name in fund.defaults if shares else ():
            default = books.default(name)
            if fund.name not in default.funds:
                continue
            repaid = books.peek(Recoveries, name, fund.name).repaid
            for stake, lost in stakes_in_order(books, default, fund.name).lost.items():
                key, unit = ledger.path(name, fund.name, stake), books.unit(fund.currency)
                owed = max(0, minus(lost, repaid.get(stake, {})).get(self.member, 0))
                earlier = share_within(owed, sponsorship.unrecovered.get(key, {}), unit=unit)
                if owed:
                    yield key, plus(earlier, pro_rata(owed - sum(earlier.values()), shares, unit))


class SetAgentResource(Command):
    """Record the Agent Resource Contribution that an Agent Member has paid in."""

    type: Literal["set_agent_resource"]
    service: Id
    agent: Id
    amount: Amount

    def decide(self, books: Books) -> None:
        rule = _agent_rules(books.rulebook, self.service).indemnity
        fund = books.fund_of(self.service)
        account = resource_account(fund.name, self.agent)
        held = fund.balance(account)
        in_default = self.amount < held and books.peek(Member, self.agent).default
        if in_default and (standing := not_in_default(books, sponsored_by(books, self.agent))):
            raise Refusal(
                "default_in_progress",
                f"{self.agent} is in default, and its resource still stands behind "
                f"{', '.join(standing)}; give appoint_agents first",
                rule,
            )
        for name, each in fund.defaults.items():
            if self.agent not in books.peek(Sponsorship, self.service, each.member).agents:
                continue
            if self.amount < held and each.completed_on is None:
                message = f"the resource of {self.agent} stands behind {name}, and cannot be repaid"
                raise Refusal("default_in_progress", f"{message} until it is completed", rule)
            default = books.default(name)
            if self.amount < held and any(x.amount and not x.certified for x in default.losses):
                raise not_certified(
                    books, default, f"has a loss that {self.agent} may have to meet"
                )
            # A default keeps the funds of its own edition, whatever they have become since.
            its_fund = books.fund_in(default, default.services.get(self.service, fund.name))
            its_account = resource_account(its_fund.name, self.agent)
            if its_account not in default.agent_limits:
                as_held = its_fund.balance(its_account) + default.paid_from(its_account)
                limit = its_fund.agent_resources.get(self.agent, as_held)
                fixed = AgentIndemnityFixed(
                    default=name, fund=its_fund.name, agent=self.agent, limit=limit, rule=rule
                )
                books.emit(default, fixed)
        outside = ledger.outside(fund.currency, "agent", self.agent)
        event = AgentResourceSet(
            fund=fund.name,
            service=self.service,
            agent=self.agent,
            currency=fund.currency,
            amount=self.amount,
            postings=ledger.move(self.amount - held, fund.currency, outside, account),
            rule=books.rulebook.rules.agent_resource,
        )
        books.emit(fund, event)
        repaid = {self.agent: held - self.amount}
        keep_from_agents(books, fund.name, fund.currency, repaid, "its Agent Resource Contribution")


class AgentBufferCommand(Command):
    default: Id
    service: Id
    agent: Id

    def move(self, books: Books, event: type[AgentBufferMoved], inwards: int) -> None:
        default = books.default(self.default)
        fund = default.services[self.service]
        currency = default.funds[fund]
        outside = ledger.outside(currency, "agent", self.agent)
        buffer = buffer_account(self.default, fund, self.agent)
        moved = event(
            default=self.default,
            fund=fund,
            agent=self.agent,
            currency=currency,
            amount=abs(inwards),
            postings=ledger.move(inwards, currency, outside, buffer),
            rule=self.checked_rule(books),
        )
        books.emit(default, moved)
        keep_from_agents(books, fund, currency, {self.agent: -inwards}, "its Agent Buffer")

    def checked_rule(self, books: Books) -> str:
        default = books.default(self.default)
        rule = _agent_rules(books.rulebook_of(default), self.service).buffer
        if (self.service, self.agent) not in agents_of(books, default):
            message = f"{self.agent} is not an Agent Member of {default.member} in {self.service}"
            raise Refusal("unknown_agent", message, rule)
        return rule


class RecordAgentBuffer(AgentBufferCommand):
    """Allocate Agent Buffer to a default. It is used after the Defaulter's own collateral."""

    type: Literal["record_agent_buffer"]
    amount: PositiveAmount

    def decide(self, books: Books) -> None:
        self.checked_rule(books)
        self.move(books, AgentBufferRecorded, self.amount)


class ReturnAgentBuffer(AgentBufferCommand):
    """Give an agent back the buffer that a completed default did not use."""

    type: Literal["return_agent_buffer"]

    def decide(self, books: Books) -> None:
        rule, default = self.checked_rule(books), books.default(self.default)
        fund = books.fund_in(default, default.services[self.service])
        if fund.default(self.default).completed_on is None:
            message = f"{self.default} is still being managed; see complete_default_management"
            raise Refusal("default_in_progress", message, rule)
        left = default.balance(buffer_account(self.default, fund.name, self.agent))
        if not left:
            raise Refusal("nothing_to_return", f"{self.agent} has no buffer left", rule)
        others = {agent for _, agent in agents_of(books, default)} - {self.agent}
        if any(loss.account not in others for loss in default.open_losses(fund.name)):
            message = "the buffer has a loss to meet; give certify_default_loss first"
            raise Refusal("loss_not_certified", message, rule)
        self.move(books, AgentBufferReturned, -left)
