"""A fund's recorded stress losses, and which of their scenarios matter for some Defaulters."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Self

import numpy as np
from numpy.typing import NDArray

from domain.core.errors import Refusal
from domain.model.books import Books
from domain.model.risk_data import RiskData
from domain.sizing.joining import aligned
from domain.sizing.sheets import Sheet

MAX_FIGURES = 50_000_000

Figures = NDArray[np.int64]
# By Defaulter, then service.
Losses = dict[str, dict[str, int]]


@dataclass(frozen=True)
class Scenarios:
    # Each column's day and scenario.
    names: list[tuple[date, str]]
    # Each member's services in the fund, and its losses: a row for each of them.
    services: Mapping[str, Sequence[str]]
    figures: dict[str, Figures]
    # Services that have members and no stress losses at all.
    without_data: list[str]

    @classmethod
    def read(
        cls, books: Books, fund: str, services: Mapping[str, Sequence[str]], last: date, days: int
    ) -> Self:
        """The latest `days` up to `last` on which every service with any data has some."""
        in_use = sorted({service for its in services.values() for service in its})
        hashes = {
            name: books.peek(RiskData, name).hashes.get("stress_losses", {})
            for name in (*in_use, fund)
        }
        with_data = [service for service in in_use if hashes[service]]
        complete = {
            day
            for recorded in hashes.values()
            for day in recorded
            if day <= last and (day in hashes[fund] or all(day in hashes[x] for x in with_data))
        }
        if not complete:
            raise Refusal("incomplete_history", f"no day up to {last} has its stress losses whole")
        names: list[tuple[date, str]] = []
        parts: dict[str, list[Figures]] = {member: [] for member in services}
        for day in sorted(complete)[-days:]:
            sheets = {
                name: Sheet.read(books.sources.bulk(hashes[name][day]))
                for name in ([fund] if day in hashes[fund] else with_data)
            }
            sheets = aligned(sheets)
            columns = sorted({column for sheet in sheets.values() for column in sheet.columns})
            names += [(day, column) for column in columns]
            if len(names) * sum(map(len, services.values())) > MAX_FIGURES:
                message = f"{days} days hold more than {MAX_FIGURES:,} figures; drill fewer"
                raise Refusal("too_many_scenarios", message)
            for member, rows in _rows(sheets, columns, services).items():
                parts[member].append(rows)
        figures = {member: np.hstack(its) for member, its in parts.items()}
        return cls(names, services, figures, [] if hashes[fund] else _less(in_use, with_data))

    @property
    def days(self) -> list[date]:
        return sorted({day for day, _ in self.names})

    def losses(self, group: Sequence[str], column: int) -> Losses:
        return {x: self._by_service(x, self.figures[x][:, column]) for x in group}

    def peaks(self, group: Sequence[str]) -> Losses:
        """Every loss at its largest at once, which no one scenario can exceed."""
        return {x: self._by_service(x, self.figures[x].max(axis=1)) for x in group}

    def undominated(self, group: Sequence[str], among: NDArray[np.bool_]) -> list[int]:
        """Those of some scenarios that no other matches or exceeds in every loss."""
        rows = np.vstack([self.figures[member] for member in group])
        left, kept = np.flatnonzero(among), []
        while len(left):
            kept.append(largest := int(left[rows[:, left].sum(axis=0).argmax()]))
            left = left[(rows[:, left] > rows[:, [largest]]).any(axis=0)]
        return kept

    def _by_service(self, member: str, figures: Figures) -> dict[str, int]:
        return dict(zip(self.services[member], figures.tolist(), strict=True))


def _less(names: Sequence[str], left_out: Sequence[str]) -> list[str]:
    return [name for name in names if name not in left_out]


def _rows(
    sheets: Mapping[str, Sheet], columns: Sequence[str], services: Mapping[str, Sequence[str]]
) -> dict[str, Figures]:
    """Losses that were recorded for a whole fund arise in the member's first service."""
    rows = {x: np.zeros((len(its), len(columns)), np.int64) for x, its in services.items()}
    in_use = {service for its in services.values() for service in its}
    for name, sheet in sheets.items():
        for member, figures in sheet.figures(services, columns).items():
            if name in services[member]:
                rows[member][services[member].index(name)] = figures
            elif name not in in_use:
                rows[member][0] = figures
    return rows
