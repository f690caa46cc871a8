"""Which column of a table of risk data is which. Where two could be, the operator must say."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from domain.model.risk_data import Kind
from domain.sizing.sheets import FIGURES
from infra.risk import units
from infra.risk.days import is_day, zone_of
from infra.risk.header import Header, NoHeader, Row, chosen, key
from infra.risk.options import Fault, ReadingOptions, quoted

# Other names for a column. None of them changes the sense or the sign of its figures.
_ALIASES = {
    "day": "date businessday businessdate cobdate asofdate",
    "scenario": "scenarioid scenarioname",
    "member": "memberid clearingmember",
    "loss": "stressloss uncoveredloss uncoveredstressloss",
    "end_of_day": "eod endofdaymargin",
    "peak": "peakintraday intradaypeak",
    "volume": "contracts",
}
# These serve only where no column has a name above.
_LESSER_ALIASES = {
    "day": "cob asof valuationdate reportdate reportingdate positiondate timestamp",
    "scenario": "stressscenario scenariocode",
    "member": "clearingmemberid membercode membermnemonic mnemonic participant membername",
    "loss": "losses stresslosses lossamount lossovermargin lossbeyondmargin stloim "
    "stresslossovermargin stresslossoverim stresslossoverinitialmargin",
    "end_of_day": "eodmargin eodim endofdayim eodinitialmargin endofdayinitialmargin",
    "peak": "peakmargin peakim peakintradaymargin peakinitialmargin peakuse",
    "volume": "volumes",
}
# Columns that say what the figure beside them means.
QUALIFIERS = {
    "currency": "currency ccy curr cur currencycode ccycode losscurrency lossccy reportingcurrency "
    "reportingccy",
    "unit": "unit units scale multiplier denomination uom lossunit lossunits",
    "direction": "sign drcr crdr debitcredit gainloss lossgain lossorgain gainorloss profitorloss",
}
_PROFIT = re.compile(
    r"(stress(ed)?|scenario|uncovered|net)*(pl|pnl|pandl|profit(and|or)?loss|gain(or)?loss)"
)
# With one of these words, a loss may be the one that is wanted in place of a plain `loss`.
_RIVALS = {
    *("uncovered", "uncollateralised", "uncollateralized", "net", "excess", "residual", "stloim"),
    *("over", "above", "beyond", "after", "less", "adjusted", "restated", "revised", "corrected"),
    *("final", "converted", "base", "reporting"),
}
_NOT_A_LOSS = {"previous", "prior", "limit", "threshold", "rank", "flag", "change", "currency"}
_REMARKS = {"note", "notes", "comment", "comments", "description", "scenariodescription"}
_BRACKETS = re.compile(r"\s*[(\[]([^()\[\]]*)[)\]]\s*$")
_FIGURE = re.compile(r"[^A-Za-z]*([A-Z]{3}|[eE])?[^A-Za-z]*")


@dataclass(frozen=True)
class Name:
    """A header, less its units or its time zone."""

    key: str
    words: frozenset[str]
    units: units.Units
    zone: str = ""

    @classmethod
    def of(cls, cell: str) -> "Name":
        remark, zone = _BRACKETS.search(cell), ""
        if remark and zone_of(remark[1]):
            cell, zone = cell[: remark.start()], remark[1]
        elif remark and re.fullmatch("[A-Z]{3}", remark[1]) and not units.split(remark[1])[1]:
            cell = cell[: remark.start()]
        words, said = units.split(cell)
        if words[1:] and words[-1] in ("utc", "gmt"):
            zone = words.pop()
        return cls("".join(words), frozenset(words), said, zone)

    @property
    def is_profit(self) -> bool:
        return bool(_PROFIT.fullmatch(self.key))

    @property
    def may_be_the_loss(self) -> bool:
        is_loss = self.words & {"loss", "losses", "uncovered", "stloim"} or self.is_profit
        return bool(is_loss and self.words & _RIVALS and not self.words & _NOT_A_LOSS)


class RiskColumns:
    def __init__(self, kind: Kind, options: ReadingOptions) -> None:
        is_losses = kind == "stress_losses"
        self.labels = ("day", "scenario", "member") if is_losses else ("day", "member")
        self.figures = FIGURES[kind]
        self._given, self._across = options.columns, options.across
        known = (*self.labels, *self.figures, *QUALIFIERS)
        for column in self._given.keys() - known:
            raise Fault(f"`columns` names {quoted(column)}; it takes {', '.join(known)}")
        if self._across and (len(self.figures) > 1 or self._across not in self.labels):
            raise Fault(f"`across: {self._across}` has no meaning for {kind}")

    def __call__(self, rows: Sequence[Row]) -> Header:
        """The first row that names every column, or else the first with members across it."""
        needed = (*self.labels, *self.figures)
        nearest: tuple[Row, dict[str, int]] | None = None
        wide = None
        for row in rows:
            names = [Name.of(cell) for cell in row.cells]
            found = {column: self._places(column, row, names) for column in needed}
            places = {column: each[0] for column, each in found.items() if each}
            if len(places) == len(needed) and not self._across:
                self._check(row, names, found)
                return Header.under(rows, row, places | self._qualifiers(row, names, places))
            wide = wide or self._wide(rows, row, names, places)
            if len(places) > len(nearest[1] if nearest else ()):
                nearest = row, places
        if wide:
            return wide
        if nearest is None:
            raise NoHeader(
                f"there is no header with the columns {', '.join(needed)}; set `columns`"
            )
        raise self._missing(*nearest)

    def _places(self, column: str, row: Row, names: list[Name]) -> list[int]:
        if column in self._given:
            return chosen(self._given[column], row.cells)
        is_figure = column in self.figures
        usable = {
            place: name
            for place, name in enumerate(names)
            if not (name.units.is_ratio if is_figure else name.units)
        }

        def called(keys: Sequence[str]) -> list[int]:
            return [place for place, name in usable.items() if name.key in keys]

        own, aliases = called([key(column)]), called(_ALIASES[column].split())
        found = (own + aliases if is_figure else own or aliases) or called(
            _LESSER_ALIASES[column].split()
        )
        if column != "loss":
            return found
        found = found or [place for place, name in usable.items() if name.is_profit]
        if len(found) == 1 and not names[found[0]].may_be_the_loss:
            found += [place for place, name in usable.items() if name.may_be_the_loss]
        return found

    def _check(self, row: Row, names: list[Name], found: dict[str, list[int]]) -> None:
        for column, places in found.items():
            headers = [row.cells[place].strip() for place in places]
            if len({header.casefold() for header in headers}) < len(headers):
                raise Fault(f"the header has the column `{column}` more than once", row.line)
            if len(places) > 1:
                raise Fault(
                    f"`{column}` could be {' or '.join(map(quoted, headers))}; set `columns` to "
                    f"say which, as in {{{column}: {quoted(headers[-1])}}}",
                    row.line,
                )
            if column in self.figures and names[places[0]].units.is_ratio:
                cause = f"{quoted(headers[0])} is a ratio, and no amount; set `columns`"
                raise Fault(cause, row.line)
        if len({places[0] for places in found.values()}) < len(found):
            raise Fault("`columns` takes one header for two columns", row.line)

    def _qualifiers(self, row: Row, names: list[Name], taken: dict[str, int]) -> dict[str, int]:
        places: dict[str, int] = {}
        for column, keys in QUALIFIERS.items():
            found = [place for place, name in enumerate(row.cells) if key(name) in keys.split()]
            if column in self._given and not (found := chosen(self._given[column], row.cells)):
                raise Fault(f"the header has no {quoted(self._given[column])}", row.line)
            # Of several, the nearest to the figure is its own.
            figure = taken.get(self.figures[0], 0)
            found = sorted(set(found) - {*taken.values()}, key=lambda x: (abs(x - figure), -x))
            places |= {column: found[0]} if found else {}
        return places

    def _wide(
        self, rows: Sequence[Row], row: Row, names: list[Name], places: dict[str, int]
    ) -> Header | None:
        """Only members are taken to run across unasked, since the roll then checks the guess."""
        label = self._across or "member"
        if places.keys() != set(self.labels) - {label} or len(self.figures) > 1:
            return None
        places = places | self._qualifiers(row, names, places)
        across = [
            place
            for place, name in enumerate(names)
            if place not in places.values() and row.cells[place].strip()
            if name.key not in _REMARKS
        ]
        below = next((each for each in rows if row.is_above(each) and any(each.cells)), None)
        cells = [*below.cells, *[""] * len(row.cells)] if below else None
        if cells and not self._across:
            if not all(_FIGURE.fullmatch(cells[place]) for place in across):
                return None
            if not is_day(cells[places["day"]]) or any("loss" in names[x].words for x in across):
                return None
        return Header.under(rows, row, places, label, across) if across else None

    def _missing(self, row: Row, places: dict[str, int]) -> Fault:
        missing = [each for each in (*self.labels, *self.figures) if each not in places]
        if self._across:
            missing = [each for each in missing if each not in (self._across, *self.figures)]
        if not missing:
            return Fault(f"the header has no column for each {self._across}", row.line)
        named = (quoted(self._given[x]) if x in self._given else f"`{x}`" for x in missing)
        others = [cell for at, cell in enumerate(row.cells) if cell and at not in places.values()]
        cause = f"the header has no column {' or '.join(named)}"
        if others:
            cause += f"; set `columns` if it is among {', '.join(map(quoted, others[:8]))}"
        if len(others) > 1 and len(missing) == 2 and missing[1] == self.figures[-1]:
            cause += f", or `across: {missing[0]}` if there is a column for each"
        # With every label there, this is the table, though its figure is not understood.
        is_table = places.keys() >= set(self.labels) and "scenario" in places
        return (Fault if is_table else NoHeader)(cause, row.line)
