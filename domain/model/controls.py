"""The checks that the clearing house has put on its own operators."""

from typing import ClassVar

from domain.core.aggregate import Aggregate
from domain.core.event import Event


class Controls(Aggregate):
    kind: ClassVar[str] = "controls"
    lasting: ClassVar[bool] = True

    four_eyes: bool = False
    strict: bool = False


class FourEyesSet(Event, topic="four_eyes_set.v1"):
    """From here on, notices, certificates, attributions and calls need a second person, or not."""

    required: bool

    def apply(self, controls: Controls) -> None:
        controls.four_eyes = self.required


class StrictSet(Event, topic="strict_set.v1"):
    """From here on, a command that draws a warning is refused unless it confirms it, or not."""

    required: bool

    def apply(self, controls: Controls) -> None:
        controls.strict = self.required
