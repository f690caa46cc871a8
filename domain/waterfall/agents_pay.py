"""What the agents of a defaulting Sponsored Member pay: buffer in 15(a), and then 15(c)."""

from dataclasses import dataclass

from domain.core.errors import Refusal
from domain.core.ledger import HOUSE_ACCOUNT, Posting
from domain.core.money import pro_rata, share_within
from domain.model.default.state import Loss
from domain.model.fund.resources import AgentResourceApplied
from domain.model.sponsorship import agent_resources, agents_of, buffer_account, resource_account
from domain.waterfall.defaulter_pays import Resource
from domain.waterfall.turns import divide
from domain.waterfall.waterfall import Waterfall

Payments = list[tuple[Resource, int, list[Loss]]]


@dataclass(frozen=True)
class AgentResource(Resource):
    agent: str

    def _release(
        self, loss: Loss, given: int, postings: tuple[Posting, ...]
    ) -> tuple[Posting, ...]:
        event = AgentResourceApplied(
            fund=self.fund,
            default=self.waterfall.default.name,
            loss=loss.number,
            agent=self.agent,
            currency=self.currency,
            amount=given,
            postings=postings,
            rule=self.rule,
        )
        self.waterfall.books.emit(self.waterfall.fund(self.fund), event)
        return ()


def apply_agent_buffers(waterfall: Waterfall) -> None:
    for service in _sponsored_services(waterfall):
        for on_house in (False, True):
            _pay(waterfall, _from_buffers(waterfall, service, on_house))


def set_off_agent_resources(waterfall: Waterfall) -> None:
    for service in _sponsored_services(waterfall):
        for on_house in (False, True):
            _pay(waterfall, _from_resources(waterfall, service, on_house))


def require_agents_paid(waterfall: Waterfall) -> None:
    if any(
        amount
        for service in _sponsored_services(waterfall)
        for payments in (_from_buffers, _from_resources)
        for on_house in (False, True)
        for _, amount, _ in payments(waterfall, service, on_house)
    ):
        raise Refusal(
            "loss_not_certified",
            f"the agents in {waterfall.default.name} have resources that are not yet applied; "
            "give certify_default_loss first",
            waterfall.rulebook.rules.agent_resource,
        )


def _from_buffers(waterfall: Waterfall, service: str, on_house: bool) -> Payments:
    default, rule = waterfall.default, waterfall.rulebook.accounts.agents[service].buffer
    fund = default.services[service]
    buffers = {
        agent: Resource(
            waterfall, "margin_cover", rule, fund, buffer_account(default.name, fund, agent)
        )
        for its_service, agent in agents_of(waterfall.books, default)
        if its_service == service
    }
    left = {agent: buffer.left for agent, buffer in buffers.items()}
    if on_house:
        left = share_within(_owed(_losses(waterfall, fund, HOUSE_ACCOUNT)), left)
    return _payments(waterfall, buffers, left, on_house)


def _from_resources(waterfall: Waterfall, service: str, on_house: bool) -> Payments:
    """An agent answers for its own account, and for its share of the rest (Rule 19(a))."""
    books, default = waterfall.books, waterfall.default
    fund, rule = default.services[service], waterfall.rulebook.rules.agent_resource or ""
    left = agent_resources(books, default, service)
    resources: dict[str, Resource] = {
        agent: AgentResource(
            waterfall, "agent_resource", rule, fund, resource_account(fund, agent), agent
        )
        for agent in left
    }
    if on_house:
        losses = _losses(waterfall, fund, HOUSE_ACCOUNT)
        shares = {
            agent: s for (each, agent), s in agents_of(books, default).items() if each == service
        }
        # Counting all that went beyond 15(b), so that a later loss does not move an earlier share.
        reached = sum(
            loss.amount - loss.met("margin_cover", "defaulter_contribution") for loss in losses
        )
        owed = {
            agent: min(left[agent], share - default.paid_from(resources[agent].account, losses))
            for agent, share in pro_rata(reached, shares).items()
        }
        left = share_within(_owed(losses), owed)
    return _payments(waterfall, resources, left, on_house)


def _payments(
    waterfall: Waterfall, resources: dict[str, Resource], left: dict[str, int], on_house: bool
) -> Payments:
    payments = []
    for agent, amount in left.items():
        losses = _losses(waterfall, resources[agent].fund, HOUSE_ACCOUNT if on_house else agent)
        payments.append((resources[agent], min(amount, _owed(losses)), losses))
    return payments


def _pay(waterfall: Waterfall, payments: Payments) -> None:
    for resource, amount, losses in payments:
        for loss, part in divide(waterfall, amount, losses):
            resource.pay(loss, part, part)


def _sponsored_services(waterfall: Waterfall) -> list[str]:
    return sorted({service for service, _ in agents_of(waterfall.books, waterfall.default)})


def _losses(waterfall: Waterfall, fund: str, account: str) -> list[Loss]:
    losses = waterfall.default.losses
    return [loss for loss in losses if (loss.fund, loss.account) == (fund, account)]


def _owed(losses: list[Loss]) -> int:
    return sum(loss.outstanding for loss in losses)
