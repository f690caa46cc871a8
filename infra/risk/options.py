"""What an operator may say about a file that does not say it for itself, and what can be wrong."""

from typing import Literal

from pydantic import Field, field_validator

from domain.core.values import Frozen, Text

Mark = Literal["point", "comma"]
DateOrder = Literal["dmy", "mdy"]


class ReadingOptions(Frozen):
    date_order: DateOrder | None = Field(None, description="How to read 03/04/2025")
    decimal: Mark | None = Field(None, description="The decimal mark: how to read 1,234")
    encoding: Text | None = Field(None, description="The code page of a file that is not Unicode")
    sheet: Text | None = Field(None, description="The worksheet to read")
    round: bool = Field(False, description="Round amounts to two decimals, half up")

    @field_validator("encoding")
    @classmethod
    def _is_known(cls, encoding: str | None) -> str | None:
        try:
            "a".encode(encoding or "utf-8")
        except (LookupError, ValueError):
            raise ValueError(f"{encoding} is not an encoding; try one like cp1251") from None
        return encoding


class Fault(Exception):
    """Something wrong in a file: its cause and, if it has one, its line."""

    def __init__(self, cause: str, line: int | None = None) -> None:
        super().__init__(cause)
        self.cause = cause
        self.line = line


def quoted(cell: object) -> str:
    text = str(cell)
    return repr(text if len(text) <= 40 else f"{text[:40]}...")
