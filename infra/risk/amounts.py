"""Columns of amounts, however they are written, as exact minor units."""

from collections.abc import Sequence

import polars as pl

from domain.core.values import MAX_WHOLE_DIGITS
from domain.sizing.reading import POWERS
from infra.risk.options import Fault, Mark, TableOptions, quoted
from infra.risk.tables import CAUSES, PERCENTAGE, Table
from infra.risk.units import CODES, SIGNS

_SCALE = 20
_CURRENCY = "|".join([f"(?:US)?[{''.join(SIGNS)}]", *CODES])
# A float keeps 15 digits. What lies beyond them, as in 73200.53999999999, is its noise.
_FLOAT_PRECISION = 10**15
_MARKS: dict[Mark, tuple[str, str]] = {"point": (".", ","), "comma": (",", ".")}
# 1,234 and 1.234 are numbers under either mark, and not the same number.
_TWO_WAYS = r"^-?[1-9][0-9]{0,2}[.,][0-9]{3}$"


def _plain(cells: pl.Series) -> pl.Series:
    """The minor units of each cell like -1234.56, and null for any other."""
    cell = pl.col(cells.name)
    exact = cell.cast(pl.Decimal(MAX_WHOLE_DIGITS + 2, 2), strict=False)
    units = exact.to_physical().cast(pl.Int64)
    # The cast would round. It cannot where the point is third from the end, which is quick to see.
    if not (cells.cast(pl.Binary).bin.get(-3, null_on_oob=True).eq_missing(ord("."))).all():
        units = pl.when(cell.str.contains(r"^-?[0-9]+(\.[0-9][0-9]?)?$")).then(units)
    return cells.to_frame().lazy().select(units).collect().to_series()


def _signed(cell: pl.Expr) -> pl.Expr:
    """A cell with any negative sign in front, no currency sign, and plain digits and spaces."""
    return (
        cell.str.normalize("NFKC")
        .str.replace("[\u2212\u2013\u2014]", "-")
        .str.replace(
            rf"^\s*([-(]?)\s*(?:{_CURRENCY})\s*|\s*(?:{_CURRENCY})\s*(\)?)\s*$", "${1}${2}"
        )
        .str.strip_chars()
        # Accountants write a dash for zero.
        .str.replace("^--?$", "0")
        .str.replace(r"^\(\s*([^-+]*?)\s*\)$", "-${1}")
        .str.replace(r"^([^-+]*)-$", "-${1}")
    )


def _pattern(mark: Mark) -> str:
    point, group = (f"[{each}]" for each in _MARKS[mark])
    grouped = [f"[1-9][0-9]{{0,2}}({each}[0-9]{{3}})+" for each in (group, " ", "['\u2019]")]
    lakhs = f"[1-9][0-9]?({group}[0-9]{{2}})+{group}[0-9]{{3}}"
    whole = "|".join(["[0-9]+", *grouped, lakhs])
    return f"^[-+]?(({whole})({point}[0-9]*)?|{point}[0-9]+)([eE][-+]?[0-9]{{1,2}})?$"


class Amounts:
    """Reads a table's amounts. One decimal mark holds for the whole table."""

    def __init__(self, table: Table, columns: Sequence[str], options: TableOptions) -> None:
        self._table = table
        self._columns = columns
        self._round = options.round
        self._mark = "point" if table.numeric.issuperset(columns) else options.decimal
        # Each currency that is written beside an amount, and its first line.
        self.currencies: dict[str, int] = {}

    def plain(self, cells: pl.Series) -> pl.Series | None:
        """The minor units, if every cell is like -1234.56."""
        if self._mark == "comma" or cells.has_nulls() or _plain(cells.head(100)).has_nulls():
            return None
        read = _plain(cells)
        return None if read.has_nulls() else read

    def read(self, cells: pl.Series, lines: pl.Series, power: int | pl.Series = 0) -> pl.Series:
        """The minor units of amounts that are written in ten to the `power`."""
        if isinstance(power, int) and not power and (quickly := self.plain(cells)) is not None:
            return quickly
        self._mark = self._mark or self._mark_in_use()
        point, group = _MARKS[self._mark]
        signed = pl.col("signed")
        digits = signed.str.replace_all(f"[{group} '\u2019]", "")
        number = digits.str.replace(point, ".", literal=True)
        exact = number.cast(pl.Decimal(38, _SCALE), strict=False).to_physical()
        size, unit = pl.col("exact").abs(), pl.col("unit")
        minor_units = pl.Series([10 ** (_SCALE - 2 - each) for each in POWERS], dtype=pl.Int128)
        read = (
            pl.LazyFrame({"cell": cells, "line": lines})
            .with_columns(power=power)
            .with_columns(unit=pl.lit(minor_units).gather(pl.col("power") - POWERS[0]))
            .with_columns(signed=_signed(pl.col("cell")).fill_null(""))
            .with_columns(exact=exact, is_number=signed.str.contains(_pattern(self._mark)))
            .with_columns(units=(size + unit // 2) // unit)
            .with_columns(
                is_exact=(size - pl.col("units") * unit).abs() <= size // _FLOAT_PRECISION
            )
            .collect()
        )
        self._check(read, cells.name)
        named = read.filter(pl.col("cell").str.contains(_CURRENCY)).select(
            pl.col("cell").str.extract(f"({_CURRENCY})"), "line"
        )
        for currency, line in named.unique("cell", keep="first").iter_rows():
            self.currencies.setdefault(currency, line)
        units = pl.col("units").cast(pl.Int64)
        signed_units = pl.when(pl.col("exact") < 0).then(-units).otherwise(units)
        return read.select(signed_units.alias(cells.name)).to_series()

    def _check(self, read: pl.DataFrame, column: str) -> None:
        too_large = (pl.col("units") >= 10 ** (MAX_WHOLE_DIGITS + 2)).fill_null(True)
        cause = (
            pl.when(~pl.col("is_number"))
            .then(pl.lit(f"is not a number with a decimal {self._mark}"))
            .when(too_large)
            .then(pl.lit(f"has more than {MAX_WHOLE_DIGITS} digits before the decimal mark"))
            .when(~pl.col("is_exact") & pl.lit(not self._round))
            .then(pl.lit("has more than two decimals; set `round: true` to round such amounts"))
        )
        faults = read.select("line", "signed", "cell", cause=cause).drop_nulls("cause")
        for line, signed, cell, why in faults.head(1).iter_rows():
            if signed.endswith("%"):
                why = CAUSES[PERCENTAGE]
            what = f"{quoted(cell)} {why}" if signed else "is empty, or a spreadsheet error"
            raise Fault(f"`{column}` {CAUSES.get(cell, what)}", line)

    def _mark_in_use(self) -> Mark:
        """The mark of the first amount that is a number under one mark only."""
        cell = pl.col("cell")
        as_point, as_comma = (cell.str.contains(_pattern(mark)) for mark in _MARKS)
        doubt = None
        # The first few rows nearly always settle it.
        for batch in (part for x in self._table.batches() for part in (x[:500], x[500:])):
            cells = pl.concat(
                batch.select("line", cell=_signed(pl.col(column))) for column in self._columns
            ).sort("line")
            for (is_point,) in cells.filter(as_point != as_comma).head(1).select(as_point).rows():
                return "point" if is_point else "comma"
            doubt = doubt or cells.filter(cell.str.contains(_TWO_WAYS)).head(1).rows()
        for line, text in doubt or ():
            raise Fault(
                f"nothing in the file shows whether {quoted(text)} has a decimal mark or a "
                "thousands separator; set `decimal` to point or comma",
                line,
            )
        return "point"
