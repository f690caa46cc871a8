"""Recording a service's risk data. Each day goes to bulk storage, and the event holds its hash."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Annotated, Any, ClassVar, Literal, NoReturn, Self

from pydantic import Field, StringConstraints, model_validator

from domain.core.command import Command
from domain.core.errors import Refusal, suggestion
from domain.core.money import written
from domain.core.times import Day
from domain.core.values import MAX_WHOLE_DIGITS, Amount, Frozen, Id, SignedAmount
from domain.model.books import Books
from domain.model.risk_data import Kind, RiskData, RiskDataRecorded
from domain.sizing.doubts import RecordingDoubts
from domain.sizing.joining import amended
from domain.sizing.names import Names, name_key
from domain.sizing.reading import Meaning, Read
from domain.sizing.sheets import ABSENT, FIGURES, Sheet, check_size, pack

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


class RecordRiskData(Meaning, Command):
    """The rows come inline, or as sheets that the reader of a file or an upload has staged."""

    kind: ClassVar[Kind]

    service: Id
    rows: tuple[Row, ...] = ()
    merge: bool = Field(False, description="The rows amend their days, and do not replace them")
    days: dict[Day, Hash] = Field({}, description="Each day's staged sheet; set from `file`")
    places: dict[str, str] = Field({}, description="Each member's first line; set from `file`")
    read: Read | None = Field(None, description="What was read; set from `file`")

    @model_validator(mode="after")
    def _has_rows_once(self) -> Self:
        if bool(self.rows) == bool(self.days):
            raise ValueError("give either `file` or `rows`")
        for name in Meaning.model_fields if self.days else ():
            if getattr(self, name) is not None:
                raise ValueError(f"`{name}` goes with `file` or `rows`, and not with `days`")
        for cells in self._cells().values():
            check_size(len({member for member, _ in cells}), len({column for _, column in cells}))
        if self.expect_rows is not None or self.expect_total is not None:
            figures = zip(*(row.figures(self.kind).values() for row in self.rows), strict=True)
            totals = [Decimal(written(sum(each))) for each in figures]
            self.check_controls(len(self.rows), [*totals, sum(totals, Decimal())], Decimal())
        return self

    def content(self) -> dict[str, Any]:
        # The same figures are the same command, however their file was laid out.
        return {k: value for k, value in super().content().items() if k not in ("places", "read")}

    def conditions(self) -> tuple[Any, ...]:
        return *super().conditions(), self.read and self.read.model_dump(mode="json")

    def decide(self, books: Books) -> None:
        self.check_file(books)
        fund = books.fund(self._fund(books))
        # Members past and present, since a look-back may reach to before one left.
        services = list(fund.services) if self._is_of_whole_fund(books) else [self.service]
        members = Names(member for service in services for member in fund.services[service])
        data = books.get(RiskData, self.service)
        earlier = data.hashes.get(self.kind, {})
        doubts = RecordingDoubts(books, fund, self.service, self.kind)
        days, given = {}, []
        for day, hash in self._staged(books):
            sheet = self._sheet(books, day, hash)
            meant = [members.meant(name) or self._unknown(name, members) for name in sheet.members]
            before = self._sheet(books, day, earlier[day]) if day in earlier else None
            if self.merge or meant != sheet.members:
                given += [] if self.rows else [hash]
                try:
                    content = amended(before if self.merge else None, sheet, meant)
                except ValueError as error:
                    raise Refusal("repeated_row", f"on {day}, {error}") from None
                hash, sheet = books.sources.stage(content), Sheet.read(content)
            doubts.note(day, before, sheet)
            days[day] = hash
        doubts.warn()
        books.emit(
            data,
            RiskDataRecorded(
                service=self.service,
                kind=self.kind,
                days=days,
                replaced=tuple(day for day in days if day in earlier),
                given=tuple(given),
            ),
        )

    def check_file(self, books: Books) -> None:
        """What only the file shows. The log does not keep it, so it is checked once."""
        if self.read is None:
            return
        fund = self._fund(books)
        currency = books.rulebook.fund(fund).currency
        for named in self.read.currencies:
            if currency not in named.any_of:
                given = named.any_of[0] if len(named.any_of) == 1 else "another currency"
                message = f"{named.place} gives {given}, and {fund} is in {currency}"
                raise Refusal("wrong_currency", f"{message}; {named.remedy}")
        if self.read.time_zone not in (None, zone := books.rulebook.time_zone):
            message = f"the file's times were given their days in {self.read.time_zone}"
            raise Refusal("wrong_time_zone", f"{message}; set `time_zone` to {zone}")
        for code, message in self.read.doubts.items():
            books.warn(code, message)

    def _is_of_whole_fund(self, books: Books) -> bool:
        return self.kind == "stress_losses" and self.service in books.rulebook.funds

    def _fund(self, books: Books) -> str:
        return (
            self.service if self._is_of_whole_fund(books) else books.rulebook.fund_of(self.service)
        )

    def _cells(self) -> dict[date, dict[tuple[str, str], int]]:
        days: dict[date, dict[tuple[str, str], int]] = defaultdict(dict)
        spellings: dict[str, str] = {}
        for number, row in enumerate(self.rows, 1):
            for name, amount in row.figures(self.kind).items():
                column = spellings.setdefault(name_key(name), name)
                if (row.member, column) in days[row.day]:
                    raise ValueError(f"row {number} repeats a row for {row.member} on {row.day}")
                days[row.day][row.member, column] = self._as_meant(amount, number)
        return days

    def _as_meant(self, amount: int, number: int) -> int:
        meant = amount * Fraction(self.scale) if self.scale else amount
        meant = -meant if self.sign == "losses_negative" else meant
        if meant != int(meant) or abs(meant) >= 10 ** (MAX_WHOLE_DIGITS + 2):
            raise ValueError(f"row {number}, at that `scale`, has too many digits")
        if meant < 0 and self.kind != "stress_losses":
            raise ValueError("`sign` is for losses")
        return int(meant)

    def _staged(self, books: Books) -> Iterator[tuple[date, str]]:
        yield from sorted(self.days.items())
        for day, cells in sorted(self._cells().items()):
            yield day, books.sources.stage(pack(self.kind, cells, ABSENT if self.merge else 0))

    def _sheet(self, books: Books, day: date, hash: str) -> Sheet:
        try:
            sheet = Sheet.read(books.sources.bulk(hash))
            if sheet.kind != self.kind:
                raise ValueError(f"it holds {sheet.kind}")
        except ValueError as error:
            raise Refusal("unknown_data", f"the data for {day} cannot be used: {error}") from None
        return sheet

    def _unknown(self, member: str, members: Names) -> NoReturn:
        rows = (f"row {n}" for n, row in enumerate(self.rows, 1) if row.member == member)
        place = self.places.get(member) or next(rows, "the data")
        hint = suggestion(member, members.known)
        if self.places and not member.isascii():
            hint = f" (if the name is garbled, set `encoding`){hint}"
        message = f"{place}: {member} is not a member of {self.service}{hint}"
        raise Refusal("unknown_member", message)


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


def what_was_read(command: Command) -> Read | None:
    return command.read if isinstance(command, RecordRiskData) else None
