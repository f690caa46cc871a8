"""A service's risk data: the hash of each day's sheet of each kind."""

from dataclasses import field
from datetime import date
from typing import ClassVar, Literal

from domain.core.aggregate import Aggregate
from domain.core.event import Event

Kind = Literal["stress_losses", "margins", "tolerance_use", "volumes"]


class RiskData(Aggregate):
    """A service's sheets. They belong to no fund, so they outlast a change of edition."""

    kind: ClassVar[str] = "risk"

    hashes: dict[Kind, dict[date, str]] = field(default_factory=dict)


class RiskDataRecorded(Event, topic="risk_data_recorded.v1"):
    """Days of a service's risk data have been stored. They replace any earlier data for them."""

    service: str
    kind: Kind
    days: dict[date, str]
    replaced: tuple[date, ...] = ()
    # The command's own sheets, where `days` has them merged or with their members respelt.
    given: tuple[str, ...] = ()

    def apply(self, data: RiskData) -> None:
        data.hashes.setdefault(self.kind, {}).update(self.days)

    def bulk(self) -> tuple[str, ...]:
        return (*self.days.values(), *self.given)


class RiskDataSetAside(Event, topic="risk_data_set_aside.v1"):
    """A service has changed currency, so no determination may use its earlier figures."""

    service: str

    def apply(self, data: RiskData) -> None:
        data.hashes = {}
