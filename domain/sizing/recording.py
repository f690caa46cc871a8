"""Recording a service's risk data. Each day goes to bulk storage, and the event holds its hash."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import Field, StringConstraints, model_validator

from domain.core.command import Command
from domain.core.errors import Refusal, suggestion
from domain.core.times import Day
from domain.core.values import Amount, Frozen, Id, SignedAmount
from domain.model.books import Books
from domain.model.risk_data import Kind, RiskData, RiskDataRecorded
from domain.sizing.sheets import FIGURES, Sheet, check_size, pack

MAX_INLINE_ROWS = 200_000

Hash = Annotated[str, StringConstraints(min_length=1, max_length=100)]


class Row(Frozen):
    day: Day
    member: Id

    def figures(self, kind: Kind) -> dict[str, int]:
        return {figure: getattr(self, figure) for figure in FIGURES[kind]}


class LossRow(Row):
    scenario: Id
    loss: SignedAmount

    def figures(self, kind: Kind) -> dict[str, int]:
        return {self.scenario: self.loss}


class MarginRow(Row):
    end_of_day: Amount
    peak: Amount


class ToleranceRow(Row):
    peak: Amount


class VolumeRow(Row):
    volume: Amount


class RecordRiskData(Command):
    """The rows come inline, or as sheets that the reader of a file or an upload has staged."""

    kind: ClassVar[Kind]

    service: Id
    rows: tuple[Row, ...] = ()
    days: dict[Day, Hash] = Field({}, description="Each day's staged sheet; set from `file`")
    places: dict[str, str] = Field({}, description="Each member's first line; set from `file`")

    @model_validator(mode="after")
    def _has_rows_once(self) -> Self:
        if bool(self.rows) == bool(self.days):
            raise ValueError("give either `file` or `rows`")
        for cells in self._cells().values():
            check_size(len({member for member, _ in cells}), len({column for _, column in cells}))
        return self

    def content(self) -> dict[str, Any]:
        # The same figures are the same command, however their file was laid out.
        return {name: value for name, value in super().content().items() if name != "places"}

    def decide(self, books: Books) -> None:
        members = self._members(books)
        days = {}
        for day, hash in self._staged(books):
            for member in self._sheet(books, day, hash).members:
                if member not in members:
                    raise self._unknown(member, members)
            days[day] = hash
        data = books.get(RiskData, self.service)
        replaced = tuple(day for day in days if day in data.hashes.get(self.kind, ()))
        event = RiskDataRecorded(service=self.service, kind=self.kind, days=days, replaced=replaced)
        books.emit(data, event)

    def _members(self, books: Books) -> set[str]:
        """Members past and present, since a look-back may reach to before one left."""
        if self.kind == "stress_losses" and self.service in books.rulebook.funds:
            return set().union(*books.fund(self.service).services.values())
        return set(books.fund_of(self.service).services[self.service])

    def _cells(self) -> dict[date, dict[tuple[str, str], int]]:
        days: dict[date, dict[tuple[str, str], int]] = defaultdict(dict)
        for number, row in enumerate(self.rows, 1):
            for column, amount in row.figures(self.kind).items():
                if (row.member, column) in days[row.day]:
                    raise ValueError(f"row {number} repeats a row for {row.member} on {row.day}")
                days[row.day][row.member, column] = amount
        return days

    def _staged(self, books: Books) -> Iterator[tuple[date, str]]:
        yield from sorted(self.days.items())
        for day, cells in sorted(self._cells().items()):
            yield day, books.sources.stage(pack(self.kind, cells))

    def _sheet(self, books: Books, day: date, hash: str) -> Sheet:
        try:
            sheet = Sheet.read(books.sources.bulk(hash))
            if sheet.kind != self.kind:
                raise ValueError(f"it holds {sheet.kind}")
        except ValueError as error:
            raise Refusal("unknown_data", f"the data for {day} cannot be used: {error}") from None
        return sheet

    def _unknown(self, member: str, members: set[str]) -> Refusal:
        rows = (f"row {n}" for n, row in enumerate(self.rows, 1) if row.member == member)
        place = self.places.get(member) or next(rows, "the data")
        hint = suggestion(member, members)
        if self.places and not member.isascii():
            hint = f" (if the name is garbled, set `encoding`){hint}"
        return Refusal(
            "unknown_member", f"{place}: {member} is not a member of {self.service}{hint}"
        )


class RecordStressLosses(RecordRiskData):
    """Record each member's uncovered stress loss, by day and scenario."""

    kind: ClassVar[Kind] = "stress_losses"
    type: Literal["record_stress_losses"]
    rows: tuple[LossRow, ...] = Field((), max_length=MAX_INLINE_ROWS)


class RecordMargins(RecordRiskData):
    """Record each member's initial margin by day: at its end, and at its peak."""

    kind: ClassVar[Kind] = "margins"
    type: Literal["record_margins"]
    rows: tuple[MarginRow, ...] = Field((), max_length=MAX_INLINE_ROWS)


class RecordToleranceUse(RecordRiskData):
    """Record each member's peak use of margin tolerance, by day."""

    kind: ClassVar[Kind] = "tolerance_use"
    type: Literal["record_tolerance_use"]
    rows: tuple[ToleranceRow, ...] = Field((), max_length=MAX_INLINE_ROWS)


class RecordVolumes(RecordRiskData):
    """Record the number of contracts newly registered for each member, by day."""

    kind: ClassVar[Kind] = "volumes"
    type: Literal["record_volumes"]
    rows: tuple[VolumeRow, ...] = Field((), max_length=MAX_INLINE_ROWS)
