"""The documents that corrections have overtaken, and their successors.

A document that a correction gives again, with the same figures, keeps its reference and stands.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from consumers.enquiries.past import Past
from consumers.log.entries import id_of
from consumers.log.replay import Point, between, replay
from domain.approvals.figures import effects_of
from domain.core.aggregate import Change
from domain.core.spans import Spans
from domain.core.times import london_time
from domain.record import Record
from projections.corrections import CorrectionRow, corrections
from projections.documents.document import Listed, Overtaken

Headings = Callable[[Record[Any], Past], list[Listed]]


@dataclass(frozen=True)
class _Issue:
    heading: Listed
    record: Record[Any]

    def says_the_same(self, other: "_Issue") -> bool:
        mine, theirs = (
            (x.time, effects_of([Change(x.subject, 0, x.time, x.data)], public=False))
            for x in (self.record, other.record)
        )
        return mine == theirs


class Reissues:
    def __init__(self, then: Past, headings: Headings) -> None:
        self._then, self._headings = then, headings
        self._corrections = [(row, Spans(row.supersedes)) for row in corrections(then.views)]
        self._before = cache(self._past_before)

    def past_of(self, position: int) -> Past:
        """The books as they were when the event at a position last stood."""
        row = self._superseding(position)
        return self._before(row.first) if row else self._then

    def among(self, standing: list[Listed]) -> list[Listed]:
        """The documents of the events that stand, with those that were issued before them."""
        if not self._corrections:
            return standing
        found = {each.reference: each for each in standing}
        for issues in self._series():
            for issue, (overtaken, is_repeat) in zip(issues, self._fates(issues), strict=True):
                if is_repeat:
                    found.pop(issue.heading.reference, None)
                else:
                    found[issue.heading.reference] = replace(issue.heading, overtaken=overtaken)
        return sorted(found.values(), key=lambda each: each.position)

    def at(self, position: int) -> Iterator[Listed]:
        """The documents of a superseded event, each with what has become of it."""
        for issues in self._series():
            for issue, (overtaken, _) in zip(issues, self._fates(issues), strict=True):
                if issue.record.position == position:
                    yield replace(issue.heading, overtaken=overtaken)

    def _series(self) -> Iterator[list[_Issue]]:
        """Each document that a command has given, as it was each time that it was decided."""
        store, series, seen = self._then.store, dict[object, list[_Issue]](), Counter[object]()
        spans = (
            x for row, _ in self._corrections for x in (*row.supersedes, (row.first, row.last))
        )
        for first, last in Spans(spans):
            for record in between(store, first - 1, last):
                if not self._then.had(record):
                    continue
                headings = self._headings(record, self.past_of(record.position))
                id = record.restates or (id_of(record.position, store) if headings else None)
                for each in headings:
                    # A Defaulter's own documents follow the command, whoever it now names.
                    key = id, each.kind, each.reference.removeprefix(f"{each.kind}-{each.position}")
                    seen[record.commandid, key] += 1
                    issues = series.setdefault((key, seen[record.commandid, key]), [])
                    issues.append(_Issue(each, record))
        return iter(series.values())

    def _fates(self, issues: list[_Issue]) -> Iterator[tuple[Overtaken | None, bool]]:
        """For each: what has overtaken it, and whether it only repeats the one before."""
        runs = [[issues[0]]]
        for each in issues[1:]:
            if each.says_the_same(runs[-1][0]):
                runs[-1].append(each)
            else:
                runs.append([each])
        in_force = None if self._superseding(issues[-1].record.position) else runs[-1][0].heading
        for run in runs:
            overtaken = None
            if row := self._superseding(run[-1].record.position):
                is_theirs = in_force is not None and in_force.member == run[0].heading.member
                successor = in_force.reference if in_force and is_theirs else None
                overtaken = Overtaken(row.number, row.recorded, successor)
            yield from ((overtaken, each is not run[0]) for each in run)

    def _superseding(self, position: int) -> CorrectionRow | None:
        return next((row for row, spans in self._corrections if position in spans), None)

    def _past_before(self, position: int) -> Past:
        point = Point(position - 1)
        views = replay(self._then.store, point)
        return Past(self._then.store, point, views, views.head)


def says_so(overtaken: Overtaken) -> str:
    after = f"Its successor is {overtaken.successor}" if overtaken.successor else "It is withdrawn"
    return (
        f"This document no longer stands. It was overtaken by correction {overtaken.correction}, "
        f"recorded at {london_time(overtaken.recorded)}. {after}."
    )
