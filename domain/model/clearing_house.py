"""The clearing house, which knows the editions that it has adopted."""

from dataclasses import field
from typing import ClassVar

from domain.core.aggregate import Aggregate
from domain.core.event import Event
from domain.core.times import LocalTime
from domain.rulebook.model import Rulebook


class ClearingHouse(Aggregate):
    kind: ClassVar[str] = "house"

    rulebooks: list[Rulebook] = field(default_factory=list)
    implied: bool = False
    local: LocalTime = field(default_factory=LocalTime)


class RulebookAdopted(Event, topic="rulebook_adopted.v1"):
    """An edition has come into force. It is `implied` if no command chose it."""

    rulebook: Rulebook
    implied: bool = False

    def apply(self, house: ClearingHouse) -> None:
        house.rulebooks.append(self.rulebook)
        house.implied = self.implied
        house.local = house.local.moved(house.modified_on, self.rulebook.time_zone)
