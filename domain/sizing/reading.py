"""What an operator says that risk figures mean, and what was read from their file."""

from collections.abc import Collection
from decimal import Decimal
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Field

from domain.core.times import Day
from domain.core.values import Frozen, PositiveRatio, Ratio

Sign = Literal["losses_positive", "losses_negative"]
# From pence to billions.
POWERS = range(-2, 10)


def _power_of_ten(scale: Decimal) -> Decimal:
    if scale not in (Decimal(10) ** power for power in POWERS):
        raise ValueError("must be a power of ten from 0.01 to 1000000000, such as 1000")
    return scale


class Meaning(Frozen):
    """These hold for the rows of a file and for inline rows alike."""

    sign: Sign | None = Field(
        default=None, description="Whether a loss is written with a minus sign"
    )
    scale: Annotated[PositiveRatio, AfterValidator(_power_of_ten)] | None = Field(
        default=None, description="1000 for figures in thousands"
    )
    expect_rows: int | None = Field(default=None, ge=0, description="The sender's count of rows")
    expect_total: Ratio | None = Field(
        default=None, description="The sender's total of the figures"
    )

    def check_controls(self, rows: int, totals: Collection[Decimal], leeway: Decimal) -> None:
        """`totals` are the sums that the sender may have meant, the likeliest first."""
        if self.expect_rows not in (None, rows):
            raise ValueError(f"there are {rows:,} rows, and `expect_rows` is {self.expect_rows:,}")
        expected = self.expect_total
        if expected is not None and all(abs(total - expected) > leeway for total in totals):
            found = next(iter(totals)).normalize()
            raise ValueError(
                f"the figures add up to {found:,f}, and `expect_total` is {expected:,f}"
            )


class Figure(Frozen):
    member: str
    day: Day
    # A scenario, or the name of the figure.
    column: str
    amount: Decimal

    def __str__(self) -> str:
        return f"{self.amount:,f} ({self.member}, {self.column}, {self.day})"


class CurrencyNamed(Frozen):
    # More than one for a sign such as $, or for a title that names several.
    any_of: tuple[str, ...]
    # Where the file names it, and what would settle a difference.
    place: str
    remedy: str


class Read(Frozen):
    """What was taken from a file. Amounts are as recorded: in units, with losses positive."""

    tables: tuple[str, ...]
    # The header of each column.
    columns: dict[str, str]
    scale: tuple[Decimal, ...]
    sign: Sign | None
    currencies: tuple[CurrencyNamed, ...]
    rows: int
    rows_left_out: int = Field(description="Totals, notes and repeated headers")
    days: int
    first_day: Day
    last_day: Day
    members: int
    scenarios: int | None
    total: Decimal
    largest: tuple[Figure, ...]
    largest_pair: tuple[Figure, ...] = Field(description="Of one day and one scenario")
    doubts: dict[str, str] = Field(description="Warnings, by code")
    time_zone: str | None = Field(None, description="In which its times were given days, if any")

    def document(self) -> dict[str, Any]:
        """The part that it adds to a command's answer."""
        return {"read": self.model_dump(mode="json", exclude={"currencies", "doubts"})}

    def lines(self) -> list[str]:
        how = [f"multiplied by {each:,f}" for each in self.scale if each != 1]
        how += ["with its sign reversed"] if self.sign == "losses_negative" else []
        columns = (f"{name} from {header!r}" for name, header in self.columns.items())
        counts = {"row": self.rows, "day": self.days, "member": self.members}
        counts |= {"scenario": self.scenarios} if self.scenarios else {}
        counted = ", ".join(f"{n:,} {name}{'s' * (n != 1)}" for name, n in counts.items())
        lines = [
            f"Read {'; '.join(self.tables)}",
            f"Columns: {', '.join([*columns, *how])}",
            f"{counted}; from {self.first_day} to {self.last_day}; total {self.total:,f}",
        ]
        if self.rows_left_out:
            lines.append(f"Totals, notes and repeated headers left out: {self.rows_left_out:,}")
        what = "losses" if self.scenarios else "figures"
        lines.append(f"Largest {what}: {' and '.join(map(str, self.largest)) or 'none'}")
        if self.largest_pair and set(self.largest_pair) != set(self.largest):
            pair = " and ".join(map(str, self.largest_pair))
            lines.append(f"Largest two of one day and scenario: {pair}")
        return ["".join(filter(str.isprintable, line)) for line in lines]
