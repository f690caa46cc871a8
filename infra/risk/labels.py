"""A column of names, such as members, as small numbers that hold for the whole file."""

import re
import unicodedata
from collections.abc import Callable

import numpy as np
import polars as pl
from numpy.typing import NDArray

from domain.core.spelling import plain_spelling
from domain.core.values import MAX_ID_LENGTH
from infra.risk.options import Fault, quoted
from infra.risk.tables import CAUSES

Codes = NDArray[np.uint32]
_SAMPLE = 1024
_DATE_CELL = re.compile(r"^([0-9]{4}-[0-9]{2}-[0-9]{2}) 00:00:00(\.0+)?$")
_KEPT_AS_TEXT = re.compile(r'^="([^"]*)"$')
# What another script looks like when its code page is taken for the Western one.
_GARBLED = re.compile("[\xa1-\xff\u0152-\u0192\u02c6\u02dc\u2013-\u2122]{4}|\ufffd")


def tidy(cell: str) -> str:
    text = plain_spelling(cell).strip().strip("\0\u200b")
    # A workbook's date cell has a time that it does not show. Exports keep zeros by ="007".
    return _DATE_CELL.sub(r"\1", _KEPT_AS_TEXT.sub(r"\1", text))


class Labels:
    def __init__(self, column: str, most: int, key: Callable[[str], str] = str) -> None:
        self._column = column
        self._most = most
        self._codes: dict[str, int] = {}
        # Spellings with one key are one name, which is spelt as it first was.
        self._key = key
        # Every cell met so far, as it was written, and its code.
        self._written = pl.Enum([])
        self._codes_as_written = np.empty(0, np.uint32)
        # In the order of their codes.
        self.first_lines: dict[str, int] = {}

    def encode(self, cells: pl.Series, lines: Codes) -> Codes:
        cells = cells.fill_null("")
        if len(cells.head(_SAMPLE).rle()) > _SAMPLE // 8:
            return self._look_up(cells, lines)
        # A sorted file repeats a day or a scenario for many rows, so each run is looked up once.
        runs = cells.rle().struct.unnest()
        lengths = runs["len"].to_numpy()
        return np.repeat(self._look_up(runs["value"], lines[lengths.cumsum() - lengths]), lengths)

    def _look_up(self, cells: pl.Series, lines: Codes) -> Codes:
        known = cells.cast(self._written, strict=False)
        if known.has_nulls():
            unknown = known.is_null().arg_true()
            firsts = unknown.gather(cells.gather(unknown).arg_unique())
            new = cells.gather(firsts)
            codes = np.fromiter(map(self._code, new, lines[firsts.to_numpy()].tolist()), np.uint32)
            self._written = pl.Enum(pl.concat([self._written.categories, new]))
            self._codes_as_written = np.concatenate([self._codes_as_written, codes])
            known = cells.cast(self._written)
        return self._codes_as_written.take(known.to_physical().to_numpy())

    def _code(self, written: str, line: int) -> int:
        name = tidy(written)
        if (key := self._key(name)) not in self._codes:
            self._check(name, line)
            self._codes[key] = len(self._codes)
            self.first_lines[name] = line
        return self._codes[key]

    def _check(self, name: str, line: int) -> None:
        if not name:
            raise Fault(f"`{self._column}` is empty", line)
        if name in CAUSES:
            raise Fault(f"`{self._column}` {CAUSES[name]}", line)
        if len(name) > MAX_ID_LENGTH:
            raise Fault(f"`{self._column}` is longer than {MAX_ID_LENGTH} characters", line)
        if _GARBLED.search(name):
            raise Fault(f"`{self._column}` {quoted(name)} is garbled; set `encoding`", line)
        if any(unicodedata.category(each) in ("Cc", "Cf", "Zl", "Zp") for each in name):
            raise Fault(f"`{self._column}` {quoted(name)} holds a control character", line)
        if len(self._codes) == self._most:
            raise Fault(f"`{self._column}` has more than {self._most:,} different values", line)
