"""What the XML of an XLSX worksheet says of its cells, and their values do not.

fastexcel gives values alone, and a library that gives more is many times slower. So the few
cells that matter are searched for, and the rest are never parsed.
"""

import re
import zipfile
from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import count
from xml.etree import ElementTree

import polars as pl

from infra.risk import units
from infra.risk.tables import PERCENTAGE, SPREADSHEET_ERROR, UNCALCULATED
from infra.risk.units import Units

_LAST_ROW = 1 << 20
_BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%"}
_NOT_SHOWN = re.compile(r'"[^"]*"|\\.|_.|\[[^\]]*\]')
_MERGED = re.compile(rb'<mergeCell ref="([A-Z]+)([0-9]+):[A-Z]+([0-9]+)"')
_VALUE = re.compile(rb"<v(?: [^>]*)?>([^<]+)")
# A merged figure is one figure, but a merged name is that of each row beside it.
NAMES = ("day", "scenario", "member", "currency", "unit")


class Markup:
    """Of a whole workbook. One in another format, such as XLS, has none."""

    def __init__(self, archive: zipfile.ZipFile | None) -> None:
        self._archive = archive
        self._book = self._tree("xl/workbook.xml")

    def of(self, sheet: str, first_column: int) -> "Cells":
        links = self._tree("xl/_rels/workbook.xml.rels").iterfind("{*}Relationship")
        targets = {link.get("Id"): link.get("Target", "") for link in links}
        xml = b""
        for each in self._book.iterfind("{*}sheets/{*}sheet"):
            for name, id in each.items():
                if each.get("name") == sheet and name.endswith("}id"):
                    xml = self._part("xl/" + targets.get(id, "").lstrip("/").removeprefix("xl/"))
        calculation = self._book.find("{*}calcPr")
        is_due = calculation is not None and calculation.get("fullCalcOnLoad") in ("1", "true")
        return Cells(_regular(xml), first_column, self._styles, is_calculation_due=is_due)

    @cached_property
    def comments(self) -> list[str]:
        names = self._archive.namelist() if self._archive else []
        trees = (
            self._tree(x) for x in names if re.fullmatch(r"xl/(comments/)?comments?\d*.xml", x)
        )
        found = (each for tree in trees for each in tree.iterfind("{*}commentList/{*}comment"))
        return ["".join(each.itertext()) for each in found]

    @cached_property
    def _styles(self) -> dict[int, Units]:
        """The styles whose number format shows a unit."""
        tree = self._tree("xl/styles.xml")
        formats = _BUILT_IN_FORMATS | {
            each.get("numFmtId", ""): each.get("formatCode", "")
            for each in tree.iterfind("{*}numFmts/{*}numFmt")
        }
        styles = enumerate(tree.iterfind("{*}cellXfs/{*}xf"))
        shown = {n: _shown(formats.get(each.get("numFmtId", ""), "")) for n, each in styles}
        return {number: each for number, each in shown.items() if each}

    def _part(self, name: str) -> bytes:
        return (
            self._archive.read(name) if self._archive and name in self._archive.namelist() else b""
        )

    def _tree(self, name: str) -> ElementTree.Element:
        return ElementTree.fromstring(self._part(name) or b"<none/>")


def _shown(format: str) -> Units:
    format = format.partition(";")[0]
    digits = _NOT_SHOWN.sub("", format)
    # Each comma after the digits hides three of them. The text beside them names no scale then.
    hidden = re.search(r"[0#](,+)[^0#]*$", digits)
    text = re.sub(r"\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[0#?,.]|_.", r" \1 ", format.replace("\\", ""))
    said = units.split(text)[1]
    scales = frozenset([0]) if hidden else said.scales
    return Units(said.currency, scales, "%" in digits)


