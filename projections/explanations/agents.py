"""An Agent Member's resource, and its part in a Sponsored Member's default (Rule 15(c))."""

from domain.core.money import readable
from domain.model.fund.resources import AgentResourceApplied, AgentResourceSet
from projections.explanations.borne import left_to_meet
from projections.explanations.context import Context, Reasoning, tell
from projections.explanations.losses import notice


@tell.register
def _set(event: AgentResourceSet, context: Context) -> Reasoning:
    return f"It was set at {readable(event.amount)}", []


@tell.register
def _applied(event: AgentResourceApplied, context: Context) -> Reasoning:
    says = f"The resource of {event.agent} was set off against loss {event.loss} of {event.default}"
    if context.discreet and event.agent != context.member:
        return f"An Agent Member's resource was set off against loss {event.loss}", []
    return says, [notice(context, event.default), left_to_meet(context, event.default, event.loss)]
