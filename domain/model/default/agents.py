"""What a Sponsored Member's agents have put up for its default."""

from domain.core.money import Money
from domain.model.default.state import DefaultEvent, DefaultStep
from domain.model.sponsorship import resource_account


class AgentIndemnityFixed(DefaultStep, topic="agent_indemnity_fixed.v1"):
    """An agent's resource is changing, so its limit for an earlier default is written down."""

    fund: str
    agent: str
    limit: Money

    def apply(self, default: DefaultEvent) -> None:
        default.agent_limits[resource_account(self.fund, self.agent)] = self.limit


class AgentBufferMoved(DefaultStep):
    fund: str
    agent: str
    currency: str
    amount: Money


class AgentBufferRecorded(AgentBufferMoved, topic="agent_buffer_recorded.v1"):
    """Agent Buffer has been allocated to a defaulting Sponsored Member's account."""


class AgentBufferReturned(AgentBufferMoved, topic="agent_buffer_returned.v1"):
    """Agent Buffer that no loss needed has gone back to the agent."""
