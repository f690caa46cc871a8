"""Columns of amounts, however they are written, as exact minor units."""

import polars as pl

from domain.core.values import MAX_WHOLE_DIGITS
from infra.risk.options import Fault, Mark, ReadingOptions, quoted
from infra.risk.tables import Table

_SCALE = 20
_MINOR_UNIT = 10 ** (_SCALE - 2)
# A float keeps 15 digits. What lies beyond them, as in 73200.53999999999, is its noise.
_FLOAT_PRECISION = 10**15
_MARKS: dict[Mark, tuple[str, str]] = {"point": (".", ","), "comma": (",", ".")}
# 1,234 and 1.234 are numbers under either mark, and not the same number.
_TWO_WAYS = r"^-?[1-9][0-9]{0,2}[.,][0-9]{3}$"


def plain(cells: pl.Series) -> pl.Series:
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
        .str.replace("\u2212", "-", literal=True)
        .str.replace(r"^\s*([-(]?)\s*[£$€]\s*|\s*[£$€]\s*(\)?)\s*$", "${1}${2}")
        .str.strip_chars()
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

    def __init__(self, table: Table, columns: tuple[str, ...], options: ReadingOptions) -> None:
        self._table = table
        self._columns = columns
        self._round = options.round
        self._mark = table.decimal or options.decimal

    @property
    def may_be_plain(self) -> bool:
        return self._mark != "comma"

    def read(self, cells: pl.Series, lines: pl.Series) -> pl.Series:
        self._mark = self._mark or self._mark_in_use()
        point, group = _MARKS[self._mark]
        signed = pl.col("signed")
        digits = signed.str.replace_all(f"[{group} '\u2019]", "")
        number = digits.str.replace(point, ".", literal=True)
        exact = number.cast(pl.Decimal(38, _SCALE), strict=False).to_physical()
        size, unit = pl.col("exact").abs(), pl.lit(_MINOR_UNIT, pl.Int128)
        read = (
            pl.LazyFrame({"cell": cells, "line": lines})
            .with_columns(signed=_signed(pl.col("cell")).fill_null(""))
            .with_columns(exact=exact, is_number=signed.str.contains(_pattern(self._mark)))
            .with_columns(units=(size + unit // 2) // unit)
            .with_columns(
                is_exact=(size - pl.col("units") * unit).abs() <= size // _FLOAT_PRECISION
            )
            .collect()
        )
        self._check(read, cells.name)
        units = pl.col("units").cast(pl.Int64)
        return read.select(pl.when(pl.col("exact") < 0).then(-units).otherwise(units)).to_series()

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
            what = f"{quoted(cell)} {why}" if signed else "is empty, or a spreadsheet error"
            raise Fault(f"`{column}` {what}", line)

    def _mark_in_use(self) -> Mark:
        """The mark of the first amount that is a number under one mark only."""
        cell = pl.col("cell")
        as_point, as_comma = (cell.str.contains(_pattern(mark)) for mark in _MARKS)
        doubt = None
        for batch in self._table.batches():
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
