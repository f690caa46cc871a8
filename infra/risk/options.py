"""What an operator may say about a file that does not say it for itself, and what can be wrong."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Literal

from pydantic import Field, field_validator

from domain.core.errors import Malformed
from domain.core.times import LONDON, ZoneName
from domain.core.values import Currency, Frozen, Text
from domain.sizing.reading import Meaning

Mark = Literal["point", "comma"]
DateOrder = Literal["dmy", "mdy"]


class TableOptions(Frozen):
    """For any table."""

    columns: dict[Text, Text] = Field(default={}, description="Which header is which column")
    date_order: DateOrder | None = Field(default=None, description="How to read 03/04/2025")
    decimal: Mark | None = Field(default=None, description="The decimal mark: how to read 1,234")
    encoding: Text | None = Field(
        default=None, description="The code page of a file that is not Unicode"
    )
    sheet: Text | tuple[Text, ...] | None = Field(
        default=None, description="The worksheet to read, or a list of those that make one table"
    )
    files: tuple[Text, ...] = Field(
        default=(), description="Which files of a ZIP to read, such as *.csv"
    )
    time_zone: ZoneName = Field(
        default=LONDON.key, description="The rulebook's, in which a time with an offset has its day"
    )
    round: bool = Field(default=False, description="Round amounts to two decimals, half up")

    @field_validator("encoding")
    @classmethod
    def _is_known(cls, encoding: str | None) -> str | None:
        try:
            "a".encode(encoding or "utf-8")
        except (LookupError, ValueError):
            raise ValueError(f"{encoding} is not an encoding; try one like cp1251") from None
        return encoding


class ReadingOptions(Meaning, TableOptions):
    """For a table of risk data."""

    currency: Currency | None = Field(
        default=None, description="The figures' currency, where a title or a column names another"
    )
    totals: tuple[Text, ...] | None = Field(
        default=None, description="The members or scenarios that are totals, and are left out"
    )
    across: Literal["member", "scenario", "day"] | None = Field(
        default=None, description="What the columns are, where there is one for each"
    )


class Fault(Exception):
    """Something wrong in a file: its cause and, if it has one, its line."""

    def __init__(self, cause: str, line: int | None = None) -> None:
        super().__init__(cause)
        self.cause = cause
        self.line = line


@dataclass(frozen=True)
class Part:
    """Where a table is: a file, a worksheet, or a file in a ZIP."""

    name: str
    unit: Literal["line", "row"] = "line"

    def at(self, line: int | None) -> str:
        return f"{self.name}, {self.unit} {line}" if line else self.name

    @contextmanager
    def faults(self) -> Iterator[None]:
        """Give its place to whatever goes wrong."""
        try:
            yield
        except Fault as fault:
            raise Malformed(f"{self.at(fault.line)}: {fault.cause}") from None
        except OSError as error:
            raise Malformed(f"{self.name}: {error.strerror or error}") from None


def quoted(cell: object) -> str:
    text = str(cell)
    return repr(text if len(text) <= 40 else f"{text[:40]}...")
