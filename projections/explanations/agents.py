"""An Agent Member's resource, and its part in a Sponsored Member's default (Rule 15(c))."""

from domain.core.money import spoken
from domain.model.fund.resources import AgentResourceApplied, AgentResourceSet
from projections.explanations.losses import left_to_meet, notice
from projections.explanations.scene import Scene, Telling, tell


@tell.register
def _set(event: AgentResourceSet, scene: Scene) -> Telling:
    return f"It was set at {spoken(event.amount)}", []


@tell.register
def _applied(event: AgentResourceApplied, scene: Scene) -> Telling:
    says = f"The resource of {event.agent} was set off against loss {event.loss} of {event.default}"
    if scene.discreet and event.agent != scene.member:
        return f"An Agent Member's resource was set off against loss {event.loss}", []
    return says, [notice(scene, event.default), left_to_meet(scene, event.default, event.loss)]
