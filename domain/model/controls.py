"""The checks that the clearing house has put on its own operators."""

from typing import ClassVar

from domain.core.aggregate import Aggregate
from domain.core.event import Event


class Controls(Aggregate):
    kind: ClassVar[str] = "controls"

    four_eyes: bool = False


class FourEyesSet(Event, topic="four_eyes_set.v1"):
    """From here on, notices, certificates, attributions and calls need a second person, or not."""

    required: bool

    def apply(self, controls: Controls) -> None:
        controls.four_eyes = self.required
