"""A fund's money that is not its members': the Capped Amount and agents' resources."""

from domain.core.ledger import LayerName
from domain.core.money import Money
from domain.model.fund.state import DefaultFund, FundEvent
from domain.model.set_aside import next_setting


class AgentResourceSet(FundEvent, topic="agent_resource_set.v1"):
    """An Agent Member's resource is now `amount`. The difference has been paid or repaid."""

    service: str
    agent: str
    currency: str
    amount: Money

    def apply(self, fund: DefaultFund) -> None:
        fund.agent_resources[self.agent] = self.amount


class CappedAmountSet(FundEvent, topic="capped_amount_set.v1"):
    """The clearing house has set or reinstated its own layer."""

    currency: str
    amount: Money

    def apply(self, fund: DefaultFund) -> None:
        complete = {name: bool(each.completed_on) for name, each in fund.defaults.items()}
        fund.capped_settings.append(next_setting(fund.capped_settings, self.amount, complete))


class CappedAmountPaid(FundEvent, topic="capped_amount_paid.v1"):
    """The clearing house has paid towards a loss from its own layer."""

    default: str
    loss: int
    currency: str
    amount: Money


class AgentResourceApplied(FundEvent, topic="agent_resource_applied.v1"):
    """An Agent Resource Contribution has been set off against its Sponsored Member's loss."""

    default: str
    loss: int
    agent: str
    currency: str
    amount: Money


class ResourceRestored(FundEvent, topic="resource_restored.v1"):
    """A fund has back what it paid from the Capped Amount, or for the Defaulter or its agent."""

    default: str
    loss: int
    layer: LayerName
    currency: str
    amount: Money
