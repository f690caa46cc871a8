"""What the agents of a defaulting Sponsored Member pay: buffer in 15(a), and then 15(c)."""

from collections.abc import Mapping, Sequence

from domain.core.ledger import Posting, parts_of
from domain.core.money import pro_rata, share_within
from domain.model.books import Books
from domain.model.default.payments import Payer
from domain.model.default.state import DefaultEvent, Loss
from domain.model.fund.resources import AgentResourceApplied
from domain.model.sponsorship import agents_of, buffer_account, resource_account, resource_limit
from domain.waterfall.facts import Gate, Holding
from domain.waterfall.layers.layer import Layer, Movement
from domain.waterfall.layers.margin_cover import in_default
from domain.waterfall.sheet import Sheet


class _AgentsLayer(Layer):
    """An agent answers for its own account first, and then for a part of any other loss."""

    def __init__(self, books: Books, default: DefaultEvent, service: str) -> None:
        self._fund = default.services[service]
        self._shares = {x: s for (its, x), s in agents_of(books, default).items() if its == service}
        self._by_agent = {agent: self._holding(books, default, agent) for agent in self._shares}
        self.holdings = list(self._by_agent.values())

    def _holding(self, books: Books, default: DefaultEvent, agent: str) -> Holding:
        raise NotImplementedError

    def _parts(self, owed: int, left: Mapping[str, int], unit: int) -> Mapping[str, int]:
        raise NotImplementedError

    def meet(self, sheet: Sheet) -> None:
        losses = [x for x in sheet.open_losses() if x.fund == self._fund]
        for agent, holding in self._by_agent.items():
            its_own = [x for x in losses if x.account == agent]
            self._pay(sheet, agent, sheet.available(holding), its_own)
        house = [x for x in losses if x.account not in self._shares]
        left = {agent: sheet.available(holding) for agent, holding in self._by_agent.items()}
        for agent, amount in self._parts(sheet.owed(house), left, sheet.unit(self._fund)).items():
            self._pay(sheet, agent, amount, house)

    def _pay(self, sheet: Sheet, agent: str, amount: int, losses: Sequence[Loss]) -> None:
        for loss, part in sheet.divide(amount, losses):
            sheet.pay(self._by_agent[agent], self.rule, loss, part)


class AgentBuffer(_AgentsLayer):
    name = "margin_cover"
    label = "Agent Buffer"

    def __init__(self, books: Books, default: DefaultEvent, service: str) -> None:
        super().__init__(books, default, service)
        self.rule = books.rulebook_of(default).accounts.agents[service].buffer

    def _holding(self, books: Books, default: DefaultEvent, agent: str) -> Holding:
        return in_default(default, self._fund, buffer_account(default.name, self._fund, agent))

    def _parts(self, owed: int, left: Mapping[str, int], unit: int) -> Mapping[str, int]:
        return share_within(owed, left, unit=unit)

    def spare(self) -> Sequence[Holding]:
        return ()


class AgentResource(_AgentsLayer):
    name = "agent_resource"
    label = "the Agent Members' resources"

    def __init__(self, books: Books, default: DefaultEvent, service: str) -> None:
        super().__init__(books, default, service)
        self.rule = books.rulebook_of(default).rules.agent_resource

    def _holding(self, books: Books, default: DefaultEvent, agent: str) -> Holding:
        account, fund = resource_account(self._fund, agent), books.peek_fund_in(default, self._fund)
        return Holding(
            self.name,
            Payer(self.name, account),
            self._fund,
            default.funds[self._fund],
            Gate.DEFAULT_LOSS,
            limit=resource_limit(default, fund, agent),
            stock=account,
            held=fund.balance(account),
            account=account,
        )

    def _parts(self, owed: int, left: Mapping[str, int], unit: int) -> Mapping[str, int]:
        """No agent makes up what another lacks (Rule 19(a))."""
        parts = pro_rata(owed, self._shares, unit)
        return {agent: min(left[agent], part) for agent, part in parts.items()}

    @classmethod
    def post(cls, movement: Movement, rule: str) -> tuple[Posting, ...]:
        postings, source = super().post(movement, rule), movement.paid.own_source
        if movement.back:
            return movement.restore(source.fund, postings, rule)
        event = AgentResourceApplied(
            fund=source.fund,
            default=movement.default.name,
            loss=movement.loss.number,
            agent=parts_of(source.account)[-1],
            currency=source.currency,
            amount=source.amount,
            postings=postings,
            rule=movement.paid.rule,
        )
        return movement.through(source.fund, event)
