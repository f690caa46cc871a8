"""Bringing an edition into force."""

from typing import Literal, Self

from pydantic import model_validator

from domain.core.command import Command
from domain.core.times import LONDON, LocalTime, always_in
from domain.core.values import Id
from domain.editions.change import change_funds
from domain.model.books import Books
from domain.model.clearing_house import ClearingHouse, RulebookAdopted
from domain.model.whole_units import require_whole_balances
from domain.rulebook.consistency import inconsistencies
from domain.rulebook.model import Rulebook


class AdoptRulebook(Command):
    """Bring a shipped edition, or a rulebook of your own, into force.

    Funds that split, merge or change currency move their balances. Earlier defaults stay under
    the editions of their notices.
    """

    type: Literal["adopt_rulebook"]
    edition: Id | None = None
    rulebook: Rulebook | None = None

    @model_validator(mode="after")
    def _names_one_rulebook(self) -> Self:
        if (self.edition is None) == (self.rulebook is None):
            raise ValueError("give one of `edition`, `file` and `rulebook`")
        for place, cause in inconsistencies(self.rulebook) if self.rulebook else ():
            raise ValueError(f"the rulebook's {'.'.join(map(str, place))}: {cause}")
        return self

    @property
    def time_zone(self) -> str:
        return self.rulebook.time_zone if self.rulebook else LONDON.key

    def placed(self, local: LocalTime) -> Self:
        return super().placed(always_in(self.time_zone))

    def decide(self, books: Books) -> None:
        rulebook = self.rulebook or books.sources.edition(str(self.edition))
        books.sources.holidays(rulebook.calendar, books.today.year)
        house = books.get(ClearingHouse)
        old = house.rulebooks[-1] if house.exists else None
        books.emit(house, RulebookAdopted(rulebook=rulebook))
        if old:
            change_funds(books, old, rulebook)
            require_whole_balances(books)