def _letters(column: int) -> str:
    return (_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def _regular(xml: bytes) -> bytes:
    """With no prefix on a tag, and with each cell's reference as its first attribute."""
    if prefix := re.search(rb"<(\w+:)worksheet\b", xml[:2000]):
        xml = xml.replace(b"<" + prefix[1], b"<").replace(b"</" + prefix[1], b"</")
    if not re.search(rb'<c(?! r=")[ >]', xml[: 1 << 16]):
        return xml
    row, columns = 0, count()

    def referenced(tag: re.Match[bytes]) -> bytes:
        nonlocal row, columns
        given = re.search(rb' r="([A-Z]*)([0-9]+)"', tag[2])
        if tag[1] == b"row":
            row, columns = int(given[2]) if given else row + 1, count()
            return tag[0]
        made = f' r="{_letters(next(columns))}{row}"'.encode()
        return b"<c" + (given[0] + tag[2].replace(given[0], b"") if given else made + tag[2])

    return re.sub(rb"<(row|c)\b([^>]*)", referenced, xml)


class Cells:
    def __init__(
        self,
        xml: bytes,
        first_column: int,
        styles: Mapping[int, Units],
        *,
        is_calculation_due: bool,
    ) -> None:
        self._xml, self._first_column, self._styles = xml, first_column, styles
        self._is_calculation_due = is_calculation_due

    def corrected(
        self, cells: pl.DataFrame, places: Mapping[str, int], header: int
    ) -> pl.DataFrame:
        """`cells`, with merged names repeated, and a mark for each value that cannot be used."""
        columns: dict[bytes, list[str]] = defaultdict(list)
        for column, place in places.items():
            columns[self._letters(place)].append(column)
        changes: dict[str, dict[int, str | None]] = {column: {} for column in places}
        for letters, row, mark in self._unusable():
            for column in columns.get(letters, ()) if header < row <= _LAST_ROW else ():
                changes[column][row - 1] = mark
        for letters, first, last in _MERGED.findall(self._xml, self._xml.rfind(b"</sheetData>")):
            for column in columns.get(letters, ()):
                if column in NAMES and header < int(first) <= cells.height:
                    rows = range(int(first), min(int(last), cells.height))
                    changes[column] |= dict.fromkeys(rows, cells[int(first) - 1, column])
        # Rows that hold nothing but formulas with no value lie beyond the last that was read.
        height = max((max(each) + 1 for each in changes.values() if each), default=0)
        cells = pl.concat([cells, cells.clear(max(0, height - cells.height))])
        return cells.with_columns(
            cells[column].scatter(sorted(each), [each[row] for row in sorted(each)])
            for column, each in changes.items()
            if each
        )

    def numeric(self, places: Mapping[str, int], header: int) -> frozenset[str]:
        if not self._xml:
            return frozenset()
        wanted = {self._letters(place) for place in places.values()}
        with_text: set[bytes] = set()
        start = 0
        while wanted - with_text:
            text = self._cell(rb't="(?:s|str|inlineStr)"', b"|".join(wanted - with_text))
            if not (found := text.search(self._xml, start)):
                break
            with_text |= {found[1]} if int(found[2]) > header else set()
            start = found.end()
        return frozenset(c for c, place in places.items() if self._letters(place) not in with_text)

    def hidden(self, places: Mapping[str, int]) -> frozenset[str]:
        found: set[str] = set()
        for tag in re.findall(rb'<col [^>]*hidden="(?:1|true)"[^>]*', self._xml[: 1 << 16]):
            ends = dict(re.findall(rb' (min|max)="([0-9]+)"', tag))
            span = range(int(ends.get(b"min", 0)) - 1, int(ends.get(b"max", 0)))
            found |= {column for column, at in places.items() if self._first_column + at in span}
        return frozenset(found)

    def shown_in(self, places: Mapping[str, int]) -> dict[str, Units]:
        """The first number format of each column that shows a currency or a scale."""
        styles = [number for number, each in self._styles.items() if not each.is_ratio]
        shown = {
            letters: self._styles[style] for letters, _, style in [*self._styled(styles)][::-1]
        }
        return {
            c: shown[self._letters(at)] for c, at in places.items() if self._letters(at) in shown
        }

    def _unusable(self) -> Iterator[tuple[bytes, int, str]]:
        ratios = [number for number, each in self._styles.items() if each.is_ratio]
        for letters, row, _ in self._styled(ratios):
            yield letters, row, PERCENTAGE
        if b't="e"' in self._xml:
            for found in self._cell(b't="e"').finditer(self._xml):
                yield found[1], int(found[2]), SPREADSHEET_ERROR
        if b"<f>" not in self._xml and b"<f " not in self._xml:
            return
        formula = rb'<c r="([A-Z]+)([0-9]+)"([^>]*)><f[ >](.*?)</c>'
        zeros, calculated = [], set()
        for letters, row, attributes, rest in re.findall(formula, self._xml, re.DOTALL):
            value = _VALUE.search(rest)
            if value and value[1] in (b"0", b"0.0"):
                zeros.append((letters, int(row), UNCALCULATED))
            elif value:
                calculated.add(letters)
            elif b't="str"' not in attributes:
                yield letters, int(row), UNCALCULATED
        # A program that cannot calculate stores 0 for each formula, and asks Excel to do the rest.
        if self._is_calculation_due:
            yield from (each for each in zeros if each[0] not in calculated)

    def _styled(self, styles: list[int]) -> Iterator[tuple[bytes, int, int]]:
        """The cells of these styles that hold a number."""
        if styles:
            style = b's="(%b)"[^>]*(?<!/)>' % "|".join(map(str, styles)).encode()
            for found in self._cell(style).finditer(self._xml):
                if not re.search(rb't="(s|str|inlineStr)"', found[0]):
                    yield found[1], int(found[2]), int(found[3])

    def _cell(self, attribute: bytes, letters: bytes = b"[A-Z]+") -> re.Pattern[bytes]:
        return re.compile(b'<c r="(%b)([0-9]+)"[^>]*? %b' % (letters, attribute))

    def _letters(self, place: int) -> bytes:
        return _letters(self._first_column + place).encode()
