"""Which column of a table of risk data is which. Where two could be, the operator must say."""

import re
from collections.abc import Sequence

from domain.model.risk_data import Kind
from domain.sizing.sheets import FIGURES
from infra.risk.days import is_day
from infra.risk.header import Header, NoHeader, Row, chosen, key
from infra.risk.headings import QUALIFIERS, Heading, heading, member_in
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
_REMARKS = {"note", "notes", "comment", "comments", "description", "scenariodescription"}
_AMOUNTS = {"loss", "losses", "amount", "amounts", "value", "exposure", "result", "impact"}
_FIGURE = re.compile(r"[^A-Za-z]*([A-Z]{3}|[eE])?[^A-Za-z]*")


class RiskColumns:
    def __init__(self, kind: Kind, options: ReadingOptions) -> None:
        is_losses = kind == "stress_losses"
        self.labels = ("day", "scenario", "member") if is_losses else ("day", "member")
        self.figures = FIGURES[kind]
        self._given, self._across = options.columns, options.across
        self._totals = options.totals or ()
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
            names = [heading(cell) for cell in row.cells]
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

    def _places(self, column: str, row: Row, names: list[Heading]) -> list[int]:
        if column in self._given:
            return chosen(self._given[column], row.cells)
        is_figure = column in self.figures
        usable = {
            place: name
            for place, name in enumerate(names)
            if not (name.units.is_ratio if is_figure else name.units.scales)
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
        if len(found) == 1:
            is_final = names[found[0]].is_final
            rivals = (at for at, x in usable.items() if x.may_be_the_loss and at != found[0])
            found += [at for at in rivals if names[at].is_final or not is_final]
        return found

    def _check(self, row: Row, names: list[Heading], found: dict[str, list[int]]) -> None:
        for column, places in found.items():
            headers = [row.cells[place].strip() for place in places]
            if len({header.casefold() for header in headers}) < len(headers):
                cause = f"the header has the column `{column}` more than once; set `columns` to "
                raise Fault(f"{cause}its number, as in {{{column}: '#{places[-1] + 1}'}}", row.line)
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

    def _qualifiers(self, row: Row, names: list[Heading], taken: dict[str, int]) -> dict[str, int]:
        places: dict[str, int] = {}
        for column in QUALIFIERS:
            found = [place for place, name in enumerate(names) if name.qualifier == column]
            if column in self._given and not (found := chosen(self._given[column], row.cells)):
                raise Fault(f"the header has no {quoted(self._given[column])}", row.line)
            # Of several, the figure's own is the nearest that is not what it was converted from.
            figure = taken.get(self.figures[0], 0)
            found = sorted(
                set(found) - {*taken.values()},
                key=lambda at: (
                    bool(names[at].words & {"local", "original"}),
                    abs(at - figure),
                    -at,
                ),
            )
            places |= {column: found[0]} if found else {}
        return places

    def _wide(
        self, rows: Sequence[Row], row: Row, names: list[Heading], places: dict[str, int]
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
            if name.key not in _REMARKS and row.cells[place].strip() not in self._totals
        ]
        below = next((each for each in rows if row.is_above(each) and any(each.cells)), None)
        cells = [*below.cells, *[""] * len(row.cells)] if below else None
        if cells and not self._across:
            if not all(_FIGURE.fullmatch(cells[place]) for place in across):
                return None
            # `Loss` is the one figure of a table that lacks its members, and `ALDER loss` is not.
            is_figure = any(heading(member_in(row.cells[x])[0]).words & _AMOUNTS for x in across)
            if is_figure or not is_day(cells[places["day"]]):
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
        has_figure = any(heading(x).words & _AMOUNTS or heading(x).units for x in others)
        is_table = places.keys() >= set(self.labels) and "scenario" in places and has_figure
        return (Fault if is_table else NoHeader)(cause, row.line)
