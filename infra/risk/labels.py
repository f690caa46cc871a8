"""A column of names, such as members, as small numbers that hold for the whole file."""

import re
import unicodedata

import numpy as np
import polars as pl
from numpy.typing import NDArray

from domain.core.values import MAX_ID_LENGTH
from infra.risk.options import Fault, quoted

Codes = NDArray[np.uint32]
_SAMPLE = 1024
_ODD_SPACE = re.compile("[\xa0\u2000-\u200a\u202f\u205f\u3000]")
# What another script looks like when its code page is taken for the Western one.
_GARBLED = re.compile("[\xa1-\xff\u0152-\u0192\u02c6\u02dc\u2013-\u2122]{4}|\ufffd")


class Labels:
    def __init__(self, column: str, most: int, *, one_spelling: bool = False) -> None:
        self._column = column
        self._most = most
        self._codes: dict[str, int] = {}
        self._one_spelling = one_spelling
        self._spellings: dict[str, str] = {}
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
        name = unicodedata.normalize("NFC", _ODD_SPACE.sub(" ", written).strip().rstrip("\0"))
        if name not in self._codes:
            self._check(name, line)
            self._check_spelling(name, line)
            self._codes[name] = len(self._codes)
            self.first_lines[name] = line
        return self._codes[name]

    def _check(self, name: str, line: int) -> None:
        if not name:
            raise Fault(f"`{self._column}` is empty", line)
        if len(name) > MAX_ID_LENGTH:
            raise Fault(f"`{self._column}` is longer than {MAX_ID_LENGTH} characters", line)
        if _GARBLED.search(name):
            raise Fault(f"`{self._column}` {quoted(name)} is garbled; set `encoding`", line)
        if any(unicodedata.category(each) in ("Cc", "Cf", "Zl", "Zp") for each in name):
            raise Fault(f"`{self._column}` {quoted(name)} holds a control character", line)
        if len(self._codes) == self._most:
            raise Fault(f"`{self._column}` has more than {self._most:,} different values", line)

    def _check_spelling(self, name: str, line: int) -> None:
        """One scenario under two names would part the two largest losses, and shrink the fund."""
        first = self._spellings.setdefault(" ".join(name.casefold().split()), name)
        if self._one_spelling and first != name:
            cause = f"differs only in case or spacing from {quoted(first)}; spell it one way"
            raise Fault(f"`{self._column}` {quoted(name)} {cause}", line)
